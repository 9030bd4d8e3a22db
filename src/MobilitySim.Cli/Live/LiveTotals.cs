using MobilitySim.Input;
using MobilitySim.Reporting.Runs;
using MobilitySim.Scenarios;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Scoring;
using MobilitySim.Simulation.Time;

namespace MobilitySim.Cli.Live;

/// <summary>
/// A live run so far, as if all its parts were one. The parts' own summaries cannot give that, since old ones are removed
/// and a spell may span two. Only the pipeline's thread adds to it, and its memory does not grow with the run.
/// </summary>
/// <param name="scenario">The run as it was started.</param>
internal sealed class LiveTotals(Scenario scenario)
{
    private const int MostChanges = 1000;

    private readonly RunStatistics _statistics = new(scenario.Settings, scenario.Flights.Map);
    private readonly TroubleLog _trouble = new(scenario);
    private readonly DropoutLog? _dropouts = scenario.HasPlan ? null : new(scenario.Tick);
    private readonly LastHeard? _heard = scenario.HasPlan ? null : new();
    private readonly List<SettingChange> _changes = [];
    private readonly RateUnit _unit = scenario.Settings.Unit();
    private GroundTally _nearestGround;
    private GroundTally _nearestGroundInFlight;
    private long _nearestTicks;
    private double _nearestSumBpsHz;
    private double _nearestShownSum;

    public Scenario Scenario => scenario;

    /// <summary>Null until the first tick.</summary>
    public LiveFrame? Latest { get; private set; }

    public int Parts { get; private set; }

    public long Ticks => _statistics.Ticks;

    public long Handovers => _statistics.Handovers;

    public long Dropouts => _dropouts?.Count ?? 0;

    /// <summary>The first thousand.</summary>
    public IReadOnlyList<SettingChange> Changes => _changes;

    public void BeginPart() => Parts++;

    public LiveFrame Add(Scenario part, RowStamps stamps, TickResult result, TimeSpan lag)
    {
        TickResult inWhole = result with { Tick = new Tick(part.FirstTick + result.Tick.Index, part.Start + result.Tick.Time) };
        _statistics.Add(inWhole);
        _trouble.Add(inWhole);
        _dropouts?.Add(inWhole);
        _heard?.Add(inWhole.Tick.Time, result);
        AddNearest(result);
        LiveFrame frame = LiveFrame.Of(part, result, Harm(result), lag, uav => _heard?.AgeS(uav)) with
        {
            Utc = stamps.Utc(result.Tick.Time) is DateTime utc ? UtcStamp.Format(utc) : null,
            NeedMet = _statistics.NeedMetFraction,
            Failures = _statistics.Failures,
            Lost = _heard is null ? [] : Array.ConvertAll(result.Lost, uav => _heard.Lost(uav, part.UavNames[uav])),
            UnmeasuredS = _dropouts?.UnmeasuredS ?? 0,
        };
        _changes.AddRange(frame.Changes.Take(MostChanges - _changes.Count).Select(text => new SettingChange(frame.TimeS, text)));
        return Latest = frame;
    }

    public RunSummary Summarise(bool isComplete) =>
        _statistics.Summarise(isComplete, wallTime: TimeSpan.Zero) with
        {
            NearestMeanMinUavRate = _nearestTicks == 0 ? null : _nearestSumBpsHz / _nearestTicks,
            NearestMeanMinUavKbps = _nearestTicks == 0 || _unit.IsSpectral ? null : _unit.Kbps * _nearestShownSum / _nearestTicks,
            NearestGroundHarm = _nearestGround.Harm,
            NearestGroundHarmInFlight = _nearestGroundInFlight.Harm,
            Dropouts = _dropouts?.Count,
            UnmeasuredS = _dropouts?.UnmeasuredS,
        };

    public string[] Opening(RunSummary summary) => RunVerdict.Opening(scenario, summary, _trouble);

    public string[] Verdict(RunSummary summary) => RunVerdict.Sentences(scenario, summary, _trouble);

    private void AddNearest(TickResult result)
    {
        GroundTally ground = result.Nearest?.Ground ?? default;
        _nearestGround += ground;
        _nearestGroundInFlight += result.Uavs.Length > 0 ? ground : default;
        if (result.Nearest is { MinUavRateBpsHz: double rateBpsHz, MinShownRate: double shownRate })
        {
            _nearestTicks++;
            _nearestSumBpsHz += rateBpsHz;
            _nearestShownSum += shownRate;
        }
    }

    private LiveHarm Harm(TickResult newest)
    {
        (GroundTally ground, GroundCost cost) = (_statistics.Ground, _statistics.Cost);
        return new LiveHarm(
            ground.Harm,
            ground.FloorShare,
            _nearestGround.Harm,
            newest.Power?.Budget,
            cost.RateLoss,
            cost.WorstHarm
        )
        {
            InFlight = cost.Harm,
            FloorInFlight = cost.FloorShare,
            NearestInFlight = _nearestGroundInFlight.Harm,
        };
    }
}
