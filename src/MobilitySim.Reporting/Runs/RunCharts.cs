using MobilitySim.Radio;
using MobilitySim.Scenarios;
using MobilitySim.Scenarios.Events;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Exchange;
using MobilitySim.Simulation.Scoring;

namespace MobilitySim.Reporting.Runs;

/// <summary>What the report draws, gathered in memory that does not grow with the run. Rates are as they are shown.</summary>
internal sealed class RunCharts
{
    // These keep every tick of a 100-minute flight, and the page of any run under 10 MB.
    private const int MostBuckets = 61_000,
        MostFleetBuckets = 61_000,
        FewestUavBuckets = 16,
        FewestCellBuckets = 200,
        MostSlowBuckets = 4000;

    private readonly double _groundTarget;
    private readonly ChangeLog _changes = new();
    private readonly NearestTotals _nearest;
    private GroundTally _ground;

    public RunCharts(Scenario scenario)
    {
        Series Fine() => new(MostBuckets, scenario.Tick);
        Series Slow() => new(MostSlowBuckets, scenario.Tick);

        _groundTarget = scenario.Settings.Radio.GroundSinrTarget;
        (MinRate, NearestRate, GroundMarginDb) = (Fine(), Fine(), Slow());
        (Updates, InfeasibleUpdates, Handovers) = (Fine(), Fine(), Fine());
        (Harm, NearestHarm, Floor, Budget) = (Slow(), Slow(), Slow(), Slow());
        Stretches = new StretchFinder(scenario.Tick);
        Trouble = new TroubleLog(scenario);
        RateUnit unit = scenario.Settings.Unit();
        (AllRates, _nearest) = (new RateHistogram(unit.Step), new NearestTotals(unit));
        Dropouts = scenario.HasPlan ? null : new DropoutLog(scenario.Tick);
        int sharers = scenario.HasPlan ? scenario.FleetSize : scenario.MostFlying;
        int uavBuckets = Math.Max(FewestUavBuckets, MostFleetBuckets / sharers);
        Uavs =
        [
            .. Enumerable
                .Range(0, scenario.FleetSize)
                .Select(_ => new UavChart(uavBuckets, scenario.Tick, scenario.Flights.Map?.Map)),
        ];
        int cellBuckets = Math.Clamp(MostFleetBuckets / scenario.Network.Stations.Length, FewestCellBuckets, MostSlowBuckets);
        Cells = scenario.Band.Access.Cells is CellBudget budget ? new CellLoads(budget, cellBuckets, scenario.Tick) : null;
    }

    public Series MinRate { get; }

    public Series NearestRate { get; }

    /// <summary>The worst ground user's SINR over the target.</summary>
    public Series GroundMarginDb { get; }

    public Series Updates { get; }

    public Series InfeasibleUpdates { get; }

    public Series Handovers { get; }

    /// <summary>This and the next three are in percent, and all but the budget are over the run so far.</summary>
    public Series Harm { get; }

    public Series NearestHarm { get; }

    public Series Floor { get; }

    public Series Budget { get; }

    public RateHistogram AllRates { get; }

    public RateHistogram NearestRates => _nearest.MinRates;

    public TroubleLog Trouble { get; }

    public StretchFinder Stretches { get; }

    /// <summary>Null for a flight that has a plan.</summary>
    public DropoutLog? Dropouts { get; }

    /// <summary>Null without a scheduler.</summary>
    public CellLoads? Cells { get; }

    public IReadOnlyList<SettingChange> Changes => _changes.Listed;

    public UavChart[] Uavs { get; }

    public void Add(TickResult result)
    {
        long tick = result.Tick.Index;
        MinRate.Add(tick, result.MinShownRate);
        Trouble.Add(result);
        Stretches.Add(result);
        Dropouts?.Add(result);
        Cells?.Add(result);
        AddGround(tick, result);
        AddEvents(tick, result);
        AddNearest(tick, result);
        foreach (UavResult uav in result.Uavs)
        {
            Uavs[uav.Uav].Add(tick, uav);
            AllRates.Add(uav.ShownRate);
        }
    }

    /// <summary>Marks those of the events that change a setting.</summary>
    public void AddChanges(TimeSpan time, LiveEvent[] events) => _changes.Add(time, events);

    /// <summary>Adds the figures of <c>nearest</c> and of dropouts, which only a run with files keeps.</summary>
    public RunSummary Complete(RunSummary summary) =>
        _nearest.Complete(summary) with
        {
            Dropouts = Dropouts?.Count,
            UnmeasuredS = Dropouts?.UnmeasuredS,
        };

    private void AddGround(long tick, TickResult result)
    {
        _ground += result.Ground.Tally;
        Harm.Add(tick, 100 * _ground.Harm);
        Floor.Add(tick, 100 * _ground.FloorShare);
        Budget.Add(tick, 100 * result.Power?.Budget);
        if (result.Ground.MinSinr is double sinr && _groundTarget > 0)
        {
            GroundMarginDb.Add(tick, Decibels.FromLinear(sinr / _groundTarget));
        }
    }

    private void AddEvents(long tick, TickResult result)
    {
        int infeasible = 0;
        foreach (Update update in result.Made)
        {
            infeasible += update.Solution.Feasible ? 0 : 1;
        }

        Updates.Add(tick, result.Made.Length);
        InfeasibleUpdates.Add(tick, infeasible);
        Handovers.Add(tick, result.Handovers);
        AddChanges(result.Tick.Time, result.Events);
    }

    private void AddNearest(long tick, TickResult result)
    {
        _nearest.Add(result);
        if (result.Nearest is BaselineResult nearest)
        {
            NearestHarm.Add(tick, 100 * _nearest.Harm);
            NearestRate.Add(tick, nearest.MinShownRate);
        }
    }
}
