using MobilitySim.Radio;
using MobilitySim.Scenarios.Maps;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Exchange;

namespace MobilitySim.Simulation.Scoring;

/// <summary>Running totals over a run's ticks.</summary>
internal sealed class RunStatistics(ScenarioSettings scenario, StoredMap? map = null)
{
    private readonly SimulationSettings _settings = scenario.Simulation;
    private readonly double? _needKbps = scenario.NeedKbps();
    private readonly CarrierTotals? _carrier = scenario.HasCarrier() ? new() : null;
    private readonly MapCoverage? _coverage = map is null ? null : new(map);
    private readonly GroundCost _cost = new();
    private readonly NeedSpells _spells = new(scenario.NeedKbps());
    private readonly Dictionary<int, (long Ticks, long TicksAtNeed)> _needByUav = [];
    private long _ticks;
    private long _groundViolations;
    private long _updates;
    private long _infeasibleUpdates;
    private long _cutShortUpdates;
    private long _handovers;
    private long _pingPongs;
    private long _outages;
    private long _ticksAtNeed;
    private long _mergedTriggers;
    private long _outageRun;
    private long _longestOutageRun;
    private long _ticksAtFloor;
    private double? _budgetSum;
    private double? _pilotShareSum;
    private double _groundRateSumBpsHz;
    private long _uavTicks;
    private double _powerSumDbm;
    private double _powerProduct = 1;
    private double _mostPowerMw;
    private TimeSpan _solveTime;

    /// <summary>The least UAV rate, over the ticks on which a UAV flies.</summary>
    public RateHistogram MinRates { get; } = new();

    public RateHistogram MinShownRates => _carrier?.MinRatesMbps ?? MinRates;

    public GroundTally Ground { get; private set; }

    public GroundCost Cost => _cost;

    public long Ticks => _ticks;

    public long Handovers => _handovers;

    /// <summary>Null without a standard.</summary>
    public long? Failures => _carrier?.Failures;

    /// <summary>Null without a need.</summary>
    public double? NeedMetFraction => _needKbps is null || MinRates.Count == 0 ? null : (double)_ticksAtNeed / MinRates.Count;

    public void Add(TickResult result)
    {
        _ticks++;
        _groundViolations += result.Ground.TargetMet ? 0 : 1;
        Ground += result.Ground.Tally;
        _groundRateSumBpsHz += result.Ground.RatesBpsHz.WithUavs;
        _pilotShareSum = result.PilotShare + (_pilotShareSum ?? 0);
        _cost.Add(result);
        _carrier?.Add(result);
        _coverage?.Add(result);
        if (result.Power is PowerState power)
        {
            _budgetSum = (_budgetSum ?? 0) + power.Budget;
            _ticksAtFloor += power.IsAtFloor ? 1 : 0;
        }

        foreach (ref readonly UavResult uav in result.Uavs.AsSpan())
        {
            _handovers += uav.Handovers.Count;
            _pingPongs += uav.Handovers.PingPongs;
            AddNeed(result.Tick.Index, in uav);
            if (!uav.IsSilent)
            {
                AddPower(uav.TransmitPowerMw);
            }
        }

        if (result.MinUavRateBpsHz is double rate)
        {
            MinRates.Add(rate);
        }

        double? leastKbps = result.MinUavKbps;
        bool isOutage = leastKbps < _settings.OutageKbps;
        _ticksAtNeed += leastKbps >= _needKbps ? 1 : 0;
        _outages += isOutage ? 1 : 0;
        _outageRun = isOutage ? _outageRun + 1 : 0;
        _longestOutageRun = Math.Max(_longestOutageRun, _outageRun);
        foreach (Update update in result.Made)
        {
            _updates++;
            _infeasibleUpdates += update.Solution.Feasible ? 0 : 1;
            _cutShortUpdates += update.Solution.CutShort ? 1 : 0;
            _mergedTriggers += update.MergedTriggers;
            _solveTime += update.Decision.SolveTime;
        }
    }

