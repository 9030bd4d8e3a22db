using System.Diagnostics;
using MobilitySim.Scenarios;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Scoring;
using MobilitySim.Studies.Sweeps;

namespace MobilitySim.Studies.Tuning;

/// <summary>A block of seeds.</summary>
internal readonly record struct Seeds(int First, int Count)
{
    public Seeds Take(int count) => this with { Count = count };

    public Seeds Next(int count) => new(First + Count, count);
}

/// <summary>A deployment with its runs.</summary>
internal sealed record Tried(Deployment Deployment, CellResult Runs);

/// <summary>Runs settings over seeds as small sweeps, and never the same setting and seed twice.</summary>
internal sealed class Trials(TuningSetup setup, Execution execution)
{
    private readonly Dictionary<(string Settings, int Seed), RunSummary> _runs = [];
    private readonly Dictionary<(string Settings, int Seed), ProfileStretch[]> _profiles = [];
    private int _round;

    /// <summary>What the tuning is doing, for its progress.</summary>
    public string Step { get; set; } = "starting";

    /// <summary>Once this is set, the next round is timed, and the work that is left is taken to be so many like it.</summary>
    public double? RoundsAhead { get; set; }

    public Tried[] Run(IReadOnlyList<Deployment> deployments, Seeds seeds) =>
        [.. deployments.Zip(Run([.. deployments.Select(setup.Cell)], seeds), (deployment, runs) => new Tried(deployment, runs))];

    public Tried[] Fit(IReadOnlyList<Deployment> starts, Seeds seeds) =>
        BudgetFit.All(starts, setup.Scenario.Settings.Power.GroundBudget.Value, next => Run(next, seeds));

    /// <summary>Runs that also follow the weakest link along the flight.</summary>
    public (CellResult Runs, WeakestStretch? Weakest) Profile(Scenario scenario, SweepCell cell, Seeds seeds)
    {
        (Scenario, SweepCell) profiled = (scenario, cell with { KeepsProfile = true });
        CellResult runs = Run([profiled], seeds)[0];
        string key = KeyOf(profiled);
        return (
            runs,
            WeakestStretch.Find(scenario, [.. Enumerable.Range(seeds.First, seeds.Count).Select(seed => _profiles[(key, seed)])])
        );
    }

    public CellResult[] Run(IReadOnlyList<(Scenario Scenario, SweepCell Cell)> cells, Seeds seeds)
    {
        string[] keys = [.. cells.Select(KeyOf)];
        int[] all = [.. Enumerable.Range(seeds.First, seeds.Count)];
        int DoneCount(int cell) => all.TakeWhile(seed => _runs.ContainsKey((keys[cell], seed))).Count();

        foreach (
            var behind in Enumerable
                .Range(0, cells.Count)
                .DistinctBy(cell => keys[cell])
                .ToLookup(DoneCount)
                .Where(group => group.Key < seeds.Count)
        )
        {
            int firstSeed = seeds.First + behind.Key;
            var plan = new SweepPlan(
                [.. behind.Select(cell => (cells[cell].Scenario.WithSeed(firstSeed), cells[cell].Cell))],
                seeds.Count - behind.Key,
                setup.Controllers
            );
            Keep(plan.Manifest, RunRound(plan), [.. behind.Select(cell => keys[cell])]);
        }

        return
        [
            .. cells.Select(
                (cell, index) => new CellResult(cell.Cell, Array.ConvertAll(all, seed => _runs[(keys[index], seed)]))
            ),
        ];
    }

    private static string KeyOf((Scenario Scenario, SweepCell Cell) cell) =>
        SettingsFile.ToJson(cell.Scenario.Settings).ToJsonString() + cell.Cell.KeepsProfile;

    private Dictionary<PieceId, SweepPiece> RunRound(SweepPlan plan)
    {
        (Dictionary<PieceId, SweepPiece> done, Action<SweepPiece> save) = execution.Store?.Open(_round++, plan.Manifest)
            ?? ([], _ => { });
        PieceId[] missing = [.. plan.Manifest.Pieces().Where(piece => !done.ContainsKey(piece))];
        int runCount = plan.Manifest.Cells.Length * plan.Manifest.SeedCount;
        SweepRunner.RunInto(
            done,
            plan,
            missing,
            save + Timing(plan.Manifest.Pieces().Count()),
            share => execution.Progress?.Invoke(Step, _runs.Count + (int)(share * runCount)),
            execution.ThreadCount,
            execution.Stopping
        );
        execution.Stopping.ThrowIfCancellationRequested();
        return done;
    }

    /// <summary>Makes the estimate from the round's first finished piece, since a whole round can take minutes.</summary>
    private Action<SweepPiece> Timing(int pieceCount)
    {
        double? piecesAhead = RoundsAhead * Math.Max(1, (double)pieceCount / execution.ThreadCount);
        RoundsAhead = null;
        var clock = Stopwatch.StartNew();
        int finishedCount = 0;
        return _ =>
        {
            if (piecesAhead is double count && Interlocked.Increment(ref finishedCount) == 1)
            {
                execution.Estimated?.Invoke(clock.Elapsed * count);
            }
        };
    }

    private void Keep(SweepManifest manifest, Dictionary<PieceId, SweepPiece> pieces, string[] keys)
    {
        foreach (SweepPiece piece in pieces.Values)
        {
            foreach ((int cell, RunSummary run) in manifest.CellsOf(piece.Id.World).Zip(piece.Runs))
            {
                _runs[(keys[cell], piece.Id.Seed)] = run;
                if (manifest.Cells[cell].KeepsProfile && piece.Profile is not null)
                {
                    _profiles[(keys[cell], piece.Id.Seed)] = piece.Profile;
                }
            }
        }
    }
}
