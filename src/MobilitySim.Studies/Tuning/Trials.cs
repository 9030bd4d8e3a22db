using MobilitySim.Scenarios;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Scoring;
using MobilitySim.Studies.Sweeps;

namespace MobilitySim.Studies.Tuning;

/// <summary>
/// Keeps a tuning's finished pieces, so that it can resume. The same tuning asks for the same rounds in the same order.
/// </summary>
internal interface IRoundStore
{
    /// <summary>The pieces of this round that are done, and where to put further ones.</summary>
    (Dictionary<PieceId, SweepPiece> Done, Action<SweepPiece> Save) Open(int round, SweepManifest manifest);
}

/// <summary>How a study is run. None of it changes a figure.</summary>
/// <param name="ThreadCount">How many cores to use.</param>
/// <param name="Stopping">Ends the study with an <see cref="OperationCanceledException"/>.</param>
internal sealed record Execution(int ThreadCount, CancellationToken Stopping)
{
    public IRoundStore? Store { get; init; }

    /// <summary>
    /// Is told the present step and about how many runs are done, on any thread. How many are left depends on what they show.
    /// </summary>
    public Action<string, int>? Progress { get; init; }
}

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
    private readonly SortedDictionary<int, ProfileStretch[]> _profiles = [];
    private int _round;

    /// <summary>What the tuning is doing, for its progress.</summary>
    public string Step { get; set; } = "starting";

    /// <summary>Seed by seed, of the cell that keeps one.</summary>
    public IEnumerable<ProfileStretch[]> Profiles => _profiles.Values;

    public Tried[] Run(IReadOnlyList<Deployment> deployments, Seeds seeds) =>
        [.. deployments.Zip(Run([.. deployments.Select(setup.Cell)], seeds), (deployment, runs) => new Tried(deployment, runs))];

    /// <summary>Fits each to the budget, side by side so that they share their worlds.</summary>
    public Tried[] Fit(IReadOnlyList<Deployment> starts, Seeds seeds)
    {
        double budget = setup.Scenario.Settings.Power.GroundBudget.Value;
        BudgetFit[] fits = [.. starts.Select(start => new BudgetFit(start.Candidate.Knob, budget, start.KnobDb))];
        while (true)
        {
            Tried[] tried = Run([.. starts.Zip(fits, (start, fit) => start with { KnobDb = fit.KnobDb })], seeds);
            if (Array.TrueForAll(fits, fit => fit.IsSettled))
            {
                return tried;
            }

            foreach ((BudgetFit fit, Tried result) in fits.Zip(tried).Where(pair => !pair.First.IsSettled))
            {
                fit.Learn(result.Runs);
            }
        }
    }

    public CellResult[] Run(IReadOnlyList<(Scenario Scenario, SweepCell Cell)> cells, Seeds seeds)
    {
        string[] keys =
        [
            .. cells.Select(cell => SettingsFile.ToJson(cell.Scenario.Settings).ToJsonString() + cell.Cell.KeepsProfile),
        ];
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
                setup.Controller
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
            save,
            share => execution.Progress?.Invoke(Step, _runs.Count + (int)(share * runCount)),
            execution.ThreadCount,
            execution.Stopping
        );
        execution.Stopping.ThrowIfCancellationRequested();
        return done;
    }

    private void Keep(SweepManifest manifest, Dictionary<PieceId, SweepPiece> pieces, string[] keys)
    {
        foreach (SweepPiece piece in pieces.Values)
        {
            foreach ((int cell, RunSummary run) in manifest.CellsOf(piece.Id.World).Zip(piece.Runs))
            {
                _runs[(keys[cell], piece.Id.Seed)] = run;
            }

            if (piece.Profile is not null)
            {
                _profiles[piece.Id.Seed] = piece.Profile;
            }
        }
    }
}
