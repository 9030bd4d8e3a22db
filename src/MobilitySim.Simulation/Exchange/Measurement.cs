using System.Numerics;
using MobilitySim.Radio;
using MobilitySim.Radio.Fading;
using MobilitySim.Radio.Propagation;
using MobilitySim.Scenarios.Places;

namespace MobilitySim.Simulation.Exchange;

/// <summary>
/// The only way in which control learns of the world. It answers for the present and the recent past, never the future.
/// </summary>
internal interface IMeasurements
{
    /// <summary>The UAVs in the air, in fleet order.</summary>
    UavState[] FlyingAt(TimeSpan time);

    /// <summary>The flying UAVs' present gains, in a channel that has no antennas. It holds until it is next asked for.</summary>
    ChannelState GainsAt(TimeSpan time);

    /// <summary>Under ideal tracking or pilots, a channel in which only the UAVs' links may be read. Null otherwise.</summary>
    ChannelState? FreshAirAt(TimeSpan time);

    /// <summary>When a flying UAV was last sounded.</summary>
    TimeSpan SoundedAt(int uav, TimeSpan time);

    /// <summary>Its buffers are reused, so it holds only until the world is next asked for anything.</summary>
    Measurement At(TimeSpan time);
}

/// <summary>What the stations have measured up to one instant.</summary>
/// <param name="Flying">The UAVs in the air, in fleet order.</param>
/// <param name="Users">The ground users, then those UAVs.</param>
/// <param name="Fresh">The whole channel, if it was sounded or estimated for this very instant.</param>
/// <param name="Soundings">Otherwise, each user's last sounding.</param>
internal sealed record Measurement(UavState[] Flying, KnownUser[] Users, ChannelState? Fresh, Sounding[] Soundings)
{
    /// <summary>Null unless the fresh channel holds the estimates that pilots give for this instant.</summary>
    public PilotUse? Pilots { get; init; }
}

/// <summary>What is known of a user without sounding it.</summary>
/// <param name="Slot">Its lasting number.</param>
/// <param name="Place">Where it is.</param>
/// <param name="Propagation">Exact at that place, and a guess anywhere else.</param>
/// <param name="Fading">Its fading model, without the means to sample it.</param>
/// <param name="TravelledWavelengths">The integral of its Doppler shift.</param>
/// <param name="SoundedAt">When it was last sounded.</param>
/// <param name="SoundedAtWavelengths">Where on its path that was.</param>
internal readonly record struct KnownUser(
    int Slot,
    Position Place,
    IExpectedPropagation Propagation,
    IFadingStatistics Fading,
    double TravelledWavelengths,
    TimeSpan SoundedAt,
    double SoundedAtWavelengths
);

/// <summary>One user's channel to all stations, as a sounding found it.</summary>
internal sealed class Sounding(int stationCount, int antennaCount)
{
    public TimeSpan? Time { get; set; }

    public double TravelledWavelengths { get; set; }

    public double[] Gains { get; } = new double[stationCount];

    public Complex[] Estimates { get; } = new Complex[stationCount * antennaCount];

    /// <summary>The part of the estimates that decorrelates.</summary>
    public Complex[] Scattered { get; } = new Complex[stationCount * antennaCount];

    /// <summary>That part's mean power, at each station.</summary>
    public double[] ScatteredPowers { get; } = new double[stationCount];
}
