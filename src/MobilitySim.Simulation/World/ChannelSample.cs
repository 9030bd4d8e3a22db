using MobilitySim.Radio;
using MobilitySim.Scenarios.Places;

namespace MobilitySim.Simulation.World;

/// <summary>The true channel at one instant, in buffers that are used again.</summary>
internal sealed class ChannelSample(ChannelState channel)
{
    private readonly double[] _scatteredPowers = new double[channel.UserCount * channel.StationCount];

    public TimeSpan Time { get; set; }

    /// <summary>The UAVs in the air, in fleet order.</summary>
    public UavState[] Flying { get; set; } = [];

    public ChannelState Channel => channel;

    /// <summary>The integral of each user's Doppler shift.</summary>
    public double[] TravelledWavelengths { get; } = new double[channel.UserCount];

    /// <summary>The mean power of the part of a user's h̄ that decorrelates, at each station.</summary>
    public Span<double> ScatteredPowers(int user) => _scatteredPowers.AsSpan(user * channel.StationCount, channel.StationCount);

    public Span<double> ScatteredPowersOfFirst(int userCount) => _scatteredPowers.AsSpan(0, userCount * channel.StationCount);
}
