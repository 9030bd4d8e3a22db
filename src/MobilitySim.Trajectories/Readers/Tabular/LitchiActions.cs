using MobilitySim.Input;
using MobilitySim.Trajectories.Tables;

namespace MobilitySim.Trajectories.Readers.Tabular;

/// <summary>What a Litchi mission does at each waypoint. Action 0 stays for some milliseconds, and −1 is none.</summary>
internal sealed class LitchiActions(Table table)
{
    private const int MostActions = 15;
    private const double LongestStayMs = 1e9;

    // Litchi writes its least curve size for a sharp corner.
    private const double SharpCornerM = 0.2;

    private readonly Column? _curveSize = table.Header.Titled("curvesize");
    private readonly (Column? Type, Column? Parameter)[] _actions =
    [
        .. Enumerable
            .Range(1, MostActions)
            .Select(number => (table.Header.Titled($"actiontype{number}"), table.Header.Titled($"actionparam{number}"))),
    ];
    private bool _hasCurves;
    private bool _hasOtherActions;

    public IEnumerable<string> Warnings()
    {
        if (_hasCurves)
        {
            yield return "curved turns are not flown; the path goes straight through the waypoints";
        }

        if (_hasOtherActions)
        {
            yield return "actions other than a stay, such as photos and turns, take no time";
        }
    }

    public double HoldS(Row row, NumberReader numbers)
    {
        _hasCurves |= _curveSize is not null && PlainText.NumberOrNaN(row[_curveSize]) > SharpCornerM;
        double holdMs = 0;
        foreach ((Column? type, Column? parameter) in _actions)
        {
            double? action = type is null ? null : numbers.TryRead(row, type);
            _hasOtherActions |= action > 0;
            holdMs += action == 0 && parameter is not null ? Math.Max(0, numbers.Read(row, parameter, LongestStayMs)) : 0;
        }

        return holdMs / 1000;
    }
}
