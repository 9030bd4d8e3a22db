using System.Numerics;
using MobilitySim.Radio;
using MobilitySim.Scenarios.Places;

namespace MobilitySim.Simulation.World;

/// <summary>The true channel at one instant, in buffers that are used again.</summary>
internal sealed class ChannelSample(ChannelState channel)
{
    private readonly Complex[] _scattered = new Complex[channel.UserCount * channel.StationCount * channel.AntennaCount];
    private readonly double[] _scatteredPowers = new double[channel.UserCount * channel.StationCount];

    public TimeSpan Time { get; set; }

    /// <summary>The UAVs in the air, in fleet order.</summary>
    public UavState[] Flying { get; set; } = [];

    public ChannelState Channel => channel;

    /// <summary>The integral of each user's Doppler shift.</summary>
    public double[] TravelledWavelengths { get; } = new double[channel.UserCount];

    /// <summary>The part of a user's h̄ that decorrelates, at every station.</summary>
    public Span<Complex> Scattered(int user)
    {
        int length = channel.StationCount * channel.AntennaCount;
        return _scattered.AsSpan(user * length, length);
    }

    /// <summary>That part's mean power, at each station.</summary>
    public Span<double> ScatteredPowers(int user) => _scatteredPowers.AsSpan(user * channel.StationCount, channel.StationCount);
}
