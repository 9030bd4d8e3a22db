using System.Collections.Concurrent;
using System.Diagnostics;
using System.Reactive.Concurrency;
using System.Reactive.Disposables;
using System.Reactive.Linq;
using System.Runtime.ExceptionServices;
using MobilitySim.Input;
using MobilitySim.Radio;
using MobilitySim.Scenarios;
using MobilitySim.Simulation.Control.Planning;
using MobilitySim.Simulation.Control.Power;
using MobilitySim.Simulation.Pipeline;
using MobilitySim.Simulation.Scoring;

namespace MobilitySim.Studies.Sweeps;

/// <summary>
/// Runs pieces on several threads. A piece depends on nothing but its seed, so the thread count changes no figure.
/// </summary>
internal sealed class SweepRunner(SweepPlan plan, Action<SweepPiece> store, Action<double> advance, CancellationToken stopping)
{
    private const int TicksPerReport = 256;
    private const int FewestCoefficientsToCollect = 50_000;

    private readonly SolveTimer _timer = new();
    private readonly bool _isLarge = plan.Scenarios.Any(cell => MemoryNeed.Coefficients(cell) >= FewestCoefficientsToCollect);

    // Forecast buffers that no running piece is using. They are large, so the next piece takes them over.
    private readonly ConcurrentStack<ForecastBenches> _idleBenches = [];

    /// <summary>
    /// Runs pieces, saves each, and adds it to those that are done. The progress is the share of them that has been run.
    /// </summary>
    public static void RunInto(
        Dictionary<PieceId, SweepPiece> done,
        SweepPlan plan,
        PieceId[] pieces,
        Action<SweepPiece> save,
        Action<double> progress,
        int threadCount,
        CancellationToken stopping
    )
    {
        double advanced = 0;
        void Store(SweepPiece piece)
        {
            save(piece);
            lock (done)
            {
                done[piece.Id] = piece;
            }
        }

        void Advance(double count)
        {
            lock (done)
            {
                progress((advanced += count) / pieces.Length);
            }
        }

        new SweepRunner(plan, Store, Advance, stopping).Run(pieces, threadCount);
    }

    /// <summary>Runs every piece on all cores, and saves none. A stop is an <see cref="OperationCanceledException"/>.</summary>
    public static Dictionary<PieceId, SweepPiece> RunAll(SweepPlan plan, CancellationToken stopping)
    {
        Dictionary<PieceId, SweepPiece> pieces = [];
        RunInto(
            pieces,
            plan,
            [.. plan.Manifest.Pieces()],
            save: _ => { },
            progress: _ => { },
            Environment.ProcessorCount,
            stopping
        );
        stopping.ThrowIfCancellationRequested();
        return pieces;
    }

    /// <summary>Stores each piece as it finishes, and returns early if it is asked to stop.</summary>
    public void Run(IEnumerable<PieceId> pieces, int threadCount)
    {
        // One piece's failure stops the others.
        using var ending = CancellationTokenSource.CreateLinkedTokenSource(stopping);
        void RunAndStore(PieceId piece)
        {
            try
            {
                CollectIfLarge();
                ForecastBenches benches = _idleBenches.TryPop(out ForecastBenches? idle) ? idle : ForecastBenches.ForSharing();
                store(RunPiece(piece, benches, ending.Token));
                benches.Forget();
                _idleBenches.Push(benches);
            }
            catch
            {
                ending.Cancel();
                throw;
            }
        }

        try
        {
            Parallel.ForEach(
                Partitioner.Create(pieces, EnumerablePartitionerOptions.NoBuffering),
                new ParallelOptions { MaxDegreeOfParallelism = threadCount, CancellationToken = stopping },
                RunAndStore
            );
        }
        catch (OperationCanceledException)
        {
            // What was stored stands.
        }
        catch (AggregateException failure)
        {
            if (failure.InnerExceptions.FirstOrDefault(cause => cause is not OperationCanceledException) is Exception first)
            {
                ExceptionDispatchInfo.Throw(first);
            }
        }
    }

