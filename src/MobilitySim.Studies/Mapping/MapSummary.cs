using MobilitySim.Trajectories.DriveTests;

namespace MobilitySim.Studies.Mapping;

/// <param name="File">As the user named it.</param>
/// <param name="IsCheck">Whether it only scored the map.</param>
/// <param name="Scans">Those that were used.</param>
/// <param name="Source">The columns that were read.</param>
internal sealed record LogUse(string File, bool IsCheck, int Scans, string Source);

/// <summary>How good a map is on scans that it was not fitted to.</summary>
internal sealed record MapCheck(
    double RmsErrorDb,
    double StrongestRmsErrorDb,
    double StrongestCellFraction,
    MapErrors Constant,
    HeldOut HeldOut
) : MapErrors(RmsErrorDb, StrongestRmsErrorDb, StrongestCellFraction)
{
    public required long Scans { get; init; }

    /// <summary>The share of them that lay within the fitted measurements.</summary>
    public required double CoveredFraction { get; init; }

    /// <summary>The share of their readings that are of cells which the map lacks.</summary>
    public required double UnmodelledFraction { get; init; }

    /// <summary>The log that the page draws, and that the handovers are of.</summary>
    public required string Along { get; init; }

    public required bool HasTimes { get; init; }

    /// <summary>Null if that log has no times or serving cells.</summary>
    public HandoverRates? Handovers { get; init; }
}

/// <summary>The content of a map's <c>summary.json</c>. docs/results.md defines each field.</summary>
internal sealed record MapSummary(
    MapCheck Check,
    int Cells,
    int Points,
    LevelKind Levels,
    int? Carrier,
    double LowestM,
    double HighestM,
    LogUse[] Logs,
    string[] Warnings
)
{
    public const int NewestFormat = 1;

    public int FormatVersion { get; init; } = NewestFormat;

    /// <summary>The verdict in words.</summary>
    public string[] Text { get; init; } = [];
}
