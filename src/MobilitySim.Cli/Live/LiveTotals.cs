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
    private readonly RunStatistics _statistics = new(scenario.Settings, scenario.Flights.Map);
    private readonly TroubleLog _trouble = new(scenario);
    private readonly DropoutLog? _dropouts = scenario.HasPlan ? null : new(scenario.Tick);
    private readonly LastHeard? _heard = scenario.HasPlan ? null : new();
    private readonly ChangeLog _changes = new();
    private readonly NearestTotals _nearest = new(scenario.Settings.Unit());

    public Scenario Scenario => scenario;

    /// <summary>Null until the first tick.</summary>
    public LiveFrame? Latest { get; private set; }

    public int Parts { get; private set; }

    public long Ticks => _statistics.Ticks;

    public long Handovers => _statistics.Handovers;

    public long Dropouts => _dropouts?.Count ?? 0;

    /// <summary>The first thousand.</summary>
    public IReadOnlyList<SettingChange> Changes => _changes.Listed;

    public void BeginPart() => Parts++;

    public LiveFrame Add(Scenario part, RowStamps stamps, TickResult result, TimeSpan lag)
    {
        TickResult inWhole = result with { Tick = new Tick(part.FirstTick + result.Tick.Index, part.Start + result.Tick.Time) };
        _statistics.Add(inWhole);
        _trouble.Add(inWhole);
        _dropouts?.Add(inWhole);
        _heard?.Add(inWhole.Tick.Time, result);
        _nearest.Add(result);
        _changes.Add(inWhole.Tick.Time, result.Events);
        return Latest = LiveFrame.Of(part, result, Harm(result), lag, uav => _heard?.AgeS(uav)) with
        {
            Utc = stamps.Utc(result.Tick.Time) is DateTime utc ? UtcStamp.Format(utc) : null,
            NeedMet = _statistics.NeedMetFraction,
            Failures = _statistics.Failures,
            Lost = _heard is null ? [] : Array.ConvertAll(result.Lost, uav => _heard.Lost(uav, part.UavNames[uav])),
            UnmeasuredS = _dropouts?.UnmeasuredS ?? 0,
        };
    }

    public RunSummary Summarise(bool isComplete) =>
        _nearest.Complete(_statistics.Summarise(isComplete, wallTime: TimeSpan.Zero)) with
        {
            Dropouts = _dropouts?.Count,
            UnmeasuredS = _dropouts?.UnmeasuredS,
        };

    public string[] Opening(RunSummary summary) => RunVerdict.Opening(scenario, summary, _trouble);

    public string[] Verdict(RunSummary summary) => RunVerdict.Sentences(scenario, summary, _trouble);

    private LiveHarm Harm(TickResult newest)
    {
        (GroundTally ground, GroundCost cost) = (_statistics.Ground, _statistics.Cost);
        return new LiveHarm(ground.Harm, ground.FloorShare, _nearest.Harm, newest.Power?.Budget, cost.RateLoss, cost.WorstHarm)
        {
            InFlight = cost.Harm,
            FloorInFlight = cost.FloorShare,
            NearestInFlight = _nearest.HarmInFlight,
        };
    }
}
