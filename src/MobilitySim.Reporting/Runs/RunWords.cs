using MobilitySim.Input;
using MobilitySim.Optimization;
using MobilitySim.Radio.Pilots;
using MobilitySim.Scenarios;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Scoring;

namespace MobilitySim.Reporting.Runs;

internal sealed record Figure(string Label, string Value, string Detail);

/// <summary>A run in words, the same in the terminal and in the report.</summary>
internal static class RunWords
{
    public static string[] Describe(Scenario scenario)
    {
        ScenarioSettings settings = scenario.Settings;
        string latency = settings.Optimizer.Latency != default ? $" with {settings.Optimizer.Latency} latency" : "";
        latency += settings.Handover.Interruption != default ? $", {settings.Handover.Interruption} interruptions" : "";
        string heights =
            (settings.Heights.Control == HeightControl.Optimize ? "heights optimised, " : "") + Powers(settings.Power);
        return
        [
            DescribeWorld(scenario),
            $"{Decider(settings)} {When(settings)}{latency}, "
                + $"{heights}{SettingNode.Spell(settings.Beams.Design)} beams {Often(settings.Beams.Period, "at updates only")}, "
                + $"{SettingNode.Spell(settings.Radio.Fading)} fading, seed {settings.Simulation.Seed}",
            .. RealSites(scenario),
        ];
    }

    public static string[] DescribeSweep(Scenario scenario, IReadOnlyCollection<string> variedKeys)
    {
        ScenarioSettings settings = scenario.Settings;
        return
        [
            $"{DescribeWorld(scenario)}, {(scenario.Tick * scenario.TickCount).TotalSeconds:#,0.###} s, "
                + $"{SettingNode.Spell(settings.Radio.Fading)} fading"
                + (variedKeys.Count == 0 ? "" : $"; at the first value of {Wording.Series(variedKeys)}"),
            $"latency {settings.Optimizer.Latency}, handover interruption {settings.Handover.Interruption}, "
                + $"outage under {settings.Simulation.OutageKbps} kbit/s"
                + (settings.Power.IsPlanned() ? $", ground budget {settings.Power.GroundBudget}" : ""),
            Powers(settings.Power)
                + (
                    settings.Optimizer.Phase == ClockPhase.Random
                        ? "each seed starts the update clock at another point of its period"
                        : "the update clock starts with the flight"
                ),
            .. RealSites(scenario),
        ];
    }

    public static string DescribeWorld(Scenario scenario) =>
        $"{Flying(scenario)}{Raised(scenario.Settings.Flight.RaiseM)}, "
        + $"{Wording.Count(scenario.Network.Stations.Length, "station")} "
        + $"of {string.Join('/', scenario.Network.AntennaCounts.Distinct().Order())} antennas, "
        + Wording.Count(scenario.GroundCount, "ground user")
        + (
            scenario.Flights.Map is { } map ? $", a radio map that is {map.Document.ErrorDb:0.0} dB off"
            : scenario.Settings.Radio.Propagation == PropagationKind.PowerLaw ? ""
            : $", {SettingNode.Spell(scenario.Settings.Radio.Propagation)}"
        )
        + (scenario.Settings.DescribeCarrier() is string carrier ? $", {carrier}" : $", {scenario.Settings.Radio.CarrierGHz} GHz")
        + Pilots(scenario);

