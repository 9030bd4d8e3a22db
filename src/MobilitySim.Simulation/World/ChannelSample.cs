using System.Buffers;
using System.Numerics;
using MobilitySim.Radio;
using MobilitySim.Radio.Fading;
using MobilitySim.Radio.Propagation;
using MobilitySim.Scenarios.Places;
using MobilitySim.Simulation.Exchange;

namespace MobilitySim.Simulation.World;

/// <summary>The channel at one instant, in buffers that are used again.</summary>
internal sealed class ChannelSample(ChannelState channel)
{
    private readonly double[] _scatteredPowers = new double[channel.UserCount * channel.StationCount];

    public TimeSpan Time { get; set; }

    /// <summary>False while only the UAVs' links are those of this instant.</summary>
    public bool HasGround { get; set; }

    /// <summary>The UAVs in the air, in fleet order.</summary>
    public UavState[] Flying { get; set; } = [];

    public ChannelState Channel => channel;

    /// <summary>Null unless these are estimates from pilots.</summary>
    public PilotUse? Pilots { get; set; }

    /// <summary>The integral of each user's Doppler shift.</summary>
    public double[] TravelledWavelengths { get; } = new double[channel.UserCount];

    /// <summary>The mean power of the part of a user's h̄ that decorrelates, at each station.</summary>
    public Span<double> ScatteredPowers(int user) => _scatteredPowers.AsSpan(user * channel.StationCount, channel.StationCount);

    public Span<double> ScatteredPowersOfFirst(int userCount) => _scatteredPowers.AsSpan(0, userCount * channel.StationCount);

    /// <summary>Fills in a user's h̄ and its scattered powers, at the wavelengths that it has travelled.</summary>
    /// <param name="user">Its number in the channel.</param>
    /// <param name="fading">Its own.</param>
    /// <param name="position">Where it is.</param>
    /// <param name="propagation">Says which links have line of sight.</param>
    /// <param name="heardAt">The stations that hear it, always the same; null for all.</param>
    public void Fade(int user, IUserFading fading, Position position, IPropagation propagation, int[]? heardAt = null)
    {
        Span<Complex> estimates = channel.Estimates(user);
        Span<double> powers = ScatteredPowers(user);

        // Rician scatter leaves the stations that do not hear it alone.
        if (!fading.HasSteadyPart && channel.HasEqualArrays && (heardAt is null || fading is RicianFading))
        {
            fading.Scatter(TravelledWavelengths[user], estimates);
            powers.Fill(1);
            return;
        }

        Complex[] scatter = ArrayPool<Complex>.Shared.Rent(estimates.Length);
        fading.Describe(position, propagation, estimates, powers);
        fading.Scatter(TravelledWavelengths[user], scatter.AsSpan(0, estimates.Length));
        for (int place = 0; place < (heardAt?.Length ?? channel.StationCount); place++)
        {
            int station = heardAt?[place] ?? place;
            Span<Complex> padded = channel.Estimate(station, user);
            Span<Complex> estimate = padded[..channel.AntennaCounts[station]];
            ComplexSpans.AddScaled(estimate, Math.Sqrt(powers[station]), scatter.AsSpan(station * channel.AntennaCount));
            padded[estimate.Length..].Clear();
        }

        ArrayPool<Complex>.Shared.Return(scatter);
    }
}
