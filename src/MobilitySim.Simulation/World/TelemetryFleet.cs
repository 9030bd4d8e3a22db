using MobilitySim.Radio;
using MobilitySim.Scenarios.Events;
using MobilitySim.Scenarios.Places;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Time;
using MobilitySim.Trajectories;
using MobilitySim.Trajectories.Mavlink;

namespace MobilitySim.Simulation.World;

/// <summary>
/// UAVs from telemetry, each numbered by its system id. One flies from its first report until it has been silent too
/// long, and again when it is heard. Between reports it carries on at its reported velocity, for a second at most.
/// </summary>
internal sealed class TelemetryFleet(LocalFrame? frame, TimeSpan longestSilence, int mostFlying, Action ignored) : IPositionSource
{
    private const int SystemCount = Limits.MostTelemetrySystems;
    private const double LongestCoastS = 1,
        HighestM = 100_000;

    private readonly SortedDictionary<int, (PositionReport Report, TimeSpan HeardAt, TimeSpan MeasuredAt)> _heard = [];
    private readonly VehicleClock?[] _clocks = new VehicleClock?[SystemCount];
    private readonly UavState?[] _last = new UavState?[SystemCount];
    private LocalFrame? _frame = frame;

    public UavState[] At(Tick tick, LiveEvent[] events)
    {
        foreach (
            int silent in _heard
                .Where(vehicle => tick.Time - vehicle.Value.HeardAt > longestSilence)
                .Select(vehicle => vehicle.Key)
                .ToList()
        )
        {
            _heard.Remove(silent);
        }

        foreach (PositionReport report in events.OfType<PositionReceived>().Select(position => position.Report))
        {
            _frame ??= new LocalFrame(report.Place);
            if (
                _frame.Reaches(report.Place)
                && report.HeightM <= HighestM
                && (_heard.ContainsKey(report.System) || _heard.Count < mostFlying)
            )
            {
                _heard[report.System] = (
                    report,
                    tick.Time,
                    (_clocks[report.System] ??= new()).MeasuredAt(report.BootMs, tick.Time)
                );
            }
            else
            {
                ignored();
            }
        }

        return
        [
            .. _heard.Values.Select(vehicle =>
                Locate(vehicle.Report, Math.Min(LongestCoastS, (tick.Time - vehicle.MeasuredAt).TotalSeconds))
            ),
        ];
    }

    private UavState Locate(PositionReport report, double coastS)
    {
        (double x, double y) = _frame?.ToLocal(report.Place) ?? default;
        var position = new Position(
            x + (report.EastMps * coastS),
            y + (report.NorthMps * coastS),
            Math.Max(0, report.HeightM + (report.UpMps * coastS))
        );
        return (_last[report.System] = UavState.After(_last[report.System], report.System, position)).Value;
    }
}
