using MobilitySim.Optimization;

namespace MobilitySim.Studies.Sweeps;

/// <summary>A sweep's figures over the seeds whose pieces are all finished.</summary>
internal sealed class SweepResults
{
    private readonly ILookup<(SolverKind, string), CellResult> _curves;

    public SweepResults(SweepManifest manifest, IReadOnlyDictionary<PieceId, SweepPiece> pieces)
    {
        Manifest = manifest;
        Seeds =
        [
            .. manifest
                .Pieces()
                .GroupBy(piece => piece.Seed)
                .Where(seed => seed.All(pieces.ContainsKey))
                .Select(seed => seed.Key),
        ];
        Cells =
            Seeds.Length == 0
                ? []
                :
                [
                    .. manifest.Cells.Select(
                        (cell, index) =>
                        {
                            int place = Array.IndexOf(manifest.CellsOf(cell.World), index);
                            return new CellResult(
                                cell,
                                Array.ConvertAll(Seeds, seed => pieces[new PieceId(cell.World, seed)].Runs[place])
                            );
                        }
                    ),
                ];
        _curves = Cells
            .Where(result => result.Cell.PeriodS() is not null)
            .OrderBy(result => result.Cell.PeriodS())
            .ToLookup(result => (result.Cell.Solver, result.Cell.AxisKey()));
    }

    public SweepManifest Manifest { get; }

    public int[] Seeds { get; }

    public CellResult[] Cells { get; }

    public bool Complete => Seeds.Length == Manifest.SeedCount;

    /// <summary>The cell of the same solver and further settings at the shortest period.</summary>
    public CellResult? ShortestFor(SweepCell cell) => _curves[(cell.Solver, cell.AxisKey())].FirstOrDefault();

    /// <summary><c>nearest</c> at the shortest period, with the same further settings.</summary>
    public CellResult? NearestFor(SweepCell cell) => ShortestFor(cell with { Solver = SolverKind.Nearest });

    /// <summary>Whether no cell with the same further settings has as much rate for fewer updates, or more for as few.</summary>
    public bool IsOnParetoFront(CellResult result)
    {
        (double rate, double cost) = (result.MeanRate.Mean, result.UpdatesPerS);
        return !Cells
            .Where(other => other.Cell.AxisValues.AsSpan().SequenceEqual(result.Cell.AxisValues) && other.UpdatesPerS <= cost)
            .Any(other => other.MeanRate.Mean > rate || (other.MeanRate.Mean == rate && other.UpdatesPerS < cost));
    }

    /// <summary>One for each solver that has a period, at each combination of the further axes.</summary>
    public IEnumerable<Recommendation> Recommend(Tolerances tolerances) =>
        _curves
            .Where(curve => curve.Key.Item1 != SolverKind.A3)
            .Select(curve => Recommender.Recommend([.. curve], NearestFor(curve.First().Cell), tolerances, Manifest.AxisKeys));
}
