using MobilitySim.Radio;
using MobilitySim.Simulation.Scoring;

namespace MobilitySim.Reporting.Runs;

/// <summary>What the report draws of one UAV.</summary>
internal sealed class UavChart(int mostBuckets, TimeSpan tick)
{
    private readonly Series _eastM = new(mostBuckets, tick);
    private readonly Series _northM = new(mostBuckets, tick);
    private readonly Series _heightM = new(mostBuckets, tick);
    private readonly Series _speedMps = new(mostBuckets, tick);
    private readonly Series _powerDbm = new(mostBuckets, tick);
    private readonly Series _station = new(mostBuckets, tick);
    private (long TickIndex, Position Place)? _previous;
    private double _rateSum;
    private double _powerSumDbm;
    private double _lowestRateBpsHz = double.MaxValue;
    private long _handovers;

    public Series Rate { get; } = new(mostBuckets, tick);

    public long Ticks { get; private set; }

    public double MeanRateBpsHz => _rateSum / Ticks;

    public void Add(long tickIndex, UavResult uav)
    {
        Position place = uav.Position;
        double powerDbm = Decibels.FromLinear(uav.TransmitPowerMw);
        Rate.Add(tickIndex, uav.RateBpsHz);
        _eastM.Add(tickIndex, place.X);
        _northM.Add(tickIndex, place.Y);
        _heightM.Add(tickIndex, place.Z);
        _powerDbm.Add(tickIndex, powerDbm);
        _station.Add(tickIndex, uav.Station);
        if (_previous is var (earlierTick, from) && earlierTick == tickIndex - 1)
        {
            double stepM = double.Hypot(double.Hypot(place.X - from.X, place.Y - from.Y), place.Z - from.Z);
            _speedMps.Add(earlierTick, stepM / tick.TotalSeconds);
        }

        _previous = (tickIndex, place);
        Ticks++;
        _handovers += uav.Handovers.Count;
        _lowestRateBpsHz = Math.Min(_lowestRateBpsHz, uav.RateBpsHz);
        _rateSum += uav.RateBpsHz;
        _powerSumDbm += powerDbm;
    }

    /// <summary>Only for a UAV that has flown.</summary>
    public object ToPage(int index, string name) =>
        new
        {
            Index = index,
            Name = name,
            FlownS = TimeSpan.FromTicks(Ticks * tick.Ticks).TotalSeconds,
            MeanRate = MeanRateBpsHz,
            LowestRate = _lowestRateBpsHz,
            MeanPowerDbm = double.IsFinite(_powerSumDbm) ? _powerSumDbm / Ticks : (double?)null,
            Handovers = _handovers,
            Rate = Rate.MeansWithRange(3),
            EastM = _eastM.Samples(1),
            NorthM = _northM.Samples(1),
            HeightM = _heightM.Means(1),
            SpeedMps = _speedMps.Means(1),
            PowerDbm = _powerDbm.Means(1),
            Station = _station.Samples(0),
        };
}
