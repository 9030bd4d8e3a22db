using MobilitySim.Input;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Studies.Statistics;

namespace MobilitySim.Studies.Sweeps;

/// <summary>Puts the choice along one axis into sentences.</summary>
/// <param name="choice">Of one solver, or among the controllers.</param>
/// <param name="needShare">The share of the flight for which a need must hold.</param>
internal sealed class AxisWords(AxisChoice choice, double needShare)
{
    private const double NotableHarmRatio = 1.25;

    public AxisTopic Topic { get; } = AxisTopic.Of(choice.Key);

    private CellResult Best => choice.Best.Result;

    private string Share => $"{100 * needShare:0.###} %";

    /// <summary>Along a demand, the least is always the best, so the most that works takes the winner's place.</summary>
    public string Answer()
    {
        if (choice.Trust is { IsConfident: false } doubt)
        {
            return doubt.Sentence();
        }

        string?[] sentences = choice.Most(needShare) is AxisPoint most
            ? [Most(most), Need(), CloseToShare(), EachAlone()]
            : [Need(), CloseToShare(), EachAlone(), Winner(), Harm(), Edge(), LackOfNeed()];
        return string.Join(' ', sentences.Append(choice.Trust?.Sentence()).Append(OffMap()).OfType<string>());
    }

    /// <summary>A value as it was given, but a file without its folder, unless that is what tells it from another.</summary>
    public string Label(AxisPoint point) =>
        choice.Points.DistinctBy(other => Path.GetFileName(other.Value)).Count() == choice.Points.Length && IsFile()
            ? Path.GetFileName(point.Value)
            : point.Value;

    private static string Amount(Lead lead)
    {
        string format = lead.Goal == RateGoal.Need ? "0.00" : "0.0";
        string Number(double? share) => (100 * share)?.ToString($"{format};-{format};0", provider: null) ?? "";

        string interval = lead.Change.Low is null
            ? ""
            : $" (95 % interval {Number(lead.Change.Low)} to {Number(lead.Change.High)})";
        return lead.Goal == RateGoal.Need
            ? $"meets the need for {Number(lead.Change.Mean)} % of the flight more{interval}"
            : $"has {Number(lead.Change.Mean)} % more mean least rate{interval}";
    }

    private bool IsFile() => choice.Key != AxisTopic.ControllerKey && SettingNode.Find(choice.Key, "sweep").IsPath;

    /// <summary>A file or a controller has a name of its own.</summary>
    private string Named(params IEnumerable<AxisPoint> points)
    {
        string labels = Wording.Series(points.Select(Label));
        return choice.Key == AxisTopic.ControllerKey || IsFile() ? labels : $"{Topic.Name} = {labels}";
    }

    private string Most(AxisPoint most)
    {
        string atOnce = most.Result.Cell.MostAtOnce is int count
            ? $", but at most {count} of those {(count == 1 ? "is" : "are")} in the air at once; see --spacing"
            : "";
        return $"Of the values tried, the most that works is {Named(most)}{atOnce}.";
    }

    private string? OffMap() =>
        choice.OffMap.Length == 0
            ? null
            : $"There is no confident answer for {Named(choice.OffMap)}, where the flight is mostly outside them.";

    private string? LackOfNeed() => Topic.IsDemand && !choice.HasNeed ? "To learn how many fit, give --traffic or --need." : null;

    private string? Need()
    {
        if (!choice.HasNeed)
        {
            return null;
        }

        double?[] needsKbps = [.. choice.Points.Select(point => point.Result.Runs[0].NeedKbps).Distinct()];
        string need = needsKbps is [double kbps] ? $"the need of {RateUnit.Text(kbps)}" : "the need";
        string goal = $"{need} for {Share} of the flight";
        AxisPoint[] meeting = choice.Meeting(needShare);
        return meeting.Length == 0 ? $"No value meets {goal}; the most is {Wording.NeverRoundedUp(Best.NeedMet?.Mean ?? 0)}."
            : meeting.Length == choice.Points.Length ? $"Every value meets {goal}."
            : $"{(meeting.Length + choice.OffMap.Length == choice.Points.Length ? "Within the map," : "Only")} {Named(meeting)} {(meeting.Length == 1 ? "meets" : "meet")} {goal}.";
    }

