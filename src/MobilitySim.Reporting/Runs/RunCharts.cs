using MobilitySim.Radio;
using MobilitySim.Scenarios;
using MobilitySim.Simulation.Exchange;
using MobilitySim.Simulation.Scoring;

namespace MobilitySim.Reporting.Runs;

/// <summary>What the report draws, gathered in memory that does not grow with the run.</summary>
internal sealed class RunCharts(Scenario scenario)
{
    private const int MostBuckets = 6000,
        MostFleetBuckets = 40_000,
        MostEvents = 3000;

    public Envelope MinRate { get; } = new(MostBuckets);

    public Envelope MinGroundSinrDb { get; } = new(MostBuckets);

    public RateHistogram AllRates { get; } = new();

    public Thinned<(TimeSpan Time, bool Feasible)> Updates { get; } = new(MostEvents);

    public Thinned<(TimeSpan Time, UavResult Uav)> Handovers { get; } = new(MostEvents);

    public UavChart[] Uavs { get; } =
    [
        .. Enumerable
            .Range(0, scenario.FleetSize)
            .Select(_ => new UavChart(
                Math.Min(MostBuckets, MostFleetBuckets / (scenario.HasPlan ? scenario.FleetSize : scenario.MostFlying))
            )),
    ];

    public void Add(TickResult result)
    {
        if (result.MinUavRateBpsHz is double rate)
        {
            MinRate.Add(result.Tick.Index, rate);
        }

        if (result.Ground.MinSinr is double sinr and > 0)
        {
            MinGroundSinrDb.Add(result.Tick.Index, Decibels.FromLinear(sinr));
        }

        foreach (Update update in result.Made)
        {
            Updates.Add((update.Time, update.Decision.Feasible));
        }

        foreach (UavResult uav in result.Uavs)
        {
            Uavs[uav.Uav].Add(result.Tick.Index, uav);
            AllRates.Add(uav.RateBpsHz);
            if (uav.HandedOver)
            {
                Handovers.Add((result.Tick.Time, uav));
            }
        }
    }
}

internal sealed class UavChart(int mostPoints)
{
    private double _rateSum;

    public Envelope Rate { get; } = new(mostPoints);

    public Thinned<(long TickIndex, Position Position, int Station, double RateBpsHz)> Path { get; } =
        new(Math.Max(20, mostPoints / 2));

    public long Ticks { get; private set; }

    public long Handovers { get; private set; }

    public double LowestRateBpsHz { get; private set; } = double.MaxValue;

    public double MeanRateBpsHz => _rateSum / Ticks;

    public void Add(long tickIndex, UavResult uav)
    {
        Rate.Add(tickIndex, uav.RateBpsHz);
        Path.Add((tickIndex, uav.Position, uav.Station, uav.RateBpsHz));
        Ticks++;
        Handovers += uav.Handovers.Count;
        LowestRateBpsHz = Math.Min(LowestRateBpsHz, uav.RateBpsHz);
        _rateSum += uav.RateBpsHz;
    }
}