    public static Figure[] Figures(RunSummary summary)
    {
        Figure Rate(string label, double? shownRate) =>
            shownRate is null
                ? new Figure(label, "none", NoRate(summary))
                : new Figure(
                    label,
                    $"{shownRate:0.00} {summary.Unit()}",
                    summary.Unit().IsSpectral ? $"{shownRate * summary.Unit().Kbps:N0} kbit/s" : ""
                );

        return
        [
            .. Need(summary.NeedKbps, summary.NeedMetFraction, "ticks"),
            Rate("Least UAV rate, mean", summary.MeanShownRate()),
            Rate("Least UAV rate, 5th pct", summary.P05ShownRate()),
            summary.OutageFraction is double outage
                ? new("Outage", $"{outage * 100:0.0} %", $"of ticks under {summary.OutageKbps} kbit/s")
                : new("Outage", "none", NoRate(summary)),
            .. Failures(summary),
            .. Unmeasured(summary),
            .. Harm(summary),
            new(
                "Some ground user missed",
                $"{summary.GroundViolationFraction * 100 ?? 0:0.0} %",
                $"of {Wording.Count(summary.Ticks, "tick")} in {summary.SimulatedSeconds:#,0.###} s"
            ),
            .. Power(summary),
            .. Pilots(summary),
            new(
                "Updates",
                $"{summary.Updates:N0}",
                $"{summary.InfeasibleUpdates:N0} "
                    + (summary.GroundBudget is null ? "could not meet the ground target" : "held a UAV up at the outage rate")
            ),
            new(
                "Handovers",
                $"{summary.Handovers:N0}",
                $"{(summary.Ticks == 0 ? 0 : summary.Handovers * 60 / summary.SimulatedSeconds):0.#} per minute, "
                    + Wording.Count(summary.PingPongs, "ping-pong")
            ),
        ];
    }

    /// <summary>How often the need was met. Empty without a need.</summary>
    public static Figure[] Need(double? needKbps, double? metShare, string ticks) =>
        (needKbps, metShare) is (double kbps, double share)
            ? [new("Need met", Wording.NeverRoundedUp(share), $"of {ticks} at {RateUnit.Text(kbps)} or more")]
            : [];

    /// <summary>Whether two harms are both known, and far enough apart to show in hundredths of a per cent.</summary>
    public static bool Differ(double? harm, double? other) => Math.Abs(harm - other ?? 0) >= 5e-5;

    /// <summary>Why a run has no least rate.</summary>
    public static string NoRate(RunSummary summary) => summary.UnmeasuredS > 0 ? "not measured" : "no UAV flew";

    /// <summary>A stored run no longer names its site table, but its stations are still in degrees.</summary>
    private static string[] RealSites(Scenario scenario) =>
        scenario.Flights.Map is not null
            ? ["the levels are the map's, and the uplink's rates the model's; a cell is drawn where it is heard, not at its mast"]
        : scenario.Flights.Sites is not null || scenario.Network.Layout.Exists(station => station.Latitude is not null)
            ? ["between these sites the ground is taken as flat, and all of them share one frequency"]
        : [];

    private static string Pilots(Scenario scenario) =>
        scenario.Band.Pilots is PilotPlan plan
            ? $", {Wording.Count(plan.Count, "pilot")} every {scenario.Settings.Csi.Period.InMilliseconds()} with a memory of {plan.Memory}"
            : "";

    private static Figure[] Pilots(RunSummary summary) =>
        summary.PilotShare is double share
            ? [new("Pilots", $"{share * 100:0.0#} %", "of the time, which the rates allow for")]
            : [];

    private static string Raised(double raiseM) =>
        raiseM == 0 ? "" : $" {Math.Abs(raiseM)} m {(raiseM > 0 ? "higher" : "lower")}";

    private static string Flying(Scenario scenario) =>
        scenario.HasPlan ? $"{Wording.Count(scenario.FleetSize, "UAV")} ({FlightNames(scenario)})"
        : scenario.Settings.Telemetry.Feed is null ? "MAVLink telemetry"
        : "positions from a feed";

    private static Figure[] Failures(RunSummary summary) =>
        summary is { LinkFailures: long links, HandoverFailures: long handovers }
            ?
            [
                new(
                    "Links lost",
                    $"{links + handovers:N0}",
                    $"{Wording.Count(links, "link failure")}, {Wording.Count(handovers, "handover failure")}"
                ),
            ]
            : [];

