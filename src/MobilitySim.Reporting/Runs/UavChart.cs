using MobilitySim.Radio;
using MobilitySim.Radio.Maps;
using MobilitySim.Simulation.Scoring;

namespace MobilitySim.Reporting.Runs;

/// <summary>What the report draws of one UAV.</summary>
internal sealed class UavChart(int mostBuckets, TimeSpan tick, RadioMap? map)
{
    private readonly Series _eastM = new(mostBuckets, tick);
    private readonly Series _northM = new(mostBuckets, tick);
    private readonly Series _heightM = new(mostBuckets, tick);
    private readonly Series _speedMps = new(mostBuckets, tick);
    private readonly Series _powerDbm = new(mostBuckets, tick);
    private readonly Series _station = new(mostBuckets, tick);
    private readonly Series _downlinkSinrDb = new(mostBuckets, tick);
    private readonly Series? _offMap = map is null ? null : new(mostBuckets, tick);
    private (long TickIndex, Position Place)? _previous;
    private double _rateSum;
    private double _powerSumDbm;
    private double _lowestRate = double.MaxValue;
    private long _handovers;
    private long _silentTicks;
    private long _ticksUnderNeed;

    public Series Rate { get; } = new(mostBuckets, tick);

    public long Ticks { get; private set; }

    public double MeanShownRate => _rateSum / Ticks;

    public void Add(long tickIndex, UavResult uav)
    {
        Position place = uav.Position;
        double powerDbm = Decibels.FromLinear(uav.TransmitPowerMw);
        Rate.Add(tickIndex, uav.ShownRate);
        _eastM.Add(tickIndex, place.X);
        _northM.Add(tickIndex, place.Y);
        _heightM.Add(tickIndex, place.Z);
        _powerDbm.Add(tickIndex, powerDbm);
        _station.Add(tickIndex, uav.Station);
        _downlinkSinrDb.Add(tickIndex, uav.Downlink?.SinrDb);
        _offMap?.Add(tickIndex, map?.Covers(place) == true ? 0 : 1);
        if (_previous is var (earlierTick, from) && earlierTick == tickIndex - 1)
        {
            double stepM = double.Hypot(double.Hypot(place.X - from.X, place.Y - from.Y), place.Z - from.Z);
            _speedMps.Add(earlierTick, stepM / tick.TotalSeconds);
        }

        _previous = (tickIndex, place);
        Ticks++;
        _handovers += uav.Handovers.Count;
        _lowestRate = Math.Min(_lowestRate, uav.ShownRate);
        _rateSum += uav.ShownRate;
        _powerSumDbm += uav.IsSilent ? 0 : powerDbm;
        _silentTicks += uav.IsSilent ? 1 : 0;
        _ticksUnderNeed += uav.Shortfall is null ? 0 : 1;
    }

    /// <summary>Only for a UAV that has flown.</summary>
    public object ToPage(int index, string name) =>
        new
        {
            Index = index,
            Name = name,
            FlownS = TimeSpan.FromTicks(Ticks * tick.Ticks).TotalSeconds,
            MeanRate = MeanShownRate,
            LowestRate = _lowestRate,
            MeanPowerDbm = double.IsFinite(_powerSumDbm) && Ticks > _silentTicks
                ? _powerSumDbm / (Ticks - _silentTicks)
                : (double?)null,
            NeedMet = 1 - ((double)_ticksUnderNeed / Ticks),
            Handovers = _handovers,
            Rate = Rate.MeansWithRange(3),
            EastM = _eastM.Samples(1),
            NorthM = _northM.Samples(1),
            HeightM = _heightM.Means(1),
            SpeedMps = _speedMps.Means(1),
            PowerDbm = _powerDbm.Means(1),
            OffMap = _offMap?.Samples(0),
            Station = _station.Samples(0),
            DownlinkSinrDb = _downlinkSinrDb.MeansWithRange(1),
        };
}
