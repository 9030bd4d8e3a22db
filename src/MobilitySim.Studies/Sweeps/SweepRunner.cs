using System.Collections.Concurrent;
using System.Diagnostics;
using System.Reactive.Concurrency;
using System.Reactive.Disposables;
using System.Reactive.Linq;
using MobilitySim.Scenarios;
using MobilitySim.Simulation.Pipeline;
using MobilitySim.Simulation.Scoring;

namespace MobilitySim.Studies.Sweeps;

/// <summary>Runs pieces on several threads. A piece depends on nothing but its seed, so the thread count changes no figure.</summary>
internal sealed class SweepRunner(SweepPlan plan, Action<SweepPiece> store, Action<double> advance, CancellationToken stopping)
{
    private const int TicksPerReport = 256;

    /// <summary>Stores each piece as it finishes, and returns early if it is asked to stop.</summary>
    public void Run(IEnumerable<PieceId> pieces, int threadCount)
    {
        try
        {
            Parallel.ForEach(
                Partitioner.Create(pieces, EnumerablePartitionerOptions.NoBuffering),
                new ParallelOptions { MaxDegreeOfParallelism = threadCount, CancellationToken = stopping },
                piece => store(RunPiece(piece))
            );
        }
        catch (OperationCanceledException)
        {
            // What was stored stands.
        }
        catch (AggregateException failure)
        {
            System.Runtime.ExceptionServices.ExceptionDispatchInfo.Throw(failure.InnerExceptions[0]);
        }
    }

    /// <summary>One stream of channels, made once, feeds every cell's own tracker and control.</summary>
    private SweepPiece RunPiece(PieceId id)
    {
        var wallClock = Stopwatch.StartNew();
        Scenario[] cells = [.. plan.Manifest.CellsOf(id.World).Select(cell => plan.Scenarios[cell].WithSeed(id.Seed))];
        var virtualTime = new HistoricalScheduler();
        long tickCount = cells[0].TickCount;
        var channels = cells[0]
            .Worlds(virtualTime)
            .Do(frame =>
            {
                stopping.ThrowIfCancellationRequested();
                if (frame.Tick.Index % TicksPerReport == 0)
                {
                    advance((double)Math.Min(TicksPerReport, tickCount - frame.Tick.Index) / tickCount);
                }
            })
            .Publish();

        using var subscriptions = new CompositeDisposable();
        var observers = Array.ConvertAll(cells, cell =>
        {
            List<string> warnings = [];
            (var statistics, var watch) = (RunStatistics.For(cell.Settings), ModelWatch.For(cell, warnings.Add));
            subscriptions.Add(channels.Control(cell).Do(watch.Add).Subscribe(statistics.Add));
            return (Statistics: statistics, Warnings: warnings);
        });
        subscriptions.Add(channels.Connect());
        virtualTime.Start();
        return new SweepPiece(
            plan.Manifest.Fingerprint,
            plan.Manifest.Program,
            id,
            Array.ConvertAll(observers, cell =>
                cell.Statistics.Summarise(complete: true, wallClock.Elapsed) with
                {
                    Warnings = cell.Warnings,
                }
            )
        );
    }
}