    private string? CloseToShare()
    {
        AxisPoint[] close = Array.FindAll(choice.Points, point =>
            !choice.OffMap.Contains(point) && point.Result.NeedMet is Estimate met && met.Low < needShare && needShare < met.High
        );
        return close.Length == 0 ? null : $"With {Named(close)}, the seeds leave open whether {Share} is reached.";
    }

    /// <summary>A fleet's share falls with its size even where its drones cost each other nothing, since their gaps add up.</summary>
    private string? EachAlone()
    {
        AxisPoint[] alone =
        [
            .. choice
                .Points.Except([.. choice.Meeting(needShare), .. choice.OffMap])
                .Where(point => point.Result.WorstUavNeedMet?.Mean >= needShare),
        ];
        return alone.Length == 0
            ? null
            : $"That counts a gap of any drone. Each drone still has the need for {Share} of its own flight with {Named(alone)}.";
    }

    private string Winner()
    {
        if (choice.Leads.Length == 0)
        {
            return $"There is nothing to compare {Named(choice.Best)} with.";
        }

        AxisPoint[] equals = [choice.Best, .. choice.Leads.Where(lead => lead.IsTie).Select(lead => lead.Other)];
        Lead[] leads = Array.FindAll(choice.Leads, lead => !lead.IsTie);
        if (leads.Length == 0)
        {
            return "There is no difference: every value gives the same figures on every seed.";
        }

        Lead closest = Array.Find(leads, lead => !lead.IsShown) ?? leads[0];
        string leader =
            equals.Length > 1 ? $"There is no difference between {Named(equals)}, which lead."
            : choice.IsShown ? $"The best is {Named(choice.Best)}."
            : $"On the means, {Named(choice.Best)} leads.";
        string subject = equals.Length > 1 ? "each" : "it";
        string tie = choice.HasNeed && closest.Goal != RateGoal.Need ? ", which meets the need as often" : "";
        bool isSmall = closest is { Goal: not RateGoal.Need, IsShown: true } && closest.Change.High < Comparison.LeastThatMatters;
        string lead =
            $"Against {Label(closest.Other)}{tie}, {subject} {Amount(closest)}{(isSmall ? ", which hardly matters" : "")}.";
        return $"{leader} {lead}{Doubt(leads)}";
    }

    private string Doubt(Lead[] leads)
    {
        ILookup<bool, string> byShown = leads.ToLookup(lead => lead.IsShown, lead => Label(lead.Other));
        if (!byShown.Contains(false))
        {
            return "";
        }

        string beaten = byShown.Contains(true) ? $"better than {Wording.Series(byShown[true])}, but " : "";
        string remedy = Best.Runs.Length == 1 ? " One seed shows nothing; use more with --seeds." : "";
        return $" It is {beaten}not shown to be better than {string.Join(" or ", byShown[false])}.{remedy}";
    }

    /// <summary>A lead may be bought with the ground users' service.</summary>
    private string? Harm() =>
        choice.Leads is [{ Other: AxisPoint next }, ..]
        && (Best.GroundHarmInFlight?.Mean, next.Result.GroundHarmInFlight?.Mean) is (double harm, double nextHarm)
        && harm > NotableHarmRatio * nextHarm
        && Best.HarmAbove(next.Result).Low > 0
            ? $"It harms ground users more than {Label(next)}, on {StudyWords.Percent(harm)} of their ticks against "
                + $"{StudyWords.Percent(nextHarm)}."
            : null;

    private string? Edge()
    {
        if (!Topic.MayPeak || !choice.IsShown || choice.Best.Quantity is not double best)
        {
            return null;
        }

        string? side =
            best == choice.Points.Min(point => point.Quantity) ? "lowest"
            : best == choice.Points.Max(point => point.Quantity) ? "highest"
            : null;
        return side is null ? null : $"That is the {side} value tried, so one beyond it may be better.";
    }
}
