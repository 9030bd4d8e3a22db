using MobilitySim.Simulation.Scoring;

namespace MobilitySim.Studies.Sweeps;

/// <summary>A unit of work: all cells of one world, for one seed.</summary>
internal readonly record struct PieceId(int World, int Seed)
{
    public override string ToString() => $"seed-{Seed}-world-{World}";
}

/// <summary>What a sweep consists of. With its pieces, it is all that the statistics need.</summary>
/// <param name="Fingerprint">
/// A hash of every cell's settings and of the flights. The number of seeds is not in it, so seeds can be added.
/// </param>
/// <param name="Program">The build that made the pieces.</param>
/// <param name="Description">The scenario, in lines of words.</param>
/// <param name="AxisKeys">The further axes.</param>
/// <param name="Cells">The settings.</param>
/// <param name="FirstSeed">Seeds count up from here.</param>
/// <param name="SeedCount">How many.</param>
internal sealed record SweepManifest(
    string Fingerprint,
    string Program,
    string[] Description,
    string[] AxisKeys,
    SweepCell[] Cells,
    int FirstSeed,
    int SeedCount
)
{
    public const int NewestFormat = 2;

    public int FormatVersion { get; init; } = NewestFormat;

    /// <summary>What the recommendation was last asked to keep to. It affects no piece.</summary>
    public Tolerances Tolerances { get; init; } = new();

    /// <summary>What was assumed or dropped in reading the inputs.</summary>
    public string[] Notes { get; init; } = [];

    /// <summary>Seed by seed, so that an interrupted sweep has whole seeds.</summary>
    public IEnumerable<PieceId> Pieces()
    {
        int worldCount = Cells.Max(cell => cell.World) + 1;
        return from seed in Enumerable.Range(FirstSeed, SeedCount)
            from world in Enumerable.Range(0, worldCount)
            select new PieceId(world, seed);
    }

    public int[] CellsOf(int world) => [.. Enumerable.Range(0, Cells.Length).Where(cell => Cells[cell].World == world)];
}

/// <summary>A finished piece: one summary for each of its world's cells, in the manifest's order.</summary>
internal sealed record SweepPiece(string Fingerprint, string Program, PieceId Id, RunSummary[] Runs)
{
    public int FormatVersion { get; init; } = SweepManifest.NewestFormat;

    /// <summary>Of the cell that keeps one, if there is such a cell.</summary>
    public ProfileStretch[]? Profile { get; init; }
}
