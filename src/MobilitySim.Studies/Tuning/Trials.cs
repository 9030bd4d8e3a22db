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

    /// <summary>Is told about what share of the work is done, and the present step. It is called on any thread.</summary>
    public Action<double, string>? Progress { get; init; }
}

/// <summary>A block of seeds.</summary>
internal readonly record struct Seeds(int First, int Count)
{
    public Seeds Next(int count) => new(First + Count, count);
}

/// <summary>Runs settings over seeds as small sweeps, and never the same setting and seed twice.</summary>
internal sealed class Trials(Execution execution, Func<IController>? controller)
{
    private readonly Dictionary<(string Settings, int Seed), RunSummary> _runs = [];
    private readonly SortedDictionary<int, ProfileStretch[]> _profiles = [];
    private int _round;
    private double _progress;

    /// <summary>Seed by seed, of the cell that keeps one.</summary>
    public IEnumerable<ProfileStretch[]> Profiles => _profiles.Values;

    public CellResult[] Run(Step step, IReadOnlyList<(Scenario Scenario, SweepCell Cell)> cells, Seeds seeds)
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
                seeds.Count - behind.Key
            )
            {
                Controller = controller,
            };
            Keep(plan.Manifest, RunRound(step, plan), [.. behind.Select(cell => keys[cell])]);
        }

        return
        [
            .. cells.Select(
                (cell, index) => new CellResult(cell.Cell, Array.ConvertAll(all, seed => _runs[(keys[index], seed)]))
            ),
        ];
    }

    private Dictionary<PieceId, SweepPiece> RunRound(Step step, SweepPlan plan)
    {
        (Dictionary<PieceId, SweepPiece> done, Action<SweepPiece> save) = execution.Store?.Open(_round++, plan.Manifest)
            ?? ([], _ => { });
        PieceId[] missing = [.. plan.Manifest.Pieces().Where(piece => !done.ContainsKey(piece))];
        // A step takes an unknown number of rounds, so each is counted as half of what is left of it.
        double from = Math.Max(_progress, step.From);
        double to = _progress = step.To < 1 ? (from + step.To) / 2 : 1;
        SweepRunner.RunInto(
            done,
            plan,
            missing,
            save,
            share => execution.Progress?.Invoke(double.Lerp(from, to, share), step.Name),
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
