using MobilitySim.Input;
using MobilitySim.Scenarios.Maps;

namespace MobilitySim.Studies.Mapping;

/// <summary>How good a map is, in sentences and as a table.</summary>
internal sealed class MapWords(MapSummary summary)
{
    private const double MostQuietUnmodelled = 0.1;

    private MapCheck Check => summary.Check;

    public string[] Verdict() => [.. new[] { $"{Errors()} {AgainstConstant()}", Caveats(), Handovers() }.OfType<string>()];

    public string Description()
    {
        LogUse[] fitted = Array.FindAll(summary.Logs, log => !log.IsCheck);
        return $"{Wording.Count(summary.Cells, "cell")}{(summary.Carrier is int carrier ? $" on carrier {carrier}" : "")} at {MapTrust.Heights((summary.LowestM, summary.HighestM))}, "
            + $"from {Wording.Count(fitted.Sum(log => log.Scans), "scan")} of {Wording.List(fitted.Select(log => Path.GetFileName(log.File)))}";
    }

    public string[][] Table() =>
        [
            [$"On {Wording.Count(Check.Scans, "held-out scan")}", "The map", "A constant"],
            ["Error of all readings", $"{Check.RmsErrorDb:0.00} dB", $"{Check.Constant.RmsErrorDb:0.00} dB"],
            [
                "Error of the strongest level",
                $"{Check.StrongestRmsErrorDb:0.00} dB",
                $"{Check.Constant.StrongestRmsErrorDb:0.00} dB",
            ],
            ["Strongest cell right", Percent(Check.StrongestCellFraction), Percent(Check.Constant.StrongestCellFraction)],
        ];

    private static string Percent(double share) => $"{100 * share:0} %";

    private string Errors()
    {
        string data = Check.HeldOut switch
        {
            HeldOut.Checks => Wording.List(summary.Logs.Where(log => log.IsCheck).Select(log => Path.GetFileName(log.File))),
            HeldOut.Logs => "each log, when it is fitted to the others",
            _ => $"squares of {Folds.SquareM} m that it was not fitted to",
        };
        return $"The map is {Check.RmsErrorDb:0.0} dB off on {data}, and names the strongest cell in {Percent(Check.StrongestCellFraction)} of the scans.";
    }

    private string AgainstConstant()
    {
        ILookup<bool, string> byVerdict = Check
            .Against(Check.Constant)
            .ToLookup(figure => figure.IsBetter, figure => figure.Figure);
        return !byVerdict.Contains(false) ? "It beats a constant on every figure."
            : !byVerdict.Contains(true)
                ? "It is no better than a constant on any figure, so it does not tell one place from another."
            : $"It beats a constant on {Wording.Series(byVerdict[true])}, but is no better on {string.Join(" or ", byVerdict[false])}.";
    }

    private string? Caveats()
    {
        string?[] caveats =
        [
            Check.CoveredFraction < MapTrust.LeastQuietCover
                ? $"Only {Percent(Check.CoveredFraction)} of the held-out scans lie near fitted ones, so much of that is the error outside the measurements."
                : null,
            Check.UnmodelledFraction > MostQuietUnmodelled
                ? $"The errors leave out {Percent(Check.UnmodelledFraction)} of the held-out readings, which are of cells that the map lacks."
                : null,
            !Check.HasTimes && Check.HeldOut == HeldOut.Squares
                ? "That is the error of filling gaps in the grid, and says nothing of how true the grid is."
                : null,
        ];
        return caveats.Any(caveat => caveat is not null) ? string.Join(' ', caveats.OfType<string>()) : null;
    }

    private string? Handovers() =>
        Check.Handovers is HandoverRates rates
            ? $"Along {Path.GetFileName(Check.Along)}, the modem changed its cell {rates.MeasuredPerMin:0.00} times a minute, and a3 on the map does so "
                + $"{rates.PredictedPerMin:0.00} times{(Check.HeldOut == HeldOut.Squares ? ", though the map is fitted to that log" : "")}."
            : null;
}
