using MobilitySim.Simulation.Scenarios;

namespace MobilitySim.Simulation.Pipeline;

internal enum Handover
{
    None,
    Onward,

    /// <summary>Back to the station that the UAV left a short while ago.</summary>
    PingPong,
}

/// <summary>Notices each UAV's changes of station, and the interruptions that follow.</summary>
internal sealed class HandoverLedger(Scenario scenario)
{
    private readonly (long LastTick, int Station, int? Previous, TimeSpan Since)?[] _uavs = new (long, int, int?, TimeSpan)?[
        scenario.FleetSize
    ];

    /// <summary>Whether the UAV was handed over on this tick, and for what share of the tick it carries data.</summary>
    public (Handover Handover, double ConnectedShare) Record(Tick tick, int uav, int station)
    {
        var state =
            _uavs[uav] is { } known && known.LastTick == tick.Index - 1
                ? known
                : (LastTick: tick.Index, Station: station, Previous: null, Since: tick.Time);
        Handover handover = Handover.None;
        if (station != state.Station)
        {
            handover =
                station == state.Previous && tick.Time - state.Since <= scenario.Settings.Handover.PingPongWindow.Value
                    ? Handover.PingPong
                    : Handover.Onward;
            state = (tick.Index, station, state.Station, tick.Time);
        }

        _uavs[uav] = state with { LastTick = tick.Index };
        TimeSpan stillInterrupted = state.Previous is null
            ? TimeSpan.Zero
            : state.Since + scenario.Settings.Handover.Interruption.Value - tick.Time;
        return (handover, 1 - Math.Clamp(stillInterrupted / scenario.Tick, 0, 1));
    }
}
