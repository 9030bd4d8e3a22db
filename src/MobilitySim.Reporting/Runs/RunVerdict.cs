using MobilitySim.Input;
using MobilitySim.Radio.Beams;
using MobilitySim.Scenarios;
using MobilitySim.Scenarios.Maps;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Scoring;

namespace MobilitySim.Reporting.Runs;

/// <summary>How the link did and why, in sentences. No run is ranked against nearest, since their harms differ.</summary>
internal static class RunVerdict
{
    private const int MostLimitsNamed = 2;

    // A further cause of a shortfall is named too if it has this share.
    private const double LeastFurtherShare = 0.15;

    public static string[] Sentences(Scenario scenario, RunSummary summary, TroubleLog trouble) =>
        [.. Opening(scenario, summary, trouble), .. OfRates(scenario, summary), .. OfFailures(summary), .. OfDropouts(summary)];

    /// <summary>The commonest causes, each with its share of the ticks.</summary>
    public static string Causes(Scenario scenario, Dictionary<LinkLimit, long> ticksByCause) =>
        string.Join(
            "; ",
            ticksByCause
                .GroupBy(entry => entry.Key.Cause)
                .Select(cause =>
                    (Kind: cause.Key, Limits: cause.Select(entry => entry.Key), Ticks: cause.Sum(entry => entry.Value))
                )
                .OrderByDescending(cause => (cause.Ticks, cause.Kind))
                .Where((cause, place) => place < MostLimitsNamed || cause.Ticks >= LeastFurtherShare * ticksByCause.Values.Sum())
                .Select(cause => $"{Kind(scenario, [.. cause.Limits])} ({100.0 * cause.Ticks / ticksByCause.Values.Sum():0} %)")
        );

    /// <summary>The paragraph on how well the need was met, and how far a radio map can be trusted. Empty with neither.</summary>
    public static string[] Opening(Scenario scenario, RunSummary summary, TroubleLog trouble)
    {
        MapTrust? trust = summary.Trust();
        if (summary is not { NeedKbps: double needKbps, NeedMetFraction: double share })
        {
            return trust is null ? [] : [trust.Sentence()];
        }

        string who = scenario.FleetSize == 1 ? "" : " by every UAV";
        string rest = trouble.Causes.Count == 0 ? "" : $" The rest is held down by {Causes(scenario, trouble.Causes)}.";
        string verb = trust is { IsConfident: false } ? "might be" : "is";
        string flight = summary.UnmeasuredS > 0 ? "the measured flight" : "the flight";
        string met = $"The need of {RateUnit.Text(needKbps)} {verb} met{who} for {Wording.NeverRoundedUp(share)} of {flight}.";
        string paragraph = met + rest + LongestSpell(scenario, summary);
        return [trust?.Beside(paragraph) ?? paragraph];
    }

    /// <summary>The commonest limits of a stretch, with their shares of its failing ticks. Empty if none were recorded.</summary>
    public static string Limits(Scenario scenario, BadStretch stretch) =>
        string.Join(
            "; ",
            stretch
                .FailingLimits.GroupBy(entry => entry.Limit.Cause)
                .OrderByDescending(cause => cause.Sum(entry => entry.Ticks))
                .Take(MostLimitsNamed)
                .Select(cause => Cause(scenario, [.. cause], stretch.FailingLimits.Sum(entry => entry.Ticks)))
        );

    public static string Limit(Scenario scenario, LinkLimit limit) =>
        limit switch
        {
            { Cause: LimitCause.Noise } => scenario.Settings.NoiseRise() > 1 ? "noise and other cells' ground users" : "noise",
            { Cause: LimitCause.Estimation } => "estimation error",
            { Cause: LimitCause.PilotNoise } => "pilot noise",
            { Cause: LimitCause.SharedPilot } => "shared pilots",
            { Cause: LimitCause.Ageing } => "the ageing of the estimates",
            { Cause: LimitCause.PilotTime } => "the time that the pilots take",
            { Cause: LimitCause.Uav or LimitCause.Ground } => $"interference from {Interferer(scenario, limit)}",
            { Cause: LimitCause.Beam } when scenario.Settings.Beams.Design == BeamDesign.Mmse => "a stale beam",
            { Cause: LimitCause.Beam } => $"the {SettingNode.Spell(scenario.Settings.Beams.Design)} beam's design or age",
            { Cause: LimitCause.Failure } => "a lost link",
            { Cause: LimitCause.Power } => "too little power for the whole grant",
            { Cause: LimitCause.Ceiling } => "the carrier's top rate",
            { Cause: LimitCause.Backoff } => "the low power that the network allows it",
            { Cause: LimitCause.SharedCell } => Sharing(limit.CellUavs, limit.CellUavs),
            _ => "a handover",
        };

    private static string LongestSpell(Scenario scenario, RunSummary summary)
    {
        string whose = scenario.FleetSize == 1 ? "" : " of any one UAV";
        return summary.LongestUnderNeedS is double seconds and > 0
            ? $" The longest unbroken spell{whose} under the need lasts {seconds:#,0.#######} s."
            : "";
    }

