using System.Numerics;
using MobilitySim.Radio.Vectors;

namespace MobilitySim.Radio.Kernel;

/// <summary>
/// A kernel for one shape of problem, in the vectors that suit it. <see cref="ForecastKernel"/> says what its members do.
/// </summary>
internal abstract class LaneKernel
{
    /// <summary>Up to here a vector of doubles holds all stations, and they are too close for many links to be faint.</summary>
    public const int MostStationsOfSmallNetwork = 8;

    /// <summary>Whether it is for access rules under which a station has one covariance for all its users.</summary>
    protected virtual bool AllHearAll => false;

    /// <summary>The one given if it fits this shape, and otherwise a new one.</summary>
    public static LaneKernel For(Uplink uplink, bool takesDraws, Precision allowed, LaneKernel? present)
    {
        Precision precision = PrecisionFor(uplink, allowed);
        if (present?.AllHearAll == uplink.Access.AllHearAll && present.Fits(uplink, precision))
        {
            return present;
        }

        if (
            uplink.Access.OfUavs
            != new Audience(uplink.Access.OfUavs.OwnGroundUsers, uplink.Access.Cells is null ? 1 : 0, OtherCells: 1)
        )
        {
            throw new NotSupportedException(
                "The kernels take other cells to hear a UAV on all its blocks, and its own cell's UAVs too unless they divide them."
            );
        }

        if (!uplink.Access.AllHearAll)
        {
            return takesDraws ? new BatchedKernel() : ForCarrier(uplink, drawCount: 1);
        }

        // Forecasts always take the wide vectors. Otherwise the first forecast's size would decide the rounding of later ones.
        int receiverCount = takesDraws ? int.MaxValue : uplink.Channel.StationCount;
        return precision switch
        {
            Precision.Single when Lanes.PayToWiden<float>(receiverCount) => new NarrowBandKernel<WideLanes<float>>(uplink),
            Precision.Single => new NarrowBandKernel<UsualLanes<float>>(uplink),
            _ when Lanes.PayToWiden<double>(receiverCount) => new NarrowBandKernel<WideLanes<double>>(uplink),
            _ => new NarrowBandKernel<UsualLanes<double>>(uplink),
        };
    }

    /// <summary>Floats only for a large shared band: a carrier's rate curve has a step, which rounding must not cross.</summary>
    public static Precision PrecisionFor(Uplink uplink, Precision allowed) =>
        allowed == Precision.Single
        && uplink.Access.AllHearAll
        && uplink.Channel.StationCount > MostStationsOfSmallNetwork
        && SignalShare.HoldsInSingle(uplink.Error, uplink.Channel.AntennaCount)
            ? Precision.Single
            : Precision.Double;

    public abstract void Load(ReadOnlySpan<Uplink> draws);

    public virtual void ExpectAtLeast(ReadOnlySpan<double> uavPowersMw) { }

    /// <summary>With no association, every UAV counts as being in another cell.</summary>
    public virtual void Factor(ReadOnlySpan<double> uavPowersMw) => Receive(uavPowersMw, association: []);

    public abstract double[] Receive(ReadOnlySpan<double> uavPowersMw, ReadOnlySpan<int> association);

    public abstract double Sinr(int draw, int station, int user);

    /// <summary>The UAVs' blocks in a draw, as they were last received. Null without a scheduler.</summary>
    public virtual CellShares? Shares(int draw) => null;

    /// <summary>A link's MMSE beam in the first draw.</summary>
    public abstract void Beam(int station, int user, Span<Complex> beam);

    public abstract void Blame(double[] worths, Span<double> throughGround, Span<double> throughUavs);

    public abstract bool Fits(Uplink uplink, Precision precision);

    protected static LaneKernel ForCarrier(Uplink shape, int drawCount) =>
        Lanes.PayToWiden<double>(shape.GroundCount * drawCount)
            ? ForCarrier<WideLanes<double>>(shape, drawCount)
            : ForCarrier<UsualLanes<double>>(shape, drawCount);

    /// <summary>Whether a carrier's kernel that was laid out for one problem has the lanes and columns for another.</summary>
    protected static bool HasCarrierShape(Uplink uplink, Uplink laidOut, int mostUavs) =>
        uplink.UavCount <= mostUavs
        && uplink.GroundStations.SequenceEqual(laidOut.GroundStations)
        && uplink.Channel.AntennaCounts.SequenceEqual(laidOut.Channel.AntennaCounts);

    private static LaneKernel ForCarrier<TLanes>(Uplink shape, int drawCount)
        where TLanes : unmanaged, ILanes<TLanes> =>
        shape.Access.Cells is CellBudget budget
            ? new ScheduledKernel<TLanes>(shape, budget, drawCount)
            : new CarrierKernel<TLanes>(shape, drawCount);
}
