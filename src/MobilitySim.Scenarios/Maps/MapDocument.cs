using System.Text.Json.Serialization;
using MobilitySim.Trajectories;
using MobilitySim.Trajectories.DriveTests;

namespace MobilitySim.Scenarios.Maps;

/// <param name="Name">As the logs have it.</param>
/// <param name="X">This and the next are where it is heard most strongly, which is not its mast.</param>
/// <param name="Y">North.</param>
internal sealed record MapCell(string Name, double X, double Y);

/// <summary>A held-out scan beside the map's prediction, for the map's page.</summary>
/// <param name="TimeS">From the log's first scan; in a grid, the scan's number.</param>
/// <param name="MeasuredDb">The strongest level.</param>
/// <param name="MeasuredCell">A cell that has it, by the map's number; null if the map lacks that cell.</param>
/// <param name="PredictedDb">The strongest by the map.</param>
/// <param name="PredictedCell">Whose that is; null as before.</param>
/// <param name="MarginDb">Half the width of its 90 % interval.</param>
internal sealed record CheckedScan(
    double TimeS,
    double MeasuredDb,
    int? MeasuredCell,
    double PredictedDb,
    int? PredictedCell,
    double MarginDb
);

/// <summary>The content of <c>map.json</c>. It holds places, cells and levels, and nothing else of the logs.</summary>
/// <param name="Origin">Of the metres below; null if the logs were in metres.</param>
/// <param name="Levels">What the levels are.</param>
/// <param name="Carrier">The channel number, if the logs give one.</param>
/// <param name="ErrorDb">The RMS error of all readings that were held out.</param>
/// <param name="IntervalFactor">q, which widens the kriging's deviation to a 90 % interval.</param>
/// <param name="BeatsConstant">On any of the three figures.</param>
/// <param name="Cells">They become the stations, in this order.</param>
/// <param name="Checked">Along one held-out log.</param>
/// <param name="Points">Each is x, y, z, the level of the unheard cells, and then pairs of a cell's number and its level.</param>
internal sealed record MapDocument(
    GeoPoint? Origin,
    LevelKind Levels,
    int? Carrier,
    double ErrorDb,
    double IntervalFactor,
    bool BeatsConstant,
    MapCell[] Cells,
    CheckedScan[] Checked,
    double[][] Points
)
{
    public const string FileName = "map.json";
    public const int NewestFormat = 1;

    [JsonPropertyOrder(-1)]
    public int FormatVersion { get; init; } = NewestFormat;

    /// <summary>What whoever flies on it should know, beside its error.</summary>
    public IEnumerable<string> Caveats()
    {
        if (!BeatsConstant)
        {
            yield return "The map was no better than a constant on its held-out scans, so it does not tell one route from another.";
        }

        if (Levels == LevelKind.Gain)
        {
            yield return "The map is of computed gains, so its error says how well it fills their gaps, and not how true they are.";
        }
    }
}
