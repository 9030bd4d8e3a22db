using MobilitySim.Radio.Beams;
using MobilitySim.Scenarios.Events;
using MobilitySim.Simulation.Time;

namespace MobilitySim.Simulation.World;

/// <summary>What estimation errors cost a link, by where they come from.</summary>
/// <param name="PilotNoise">What is left just after a sounding, with a pilot for each user.</param>
/// <param name="Ageing">What the time since that sounding adds.</param>
/// <param name="SharedPilots">What the other users of each pilot add.</param>
internal readonly record struct ErrorParts(double PilotNoise, double Ageing, double SharedPilots);

/// <summary>
/// The estimates and errors on which a world scores every control. A sample holds until another instant is asked for.
/// </summary>
internal interface IScoredChannel
{
    /// <summary>How far before an instant it may ask for the motion.</summary>
    TimeSpan LookBack => TimeSpan.Zero;

    /// <summary>Comes after the motion has moved on to this tick.</summary>
    void Advance(Tick tick, LiveEvent[] events, TimeSpan forgetBefore);

    /// <summary>Makes room for the instants of a fast loop, where they are small, so that several controls can share them.</summary>
    void KeepAlso(double instantsPerTick);

    ChannelSample At(TimeSpan time);

    /// <summary>For a row that steers nothing, which may leave out what hardly matters.</summary>
    ChannelSample QuicklyAt(TimeSpan time) => At(time);

    /// <summary>Splits what the errors in a sample cost one link. Null where they have no causes to tell apart.</summary>
    ErrorParts? PartsOfError(ChannelSample sample, ErrorCost cost) => null;
}
