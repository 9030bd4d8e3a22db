using System.Numerics;
using System.Runtime.CompilerServices;
using MobilitySim.Radio.Kernel;

namespace MobilitySim.Radio.Beams;

/// <summary>What the best beam would make of a link.</summary>
/// <param name="Sinr">With everybody transmitting.</param>
/// <param name="WorstInterferer">The user whose absence would help most; null if there is no other.</param>
/// <param name="SinrWithoutIt">With that user's signal gone and the beam designed anew. Its estimation error stays.</param>
internal readonly record struct LinkProspect(double Sinr, int? WorstInterferer, double SinrWithoutIt);

/// <summary>
/// Asks what one link could be. An MMSE beam gives up signal to avoid an interferer, so the power that leaks through it
/// understates what that interferer costs. Only the link's own station is factored, so the size of the network matters little.
/// </summary>
internal sealed class LinkProbe
{
    private readonly VectorKernel _kernel = new();
    private ChannelState? _atStation;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public LinkProspect Of(Uplink uplink, double[] powersMw, int station, int user)
    {
        ChannelState channel = CopyStation(uplink.Channel, station);

        // With no ground users declared, the kernel takes everybody's power as given.
        _kernel.Load(uplink with { Channel = channel, GroundStations = [], Carrier = null, SteadyGroundPowersMw = null });
        _kernel.Factor(powersMw);
        double sinr = _kernel.Sinr(0, user);
        var beam = new Complex[channel.AntennaCount];
        _kernel.Beam(0, user, beam);
        double ThroughBeam(int sender) =>
            powersMw[sender] * channel.Gains(sender)[0] * ComplexSpans.ProjectedPower(beam, channel.Estimate(0, sender));

        (int? worst, double worstCost) = (null, 0);
        for (int other = 0; other < channel.UserCount; other++)
        {
            double cost = other == user ? 0 : ThroughBeam(other) * (1 + _kernel.Sinr(0, other));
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
        double shareWithout = share + (share * share * worstCost / ThroughBeam(user));
        return new LinkProspect(sinr, worst, shareWithout / Math.Max(double.Epsilon, 1 - shareWithout));
    }

    private ChannelState CopyStation(ChannelState whole, int station)
    {
        int antennas = whole.AntennaCounts[station];
        if (_atStation?.AntennaCount != antennas || _atStation.UserCount != whole.UserCount)
        {
            _atStation = new ChannelState(stationCount: 1, antennas, whole.UserCount);
        }

        for (int user = 0; user < whole.UserCount; user++)
        {
            _atStation.Gains(user)[0] = whole.Gains(user)[station];
            _atStation.StaleVariances(user)[0] = whole.StaleVariances(user)[station];
            whole.Estimate(station, user)[..antennas].CopyTo(_atStation.Estimate(0, user));
        }

        return _atStation;
    }
}
