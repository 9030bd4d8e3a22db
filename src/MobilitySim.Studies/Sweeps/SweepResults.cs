using MobilitySim.Optimization;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Scoring;

namespace MobilitySim.Studies.Sweeps;

/// <summary>A sweep's figures over the seeds whose pieces are all finished.</summary>
internal sealed class SweepResults
{
    private readonly ILookup<(string Name, string AxisKey), CellResult> _curves;
    private readonly Dictionary<string, TunedRule> _rivals;
    private readonly Dictionary<string, TunedRule[]> _feedback;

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
        CellResult[] all =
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
        Cells = Array.FindAll(all, result => result.Cell.RivalOffsetDb is null);
        Rivals = Array.FindAll(all, result => result.Cell is { RivalOffsetDb: not null, RivalRule: PowerMode.Fixed });
        FeedbackRivals = Array.FindAll(all, result => result.Cell.RivalRule != PowerMode.Fixed);
        _feedback = FeedbackRivals.GroupBy(result => result.Cell.AxisKey()).ToDictionary(group => group.Key, Baselines.Rules);
        _rivals = Rivals
            .GroupBy(result => result.Cell.AxisKey())
            .ToDictionary(group => group.Key, group => new TunedRule([.. group]));
        _curves = Cells
            .Where(result => result.Cell.PeriodS() is not null)
            .OrderBy(result => result.Cell.PeriodS())
            .ToLookup(result => (result.Cell.Name(), result.Cell.AxisKey()));
    }

    public SweepManifest Manifest { get; }

    public int[] Seeds { get; }

    /// <summary>The settings that were asked for.</summary>
    public CellResult[] Cells { get; }

    /// <summary>The runs of <c>nearest</c> at other powers, for the comparison at equal harm.</summary>
    public CellResult[] Rivals { get; }

    /// <summary>The same under the feedback rules; empty where the powers are fixed.</summary>
    public CellResult[] FeedbackRivals { get; }

    public RateUnit Unit => Cells.FirstOrDefault()?.Runs[0].Unit() ?? new RunSummary().Unit();

    /// <summary>The solvers and controllers in the order given, but the best of several controllers first.</summary>
    public string[] Solvers =>
        field ??= [
            .. Cells.Select(result => result.Cell.Name()).Prepend(AmongControllers()?.Best.Value).OfType<string>().Distinct(),
        ];

    public bool Complete => Seeds.Length == Manifest.SeedCount;

    /// <summary>The cell of the same solver and further settings at the shortest period.</summary>
    public CellResult? ShortestFor(SweepCell cell) => _curves[(cell.Name(), cell.AxisKey())].FirstOrDefault();

    /// <summary><c>nearest</c> at the shortest period, with the same further settings.</summary>
    public CellResult? NearestFor(SweepCell cell) => ShortestFor(cell with { Solver = SolverKind.Nearest, Controller = null });

    /// <summary>Null if nothing in the sweep optimises.</summary>
    public TunedRule? RivalOf(SweepCell cell) => _rivals.GetValueOrDefault(cell.AxisKey());

    /// <summary>Against the best feedback rule at equal harm; null where the powers are fixed.</summary>
    public Comparison? AgainstFeedback(CellResult result) =>
        Baselines.Hardest(_feedback.GetValueOrDefault(result.Cell.AxisKey(), []).Select(rule => rule.Compare(result)));

    /// <summary>Whether no cell with the same further settings has as much rate for fewer updates, or more for as few.</summary>
    public bool IsOnParetoFront(CellResult result)
    {
        (double rate, double cost) = (result.MeanRate.Mean, result.UpdatesPerS);
        return !Cells
            .Where(other => other.Cell.AxisValues.AsSpan().SequenceEqual(result.Cell.AxisValues) && other.UpdatesPerS <= cost)
            .Any(other => other.MeanRate.Mean > rate || (other.MeanRate.Mean == rate && other.UpdatesPerS < cost));
    }

    /// <summary>What the runs warned of, and each further axis that changed nothing.</summary>
    public IEnumerable<string> Warnings() =>
        StudyWords.OneOfEachKind(Cells.SelectMany(cell => cell.Runs)).Concat(Manifest.AxisKeys.Where(IsIdle).Select(IdleWarning));

    /// <summary>One for each solver that has a period, at each combination of the further axes.</summary>
    public IEnumerable<Recommendation> Recommend(Tolerances tolerances) =>
        _curves
            .Where(curve => !curve.First().Cell.IgnoresTiming())
            .Select(curve =>
                new Recommender([.. curve], tolerances)
                {
                    Nearest = NearestFor(curve.First().Cell),
                    Rival = RivalOf(curve.First().Cell),
                    AgainstFeedback = AgainstFeedback,
                    AxisKeys = Manifest.AxisKeys,
                }.Recommend()
            );

    /// <summary>One solver's choice along a further axis. The other axes are held where the first solver does best.</summary>
    public AxisChoice Along(int axis, string solver)
    {
        IEnumerable<CellResult> CellsOf(string name) => Cells.Where(result => result.Cell.Name() == name);

        string held = OtherValues(AxisChoice.BestOf(CellsOf(Solvers[0])).Cell, axis);
        IEnumerable<CellResult> along = CellsOf(solver).Where(result => OtherValues(result.Cell, axis) == held);
        return new(Manifest.AxisKeys[axis], along, cell => cell.AxisValues[axis]);
    }

    /// <summary>The same with all further axes held. Null unless the user gave several controllers.</summary>
    public AxisChoice? AmongControllers()
    {
        CellResult[] own = Array.FindAll(Cells, result => result.Cell.Controller is not null);
        if (own.DistinctBy(result => result.Cell.Controller).Count() < 2)
        {
            return null;
        }

        string held = AxisChoice.BestOf(own).Cell.AxisKey();
        return new(AxisTopic.ControllerKey, own.Where(result => result.Cell.AxisKey() == held), cell => cell.Name());
    }

    private static string OtherValues(SweepCell cell, int axis) =>
        string.Join('\n', cell.AxisValues.Where((_, index) => index != axis));

    private static string IdleWarning(string key) =>
        $"Varying {key} changes nothing: every value gives the same figures on every seed."
        + (
            key == "Flight:DefaultHeightM"
                ? " It is only for a path with no altitudes; to compare heights, use --vary raise=0,30,60."
                : ""
        );

    /// <summary>All that a setting could change. Times by the wall clock always differ.</summary>
    private static object FiguresOf(RunSummary run) =>
        (
            (run.Ticks, run.Updates, run.Handovers, run.PingPongs, run.LinkFailures, run.HandoverFailures),
            (run.MeanMinUavRate, run.MeanMinUavKbps, run.OutageFraction, run.NeedMetFraction, run.MeanTxPowerDbm),
            (run.GroundUserMissFraction, run.GroundFloorFraction, run.GroundRateLoss)
        );

    private bool IsIdle(string key, int axis)
    {
        bool AreAlike(CellResult first, CellResult second) =>
            first.Runs.Select(FiguresOf).SequenceEqual(second.Runs.Select(FiguresOf));

        var alongAxis = Cells
            .GroupBy(result => (result.Cell.Name(), result.Cell.Trigger, result.Cell.Timing, OtherValues(result.Cell, axis)))
            .ToList();
        return alongAxis.Exists(cells => cells.Count() > 1)
            && alongAxis.TrueForAll(cells => cells.All(other => AreAlike(other, cells.First())));
    }
}
