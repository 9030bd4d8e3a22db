using System.Numerics;
using System.Runtime.CompilerServices;
using MobilitySim.Radio.Access;
using MobilitySim.Radio.Kernel;

namespace MobilitySim.Radio.Beams;

/// <summary>What the best beam would make of a link.</summary>
/// <param name="Sinr">With everybody transmitting.</param>
/// <param name="WorstInterferer">The user whose absence would help most; null if there is no other.</param>
/// <param name="SinrWithoutIt">With that user's signal gone and the beam designed anew. Its estimation error stays.</param>
internal readonly record struct LinkProspect(double Sinr, int? WorstInterferer, double SinrWithoutIt);

/// <summary>
/// Finds the SINR that the best beam would give a link, and who disturbs it most.
/// An MMSE beam gives up signal to avoid an interferer, so the power that leaks through it
/// understates what that interferer costs. Only the link's own station is factored, so the size of the network matters little.
/// </summary>
internal sealed class LinkProbe
{
    private readonly VectorKernel _kernel = new();
    private ChannelState? _atStation;

    public LinkProspect Of(Uplink uplink, double[] powersMw, int station, int user)
    {
        // With no ground users declared, the kernel takes everybody's power as given.
        Uplink alone = uplink with
        {
            Channel = CopyStation(uplink.Channel, station),
            GroundStations = [],
            Access = new SharedBand(),
            SteadyGroundPowersMw = null,
        };
        _kernel.Load(alone);
        _kernel.Factor(powersMw);
        return Of(_kernel, alone, powersMw, station: 0, user);
    }

    /// <summary>A link's prospect from a kernel that is factored for these powers. Only for a shared band.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static LinkProspect Of(VectorKernel kernel, Uplink uplink, double[] powersMw, int station, int user)
    {
        ChannelState channel = uplink.Channel;
        double sinr = kernel.Sinr(station, user);
        var beam = new Complex[channel.AntennaCount];
        kernel.Beam(station, user, beam);
        var throughBeam = new double[channel.UserCount];
        var mostCosts = new double[channel.UserCount];
        double totalMw = 0;
        for (int other = 0; other < channel.UserCount; other++)
        {
            totalMw += powersMw[other] * channel.Gain(station, other);
        }

        // No beam meets less than the noise and the error's least eigenvalue, which bounds each user's own SINR.
        double leastDisturbanceMw = uplink.NoiseMw + (totalMw * uplink.Error.LeastEigenvalue);
        for (int other = 0; other < channel.UserCount; other++)
        {
            double receivedMw = powersMw[other] * channel.Gain(station, other);
            ReadOnlySpan<Complex> estimate = channel.Estimate(station, other);
            throughBeam[other] = receivedMw * ComplexSpans.ProjectedPower(beam, estimate);
            double mostSinr = receivedMw * ComplexSpans.SquaredNorm(estimate) / leastDisturbanceMw;
            mostCosts[other] = other == user ? 0 : throughBeam[other] * (1 + mostSinr);
        }

        // Only those who might cost more than the worst so far are solved for.
        (int? worst, double worstCost) = (null, 0);
        for (int other = IndexOfMost(mostCosts); mostCosts[other] > worstCost; other = IndexOfMost(mostCosts))
        {
            mostCosts[other] = 0;
            double cost = throughBeam[other] * (1 + kernel.Sinr(station, other));
            if (cost > worstCost)
            {
                (worst, worstCost) = (other, cost);
            }
        }

        if (worst is null)
        {
            return new LinkProspect(sinr, null, sinr);
        }

        // The Sherman–Morrison formula, on the signal's share s = SINR / (1 + SINR).
        double share = sinr / (1 + sinr);
        double shareWithout = share + (share * share * worstCost / throughBeam[user]);
        return new LinkProspect(sinr, worst, shareWithout / Math.Max(double.Epsilon, 1 - shareWithout));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int IndexOfMost(double[] values)
    {
        int most = 0;
        for (int index = 1; index < values.Length; index++)
        {
            most = values[index] > values[most] ? index : most;
        }

        return most;
    }

    private ChannelState CopyStation(ChannelState whole, int station)
    {
        int antennas = whole.AntennaCounts[station];
        AntennaModes? modes = whole.Modes?[station];
        if (_atStation?.AntennaCount != antennas || _atStation.UserCount != whole.UserCount || _atStation.Modes?[0] != modes)
        {
            _atStation = new ChannelState([antennas], whole.UserCount, modes is null ? null : [modes]);
        }

        for (int user = 0; user < whole.UserCount; user++)
        {
            _atStation.Gains(user)[0] = whole.Gains(user)[station];
            _atStation.StaleVariances(user)[0] = whole.StaleVariances(user)[station];
            whole.ModeErrors(station, user).CopyTo(_atStation.ModeErrors(0, user));
            whole.Estimate(station, user)[..antennas].CopyTo(_atStation.Estimate(0, user));
        }

        return _atStation;
    }
}
