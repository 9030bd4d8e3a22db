using MobilitySim.Scenarios.Events;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Time;

namespace MobilitySim.Simulation.Scoring;

/// <summary>One UAV's changes of station within a tick.</summary>
/// <param name="Count">How many.</param>
/// <param name="PingPongs">Those back to the station that it left a short while before.</param>
internal readonly record struct Handovers(int Count, int PingPongs);

/// <summary>Notices each UAV's changes of station, and the interruptions that follow.</summary>
internal sealed class HandoverLedger(HandoverSettings settings, int fleetSize, Timekeeping time) : ICarried
{
    private readonly Handovers[] _uncollected = new Handovers[fleetSize];
    private readonly TimeSpan[] _interruptedUntil = new TimeSpan[fleetSize];
    private Stay?[] _stays = new Stay?[fleetSize];

    /// <summary>Takes the station of every UAV in the air, and adds each change to the events, if any are kept.</summary>
    public void Record(TimeSpan now, ReadOnlySpan<(int Uav, int Station)> links, List<SimulationEvent>? events = null)
    {
        var stays = new Stay?[_stays.Length];

        foreach ((int uav, int station) in links)
        {
            Stay stay = _stays[uav] ?? new Stay(station, Previous: null, now);
            if (station != stay.Station)
            {
                bool isPingPong = station == stay.Previous && now - stay.Since <= settings.PingPongWindow.Value;
                _uncollected[uav] = new Handovers(
                    _uncollected[uav].Count + 1,
                    _uncollected[uav].PingPongs + (isPingPong ? 1 : 0)
                );
                events?.Add(new Handover(now - time.Start, uav, stay.Station, station, isPingPong));
                stay = new Stay(station, stay.Station, now);
            }

            stays[uav] = stay;
            _interruptedUntil[uav] = stay.Previous is null ? TimeSpan.Zero : stay.Since + settings.Interruption.Value;
        }

        _stays = stays;
    }

    /// <summary>The UAV's handovers since this was last asked.</summary>
    public Handovers Collect(int uav)
    {
        Handovers handovers = _uncollected[uav];
        _uncollected[uav] = default;
        return handovers;
    }

    /// <summary>1 if the UAV carries data now, and 0 if not.</summary>
    public double ConnectedShare(int uav, TimeSpan now) => time.ConnectedShare(_interruptedUntil[uav] - now);

    public void HandOn(CarriedState state) => state.PutByUav("stays", _stays);

    public void TakeOver(CarriedState state) => state.GetByUav("stays", _stays);

    private readonly record struct Stay(int Station, int? Previous, TimeSpan Since);
}