    private static Figure[] Unmeasured(RunSummary summary) =>
        summary is { UnmeasuredS: double seconds, Dropouts: long count }
            ?
            [
                new(
                    "Not measured",
                    $"{seconds:#,0.###} s",
                    $"with a UAV lost or the program stalled; {Wording.Count(count, "dropout")} began"
                ),
            ]
            : [];

    private static string FlightNames(Scenario scenario) =>
        Wording.List(scenario.Flights.Sources.Select(source => Path.GetFileName(source)));

    private static IEnumerable<Figure> Harm(RunSummary summary)
    {
        string floor = $"without the UAVs they miss on {summary.GroundFloorFraction * 100:0.00} %";
        if (Differ(summary.GroundHarmInFlight, summary.GroundHarm))
        {
            string inFlight = $"{summary.GroundHarmInFlight * 100:0.00} %";
            yield return new("Ground harm in flight", inFlight, $"of user-ticks while some UAV flies{Budget(summary)}");
            yield return new("Ground harm, whole run", $"{summary.GroundHarm * 100:0.00} %", $"of all user-ticks; {floor}");
        }
        else if (summary.GroundHarm is double harm)
        {
            yield return new("Ground harm", $"{harm * 100:0.00} %", $"of user-ticks{Budget(summary)}; {floor}");
        }

        if (summary is { WorstGroundHarm: double worst, GroundRateLoss: double loss })
        {
            yield return new("Worst ground user's harm", $"{worst * 100:0.00} %", "of its ticks, while some UAV flies");
            yield return new("Ground rate lost", $"{loss * 100:0.0} %", "of their mean rate, while some UAV flies");
        }
    }

    private static string Budget(RunSummary summary) =>
        summary.GroundBudget is double budget ? $" (budget {budget * 100:0.###} %)" : "";

    private static string Powers(PowerSettings power) =>
        power switch
        {
            { Control: PowerMode.Fixed } => "",
            { Control: PowerMode.Balance or PowerMode.Guard } =>
                $"{SettingNode.Spell(power.Control)} rule {Loop(power.FeedbackPeriod(), power)}, ",
            { Period: Period period } => $"powers {Loop(period, power)}, ",
            { Trim: Period trim } => $"powers optimised and trimmed {Loop(trim, power)}, ",
            _ => "powers optimised, ",
        };

    private static string Loop(Period? period, PowerSettings power) =>
        $"{Often(period ?? Period.Never, "once")} ({power.Latency} late)";

    private static Figure[] Power(RunSummary summary) =>
        summary.MeanTxPowerDbm is double meanDbm
            ? [new("UAV transmit power", $"{meanDbm:0.0} dBm", $"on average, at most {summary.MaxTxPowerDbm:0.0} dBm")]
            : [];

    private static string Decider(ScenarioSettings settings) =>
        settings.Optimizer.Controller is string name ? $"controller '{name}'" : $"{settings.DeciderName()} solver";

    private static string When(ScenarioSettings settings) =>
        settings switch
        {
            { Optimizer: { Solver: not SolverKind.A3 } or { Controller: not null } } => ByTrigger(settings),
            _ when settings.Power.IsPlannedAtUpdates() => $"by its own rule and {ByTrigger(settings)}",
            _ => "by its own rule",
        };

    private static string ByTrigger(ScenarioSettings settings) =>
        settings.Trigger.Kind switch
        {
            TriggerKind.Distance => $"every {settings.Trigger.DistanceM} m",
            TriggerKind.Rate => $"on a {settings.Trigger.RateFall * 100:0.#} % fall in rate",
            _ when settings.Optimizer.Phase == ClockPhase.Random && settings.Optimizer.Period != Period.Never =>
                $"every {settings.Optimizer.Period} at a random phase",
            _ => Often(settings.Optimizer.Period, "once"),
        };

    private static string Often(Period period, string never) => period == Period.Never ? never : $"every {period}";
}
