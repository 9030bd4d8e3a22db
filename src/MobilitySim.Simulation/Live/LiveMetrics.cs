using System.Diagnostics.Metrics;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Exchange;
using MobilitySim.Simulation.Scoring;
using MobilitySim.Trajectories.Mavlink;

namespace MobilitySim.Simulation.Live;

/// <summary>A live run's health, published on the meter "MobilitySim" for dotnet-counters and OpenTelemetry.</summary>
internal sealed class LiveMetrics : IDisposable
{
    private readonly long[] _faults = new long[Enum.GetValues<PacketFault>().Length];
    private readonly Histogram<double> _lag;
    private readonly Histogram<double> _solveTime;
    private readonly Histogram<double> _rate;

    public LiveMetrics()
    {
        _lag = Meter.CreateHistogram<double>("mobilitysim.tick.lag", "s", "How late each tick began.");
        _solveTime = Meter.CreateHistogram<double>("mobilitysim.solve.duration", "s", "The time that each update took to solve.");
        _rate = Meter.CreateHistogram<double>("mobilitysim.uav.min_rate", "bit/s/Hz", "The least UAV rate on each tick.");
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
        Enum.GetValues<PacketFault>()
            .ToDictionary(fault => SettingNode.Spell(fault), fault => Interlocked.Read(ref _faults[(int)fault]));

    public void Count(PacketFault fault, int count) => Interlocked.Add(ref _faults[(int)fault], count);

    public void Record(TickResult result, TimeSpan lag)
    {
        _lag.Record(lag.TotalSeconds);
        foreach (Update update in result.Made)
        {
            _solveTime.Record(update.SolveTime.TotalSeconds);
        }

        if (result.MinUavRateBpsHz is double rate)
        {
            _rate.Record(rate);
        }
    }

    public void Dispose() => Meter.Dispose();
}