    /// <summary>Some limits of one cause, with no interferer named.</summary>
    private static string Kind(Scenario scenario, LinkLimit[] limits) =>
        limits[0].Cause switch
        {
            LimitCause.Uav => "interference from other UAVs",
            LimitCause.Ground => "interference from ground users",
            _ => Together(scenario, limits),
        };

    private static string Together(Scenario scenario, LinkLimit[] limits) =>
        limits[0].Cause == LimitCause.SharedCell
            ? Sharing(limits.Min(limit => limit.CellUavs), limits.Max(limit => limit.CellUavs))
            : Limit(scenario, new LinkLimit(limits[0].Cause));

    private static string Sharing(int fewestUavs, int mostUavs) =>
        mostUavs < 2 ? "its cell being shared with ground traffic"
        : fewestUavs == mostUavs ? $"its cell being shared by {mostUavs} UAVs"
        : $"its cell being shared by up to {mostUavs} UAVs";

    private static string[] OfFailures(RunSummary summary) =>
        summary.Failures() is long count and > 0
            ?
            [
                $"The link was lost {(count == 1 ? "once" : $"{count:N0} times")}. "
                    + "That count is for comparing routes and settings, and is no forecast.",
            ]
            : [];

    private static string[] OfDropouts(RunSummary summary) =>
        summary.UnmeasuredS is double seconds and > 0
            ?
            [
                $"For {seconds:#,0.###} s of {summary.SimulatedSeconds:#,0.###} s a UAV's telemetry was lost, "
                    + "or the program stood still. "
                    + "The least rate was not measured then, and its figures leave that time out.",
            ]
            : [];

    private static string[] OfRates(Scenario scenario, RunSummary summary)
    {
        if (summary.MeanShownRate() is not double rate)
        {
            return summary.UnmeasuredS > 0 ? [] : ["No UAV flew."];
        }

        bool isChanged = Math.Abs((summary.GroundBudget ?? 0) - scenario.Settings.Power.GroundBudget.Value) > 1e-9;
        string budget = summary.GroundBudget is double share
            ? $" ({(isChanged ? "mean " : "")}budget {share * 100:0.###} %)"
            : "";
        bool isDiluted =
            RunWords.Differ(summary.GroundHarmInFlight, summary.GroundHarm)
            || RunWords.Differ(summary.NearestGroundHarmInFlight, summary.NearestGroundHarm);
        string harm = isDiluted ? $"{AtHarm(summary.GroundHarmInFlight)} in flight" : AtHarm(summary.GroundHarm);
        string nearestHarm = isDiluted
            ? $"{AtHarm(summary.NearestGroundHarmInFlight)} in flight"
            : AtHarm(summary.NearestGroundHarm);
        string own =
            $"The least UAV rate averaged {rate:0.00} {summary.Unit()}{harm}{budget}, "
            + $"and was under {summary.OutageKbps} kbit/s for {summary.OutageFraction * 100:0.0} % of the time.";
        if (summary.NearestShownRate() is not double nearestRate)
        {
            return [own];
        }

        string heights = scenario.Settings.Heights.Control == HeightControl.Optimize ? " and at the optimised heights" : "";
        return
        [
            own,
            $"Chosen anew on every tick, on the same channel{heights}, "
                + $"nearest gave {nearestRate:0.00} {summary.Unit()}{nearestHarm}.",
        ];
    }

    /// <summary>One cause in words, with its share. Up to two interferers are named, if they had most of its ticks.</summary>
    private static string Cause(Scenario scenario, (LinkLimit Limit, long Ticks)[] entries, long failingTicks)
    {
        long ticks = entries.Sum(entry => entry.Ticks);
        (LinkLimit Limit, long Ticks)[] blamed =
        [
            .. entries.Where(entry => entry.Limit.Interferer is not null).OrderByDescending(entry => entry.Ticks).Take(2),
        ];
        long blamedTicks = blamed.Sum(entry => entry.Ticks);
        string[] culprits =
        [
            .. blamed.Select(entry => Interferer(scenario, entry.Limit)),
            .. blamedTicks < ticks ? ["others"] : Array.Empty<string>(),
        ];
        string words =
            2 * blamedTicks <= ticks
                ? Together(scenario, Array.ConvertAll(entries, entry => entry.Limit))
                : $"interference from {Wording.Series(culprits)}";
        return $"{words} ({100.0 * ticks / failingTicks:0} %)";
    }

    private static string Interferer(Scenario scenario, LinkLimit limit) =>
        limit switch
        {
            { Cause: LimitCause.Uav, Interferer: int uav } => $"UAV {scenario.UavNames[uav]}",
            { Cause: LimitCause.Uav } => "several UAVs",
            { Interferer: int user } => $"ground user {user}",
            _ => "several ground users",
        };

    private static string AtHarm(double? harm) => harm is null ? "" : $" at a ground harm of {harm * 100:0.00} %";
}