    public RunSummary Summarise(bool complete, TimeSpan wallTime)
    {
        RunSummary summary = OnAnyBand(complete, wallTime);
        summary = _coverage?.AddTo(summary) ?? summary;
        return _carrier?.AddTo(summary) ?? summary;
    }

    private RunSummary OnAnyBand(bool complete, TimeSpan wallTime) =>
        new()
        {
            Complete = complete,
            Ticks = _ticks,
            Updates = _updates,
            Handovers = _handovers,
            MeanMinUavRate = MinRates.Mean,
            P05MinUavRate = MinRates.Quantile(0.05),
            GroundViolationFraction = _ticks == 0 ? null : (double)_groundViolations / _ticks,
            SimulatedSeconds = Seconds(_ticks),
            WallSeconds = wallTime.TotalSeconds,
            PingPongs = _pingPongs,
            OutageFraction = MinRates.Count == 0 ? null : (double)_outages / MinRates.Count,
            OutageKbps = _settings.OutageKbps,
            NeedKbps = _needKbps,
            NeedMetFraction = NeedMetFraction,
            WorstUavNeedMetFraction = _needByUav.Values.Min(uav => (double?)uav.TicksAtNeed / uav.Ticks),
            LongestUnderNeedS = _spells.LongestTicks is long spellTicks ? Seconds(spellTicks) : null,
            LongestOutageS = Seconds(_longestOutageRun),
            PilotShare = _pilotShareSum is double shares ? Math.Round(shares / _ticks, 10) : null,
            MeanGroundRate = Ground.UserTicks == 0 ? null : _groundRateSumBpsHz / Ground.UserTicks,
            GroundUserTicks = Ground.UserTicks,
            GroundUserMissFraction = Ground.MissShare,
            GroundFloorFraction = Ground.FloorShare,
            GroundHarmInFlight = _cost.Harm,
            GroundRateLoss = _cost.RateLoss,
            WorstGroundHarm = _cost.WorstHarm,
            GroundBudget = _budgetSum is double sum ? Math.Round(sum / _ticks, 10) : null,
            ControlLinkBindsFraction = _budgetSum is null ? null : (double)_ticksAtFloor / _ticks,
            MeanTxPowerDbm = _uavTicks == 0 ? null : (_powerSumDbm + Decibels.FromLinear(_powerProduct)) / _uavTicks,
            MaxTxPowerDbm = _uavTicks == 0 ? null : Decibels.FromLinear(_mostPowerMw),
            InterruptionS = scenario.Handover.Interruption.Value.TotalSeconds,
            InfeasibleUpdates = _infeasibleUpdates,
            CutShortUpdates = _cutShortUpdates,
            MergedTriggers = _mergedTriggers,
            SolveSeconds = _solveTime.TotalSeconds,
            BandwidthKHz = scenario.GrantKHz(),
        };

    private void AddNeed(long tickIndex, in UavResult uav)
    {
        if (_needKbps is null)
        {
            return;
        }

        bool isMet = _spells.Add(tickIndex, in uav) == 0;
        (long ticks, long ticksAtNeed) = _needByUav.GetValueOrDefault(uav.Uav);
        _needByUav[uav.Uav] = (ticks + 1, ticksAtNeed + (isMet ? 1 : 0));
    }

    /// <summary>Adds a power to the mean in dBm. Powers are multiplied up, so that a log is needed only now and then.</summary>
    private void AddPower(double powerMw)
    {
        _uavTicks++;
        _mostPowerMw = double.MaxNative(_mostPowerMw, powerMw);
        _powerProduct *= powerMw;
        if (_powerProduct is < 1e-200 or > 1e200)
        {
            (_powerSumDbm, _powerProduct) = (_powerSumDbm + Decibels.FromLinear(_powerProduct), 1);
        }
    }

    private double Seconds(long ticks) => TimeSpan.FromTicks(ticks * _settings.Tick.Value.Ticks).TotalSeconds;
}
