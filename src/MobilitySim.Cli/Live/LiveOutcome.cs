using MobilitySim.Reporting.Runs;
using MobilitySim.Scenarios;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Scoring;
using MobilitySim.Simulation.Time;

namespace MobilitySim.Cli.Live;

/// <summary>
/// How a live run went, as if all its parts were one. The parts' own summaries cannot give that, since old ones are removed
/// and a spell may span two. Only the pipeline's thread adds to it, and its memory does not grow with the run.
/// </summary>
/// <param name="scenario">The run as it was started.</param>
internal sealed class LiveOutcome(Scenario scenario)
{
    private const int MostChanges = 1000;

    private readonly RunStatistics _statistics = new(scenario.Settings, scenario.Flights.Map);
    private readonly TroubleLog _trouble = new(scenario);
    private readonly DropoutLog? _dropouts = scenario.HasPlan ? null : new(scenario.Tick);
    private readonly List<SettingChange> _changes = [];
    private readonly RateUnit _unit = scenario.Settings.Unit();
    private long _nearestTicks;
    private double _nearestSumBpsHz;
    private double _nearestShownSum;
    private LiveHarm? _harm;

    public Scenario Scenario => scenario;

    public int Parts { get; private set; }

    /// <summary>The first thousand.</summary>
    public IReadOnlyList<SettingChange> Changes => _changes;

    public void BeginPart() => Parts++;

    public void Add(TickResult result, LiveFrame frame)
    {
        TickResult inWhole = result with { Tick = new Tick(frame.Tick, scenario.TimeOf(frame.Tick)) };
        _statistics.Add(inWhole);
        _trouble.Add(inWhole);
        _dropouts?.Add(inWhole);
        _harm = frame.Harm;
        _changes.AddRange(frame.Changes.Take(MostChanges - _changes.Count).Select(text => new SettingChange(frame.TimeS, text)));
        if (result.Nearest is { MinUavRateBpsHz: double rateBpsHz, MinShownRate: double shownRate })
        {
            _nearestTicks++;
            _nearestSumBpsHz += rateBpsHz;
            _nearestShownSum += shownRate;
        }
    }

    public RunSummary Summarise(bool isComplete) =>
        _statistics.Summarise(isComplete, wallTime: TimeSpan.Zero) with
        {
            NearestMeanMinUavRate = _nearestTicks == 0 ? null : _nearestSumBpsHz / _nearestTicks,
            NearestMeanMinUavKbps = _nearestTicks == 0 || _unit.IsSpectral ? null : _unit.Kbps * _nearestShownSum / _nearestTicks,
            NearestGroundHarm = _harm?.NearestSoFar,
            NearestGroundHarmInFlight = _harm?.NearestInFlight,
            Dropouts = _dropouts?.Count,
            UnmeasuredS = _dropouts?.UnmeasuredS,
        };

    public string[] Opening(RunSummary summary) => RunVerdict.Opening(scenario, summary, _trouble);

    public string[] Verdict(RunSummary summary) => RunVerdict.Sentences(scenario, summary, _trouble);
}
