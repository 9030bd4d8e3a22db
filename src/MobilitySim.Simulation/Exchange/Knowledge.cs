using MobilitySim.Radio;
using MobilitySim.Scenarios.Places;

namespace MobilitySim.Simulation.Exchange;

/// <summary>All that the network knows at one instant. Its channel is a reused buffer, unless it has been copied.</summary>
/// <param name="Time">The instant.</param>
/// <param name="Flying">The UAVs in the air, in fleet order.</param>
/// <param name="Users">The ground users, then those UAVs.</param>
/// <param name="Estimate">Each link's estimate and error.</param>
/// <param name="Source">Where the estimates come from.</param>
internal sealed record Knowledge(TimeSpan Time, UavState[] Flying, KnownUser[] Users, Uplink Estimate, IEstimateSource Source)
{
    /// <summary>Null unless the estimates come from pilots.</summary>
    public PilotUse? Pilots { get; init; }

    /// <summary>A copy that lasts, for another thread.</summary>
    public Knowledge Copy() => this with { Estimate = Estimate with { Channel = Estimate.Channel.Copy() } };
}
