using MobilitySim.Input;
using MobilitySim.Trajectories.Tables;

namespace MobilitySim.Trajectories.Readers.Tabular;

/// <summary>Dates a table's elapsed times by another column, whose title says that it is in UTC.</summary>
internal sealed class UtcBeside(Table table)
{
    private const int RowsLookedAt = 100;

    private readonly int _column = Array.FindIndex(table.Header.Titles, title =>
        title.Text.Contains("utc", StringComparison.OrdinalIgnoreCase)
    );
    private readonly Dictionary<Track, double> _zeroS = new(ReferenceEqualityComparer.Instance);

    public void Add(Track track, Row row, double timeS)
    {
        // Only a date that begins with its year cannot be misread.
        if (
            _column < 0
            || track.Fixes.Count > RowsLookedAt
            || row.Cells.ElementAtOrDefault(_column) is not [_, _, _, _, '-', ..] text
        )
        {
            return;
        }

        // Stamps are often cut to the second, and the first of a new second is then the truest.
        double zeroS = text.Contains(':', StringComparison.Ordinal) ? PlainText.UnixTimeS(text) - timeS : double.NaN;
        if (double.IsFinite(zeroS))
        {
            _zeroS[track] = Math.Max(zeroS, _zeroS.GetValueOrDefault(track, zeroS));
        }
    }

    /// <summary>Unix time at the track's time zero; null if the table does not tell.</summary>
    public double? ZeroS(Track track) => _zeroS.TryGetValue(track, out double zeroS) ? zeroS : null;
}
