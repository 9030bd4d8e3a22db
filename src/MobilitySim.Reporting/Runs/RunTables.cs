using MobilitySim.Radio;
using MobilitySim.Reporting.Files;
using MobilitySim.Scenarios;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Exchange;
using MobilitySim.Simulation.Scoring;

namespace MobilitySim.Reporting.Runs;

/// <summary>The rows of <c>timeline.csv</c>, <c>network.csv</c> and <c>updates.csv</c>.</summary>
internal sealed class RunTables(Scenario scenario, RowStamps stamps, ResultFolder folder, TableSet tables)
{
    public const string Timeline = "timeline.csv",
        Network = "network.csv",
        Updates = "updates.csv";

    private static readonly byte[][] CauseNames = [.. SettingNode.Choices(typeof(LimitCause)).Select(CsvBuffer.EncodeText)];

    private readonly TimelineTable _timeline = new(scenario, stamps, folder.Open(Timeline), tables);
    private readonly RateUnit _unit = scenario.Settings.Unit();
    private readonly bool _hasUtc = stamps.HasSharedUtc;

    private readonly CsvBuffer _network = tables.Add(
        folder.Open(Network),
        [
            "time_s",
            "min_uav_rate_bps_hz",
            "min_ground_sinr_db",
            "ground_target_met",
            "ground_users_missed",
            "ground_users_missed_silent",
            "ground_harm_so_far",
            "ground_budget",
            "control_link_binds",
            "weakest_uav",
            "limit",
            "interferer",
            "nearest_min_uav_rate_bps_hz",
            "nearest_ground_users_missed",
            "nearest_ground_users_missed_silent",
            .. stamps.HasSharedUtc ? ["utc"] : Array.Empty<string>(),
            .. scenario.HasPlan ? Array.Empty<string>() : ["uavs_lost"],
            .. scenario.Settings.Unit().IsSpectral ? Array.Empty<string>() : ["min_uav_rate_kbps", "nearest_min_uav_rate_kbps"],
            .. MarksStalls(scenario) ? ["stalled"] : Array.Empty<string>(),
        ]
    );

    private readonly CsvBuffer _updates = tables.Add(
        folder.Open(Updates),
        "time_s",
        "cause",
        "feasible",
        "promised_rate_bps_hz",
        "handovers",
        "solve_time_us",
        "effective_time_s",
        "proven_optimal",
        "passes",
        "cut_short",
        "merged_triggers"
    );

    // An update's row waits until its decision takes effect, because only then are its handovers known.
    private readonly Queue<Update> _waiting = new();
    private GroundTally _ground;

    public void Add(TickResult result)
    {
        TimeSpan time = result.Tick.Time;
        _ground += result.Ground.Tally;
        _timeline.Add(result, _ground.Harm);
        _network
            .Seconds(time)
            .Number(result.MinUavRateBpsHz, 7)
            .Number(result.Ground.MinSinr is double sinr ? Decibels.FromLinear(sinr) : null, 6)
            .Flag(result.Ground.TargetMet)
            .Integer(result.Ground.Tally.Missed)
            .Integer(result.Ground.Tally.MissedInSilence)
            .Number(_ground.Harm, 7)
            .Exact(result.Power?.Budget)
            .Flag(result.Power?.IsAtFloor == true);
        AddWeakestLink(result);
        _network
            .Number(result.Nearest?.MinUavRateBpsHz, 7)
            .Number(result.Nearest?.Ground.Missed, 0)
            .Number(result.Nearest?.Ground.MissedInSilence, 0);
        if (_hasUtc)
        {
            _network.Utc(stamps.Utc(time));
        }

        if (!scenario.HasPlan)
        {
            _network.Integer(result.Lost.Length);
        }

        if (!_unit.IsSpectral)
        {
            _network.Number(result.MinUavKbps, 4).Number(_unit.Kbps * result.Nearest?.MinShownRate, 4);
        }

        if (MarksStalls(scenario))
        {
            _network.Flag(result.IsStalled);
        }

        _network.EndRow();
    }

    public void Add(UpdateDecided decided) => _waiting.Enqueue(decided.Update);

    public void Add(DecisionInForce arrival)
    {
        // One that was decided in the part before has its row there.
        if (arrival.DecidedAt >= TimeSpan.Zero)
        {
            AddUpdate(_waiting.Dequeue(), arrival.HandoverCount, arrival.Time);
        }
    }

    /// <summary>Adds the updates that the run ended too soon to apply.</summary>
    public void Finish()
    {
        while (_waiting.TryDequeue(out Update? update))
        {
            AddUpdate(update, handovers: 0, effectiveTime: null);
        }
    }

    private static bool MarksStalls(Scenario scenario) => !scenario.HasPlan && scenario.Flights.Journal?.KnowsStalls != false;

    private void AddWeakestLink(TickResult result)
    {
        _network.Encoded(result.WeakestIndex is int weakest ? _timeline.NameOf(result.Uavs[weakest].Uav) : []);
        _network.Encoded(result.Limit is LinkLimit limit ? CauseNames[(int)limit.Cause] : []);
        if (result.Limit is { Cause: LimitCause.Uav, Interferer: int uav })
        {
            _network.Encoded(_timeline.NameOf(uav));
        }
        else
        {
            _network.Number(result.Limit?.Interferer, 0);
        }
    }

    private void AddUpdate(Update update, int handovers, TimeSpan? effectiveTime) =>
        _updates
            .Seconds(update.Time)
            .Text(SettingNode.Spell(update.Cause))
            .Flag(update.Solution.Feasible)
            .Number(update.Solution.MinUavRateBpsHz, 7)
            .Integer(handovers)
            .Number(update.Decision.SolveTime.TotalMicroseconds, 1)
            .Seconds(effectiveTime)
            .Flag(update.Solution.ProvenOptimal)
            .Integer(update.Solution.Passes)
            .Flag(update.Solution.CutShort)
            .Integer(update.MergedTriggers)
            .EndRow();
}
