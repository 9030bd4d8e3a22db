using System.Numerics;
using MobilitySim.Radio.Vectors;

namespace MobilitySim.Radio.Kernel;

/// <summary>
/// A kernel for one shape of problem, in the vectors that suit it. <see cref="ForecastKernel"/> says what its members do.
/// </summary>
internal abstract class LaneKernel
{
    // Up to here a vector of doubles holds all stations, so floats would save nothing.
    private const int MostStationsInDouble = 8;

    /// <summary>The one given if it fits these draws, and otherwise a new one.</summary>
    public static LaneKernel For(Uplink uplink, int drawCount, Precision allowed, LaneKernel? present)
    {
        Precision precision = PrecisionFor(uplink, allowed);
        if (present?.Fits(uplink, drawCount, precision) == true)
        {
            return present;
        }

        if (uplink.Carrier is not null && drawCount > 1)
        {
            return new DrawByDrawKernel();
        }

        if (uplink.Carrier is not null)
        {
            return Lanes.PayToWiden<double>(uplink.GroundCount)
                ? new CarrierKernel<WideLanes<double>>(uplink)
                : new CarrierKernel<UsualLanes<double>>(uplink);
        }

        int receiverCount = uplink.Channel.StationCount * drawCount;
        return precision switch
        {
            Precision.Single when Lanes.PayToWiden<float>(receiverCount) => new NarrowBandKernel<WideLanes<float>>(uplink),
            Precision.Single => new NarrowBandKernel<UsualLanes<float>>(uplink),
            _ when Lanes.PayToWiden<double>(receiverCount) => new NarrowBandKernel<WideLanes<double>>(uplink),
            _ => new NarrowBandKernel<UsualLanes<double>>(uplink),
        };
    }

    /// <summary>It does not depend on the processor. A carrier's rate curve has a step, which rounding must not cross.</summary>
    public static Precision PrecisionFor(Uplink uplink, Precision allowed) =>
        allowed == Precision.Single
        && uplink.Carrier is null
        && uplink.Channel.StationCount > MostStationsInDouble
        && SignalShare.HoldsInSingle(uplink.Error, uplink.Channel.AntennaCount)
            ? Precision.Single
            : Precision.Double;

    public abstract void Load(ReadOnlySpan<Uplink> draws);

    public virtual void ExpectAtLeast(ReadOnlySpan<double> uavPowersMw) { }

    /// <summary>With no association, ground users on a carrier hear every UAV.</summary>
    public virtual void Factor(ReadOnlySpan<double> uavPowersMw) => Receive(uavPowersMw, association: []);

    public abstract double[] Receive(ReadOnlySpan<double> uavPowersMw, ReadOnlySpan<int> association);

    public abstract double Sinr(int draw, int station, int user);

    /// <summary>In the first draw.</summary>
    public abstract void Beam(int station, int user, Span<Complex> beam);

    public abstract void Blame(double[] worths, Span<double> throughGround, Span<double> throughUavs);

    public abstract bool Fits(Uplink uplink, int drawCount, Precision precision);
}
