using System.Diagnostics.Metrics;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Trajectories.Mavlink;

namespace MobilitySim.Simulation.Live;

/// <summary>A live run's health, published on the meter "MobilitySim" for dotnet-counters and OpenTelemetry.</summary>
internal sealed class LiveMetrics : IDisposable
{
    // A collector's own buckets run from 5 to 10,000, and would put every time and most rates into the first.
    private static readonly double[] SecondsBuckets =
    [
        1e-6,
        2e-6,
        5e-6,
        1e-5,
        2e-5,
        5e-5,
        1e-4,
        2e-4,
        5e-4,
        1e-3,
        2e-3,
        5e-3,
        0.01,
        0.02,
        0.05,
        0.1,
        0.2,
        0.5,
        1,
        2,
        5,
        10,
    ];
    private static readonly double[] RateBucketsBpsHz = [0.05, 0.1, 0.25, 0.5, 0.75, 1, 1.5, 2, 3, 4, 6, 8, 12];

    private readonly long[] _faults = new long[Enum.GetValues<PacketFault>().Length];
    private readonly Histogram<double> _lag;
    private readonly Histogram<double> _solveTime;
    private readonly Histogram<double> _rate;

    public LiveMetrics()
    {
        _lag = Histogram("mobilitysim.tick.lag", "s", "How late each tick began.", SecondsBuckets);
        _solveTime = Histogram("mobilitysim.solve.duration", "s", "The time that each update took to solve.", SecondsBuckets);
        _rate = Histogram("mobilitysim.uav.min_rate", "bit/s/Hz", "The least UAV rate on each tick.", RateBucketsBpsHz);
        Meter.CreateObservableUpDownCounter(
            "mobilitysim.packets.dropped",
            () =>
                Faults()
                    .Select(fault => new Measurement<long>(fault.Value, new KeyValuePair<string, object?>("reason", fault.Key))),
            "{packet}",
            "Telemetry packets that gave no position. A lost one that comes late after all is moved to late."
        );
    }

    public Meter Meter { get; } = new("MobilitySim");

    public Dictionary<string, long> Faults() =>
        Enum.GetValues<PacketFault>().ToDictionary(fault => SettingNode.Spell(fault), CountOf);

    public long CountOf(PacketFault fault) => Interlocked.Read(ref _faults[(int)fault]);

    public void Count(PacketFault fault, int count) => Interlocked.Add(ref _faults[(int)fault], count);

    public void Record(SimulationEvent happened, TimeSpan lag)
    {
        if (happened is UpdateDecided update)
        {
            _solveTime.Record(update.SolveTime.TotalSeconds);
        }
        else if (happened is RatesScored rates)
        {
            _lag.Record(lag.TotalSeconds);
            if (rates.Result.MinUavRateBpsHz is double rate)
            {
                _rate.Record(rate);
            }
        }
    }

    public void Dispose() => Meter.Dispose();

    private Histogram<double> Histogram(string name, string unit, string description, double[] buckets) =>
        Meter.CreateHistogram(
            name,
            unit,
            description,
            tags: null,
            new InstrumentAdvice<double> { HistogramBucketBoundaries = buckets }
        );
}
