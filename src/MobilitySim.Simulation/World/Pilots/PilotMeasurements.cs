using MobilitySim.Radio;
using MobilitySim.Scenarios.Places;
using MobilitySim.Simulation.Exchange;

namespace MobilitySim.Simulation.World.Pilots;

/// <summary>What a world with pilots lets out: the estimates, and nothing else of the fading.</summary>
/// <param name="known">Gives the places, the gains and the fading's statistics. It is never asked to sound.</param>
/// <param name="estimates">The world's.</param>
internal sealed class PilotMeasurements(Sounder known, PilotEstimates estimates) : IMeasurements
{
    public UavState[] FlyingAt(TimeSpan time) => known.FlyingAt(time);

    public ChannelState GainsAt(TimeSpan time) => known.GainsAt(time);

    public ChannelState? FreshAirAt(TimeSpan time) => estimates.AirAt(time).Channel;

    public TimeSpan SoundedAt(int uav, TimeSpan time) => estimates.SoundedAt(uav, time);

    public Measurement At(TimeSpan time)
    {
        ChannelSample sample = estimates.At(time);
        return new Measurement(sample.Flying, known.UsersAt(time, sample.Flying), sample.Channel, Soundings: [])
        {
            Pilots = sample.Pilots,
        };
    }
}