    private static BadInputException NothingToStudy(Scenario scenario, bool hasUnmeasured) =>
        new(
            scenario.Settings.Simulation.Journal ?? "sweep",
            "no tick has a least rate, so there is nothing to study: "
                + (hasUnmeasured ? "whenever a UAV may have flown, one was lost or the program stood still" : "no UAV flew")
        );

    /// <summary>Left to itself, the collector keeps a finished world beside the next, which doubles the peak.</summary>
    private void CollectIfLarge()
    {
        if (_isLarge)
        {
            GC.Collect();
        }
    }

    /// <summary>One stream of channels, made once, feeds every cell's own tracker and control.</summary>
    private SweepPiece RunPiece(PieceId id, ForecastBenches benches, CancellationToken ending)
    {
        var wallClock = Stopwatch.StartNew();
        var options = new RunOptions
        {
            Cores = new Cores(ThreadCount: 1, ending),
            Timer = _timer,
            Benches = benches,
            KeepsOnlyTotals = true,
        };

        int[] indices = plan.RunIn(id.World);
        Scenario first = plan.Scenarios[indices[0]].WithSeed(id.Seed);
        Scenario[] cells = [first, .. indices.Skip(1).Select(cell => plan.Scenarios[cell].InWorldOf(first))];
        var virtualTime = new HistoricalScheduler();
        long tickCount = cells[0].TickCount;
        var channels = cells[0]
            .Worlds(virtualTime, options)
            .Do(frame =>
            {
                ending.ThrowIfCancellationRequested();
                if (frame.Tick.Index % TicksPerReport == 0)
                {
                    advance((double)Math.Min(TicksPerReport, tickCount - frame.Tick.Index) / tickCount);
                }
            })
            .Publish();

        using var subscriptions = new CompositeDisposable();
        List<(RunStatistics Statistics, List<string> Warnings)> observers = [];
        LinkProfile? profile = null;
        bool hasUnmeasured = false;
        List<IRunFollower> followers = [];
        IController Kept(IController controller)
        {
            followers.AddRange(controller is IRunFollower follower ? [follower] : []);
            return controller;
        }

        foreach ((int index, Scenario cell) in indices.Zip(cells))
        {
            bool keepsProfile = plan.Manifest.Cells[index].KeepsProfile;
            Explain explain = keepsProfile ? Explain.WeakestLink : Explain.Nothing;
            StudyController? own = plan.ControllerOf(index);
            IObservable<TickResult> results = channels.Control(
                cell,
                options with
                {
                    Explain = explain,
                    Controller = own is null ? null : () => Kept(own.For(cell)),
                }
            );
            results = keepsProfile ? results.Do((profile = new LinkProfile(tickCount, cell.Band.Rate)).Add) : results;
            results = cell.HasPlan ? results : results.Do(result => hasUnmeasured |= result.IsUnmeasured);
            observers.Add((new RunStatistics(cell.Settings, cell.Flights.Map), []));

            // A rival's powers are extreme on purpose, and its warnings are never shown.
            ModelWatch? watch = cell.Settings.IsBaseline ? null : new ModelWatch(cell, observers[^1].Warnings.Add);
            subscriptions.Add((watch is null ? results : results.Do(watch.Add)).Subscribe(observers[^1].Statistics.Add));
        }

        subscriptions.Add(channels.Connect());
        virtualTime.Start();
        followers.ForEach(follower => follower.End(isComplete: true));
        RunSummary[] summaries =
        [
            .. observers.Select(cell =>
                cell.Statistics.Summarise(complete: true, wallClock.Elapsed) with
                {
                    Warnings = cell.Warnings,
                }
            ),
        ];
        if (Array.Exists(summaries, summary => summary.MeanMinUavRate is null))
        {
            throw NothingToStudy(first, hasUnmeasured);
        }

        RunSummary[] runs = Array.ConvertAll(plan.Manifest.CellsOf(id.World), cell =>
            summaries[Array.IndexOf(indices, plan.OriginalOf(cell))]
        );
        return new SweepPiece(plan.Manifest.Fingerprint, plan.Manifest.Program, id, runs) { Profile = profile?.Stretches };
    }
}
