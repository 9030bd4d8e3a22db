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
    private const double LeastNotableHarm = 0.001;

    public AxisTopic Topic { get; } = AxisTopic.Of(choice.Key);

    private CellResult Best => choice.Best.Result;

    public string Answer() =>
        string.Join(' ', new[] { Most(), Need(), CloseToShare(), Winner(), Harm(), Edge() }.OfType<string>());

    /// <summary>A value as it was given, but a file without its folder, unless that is what tells it from another.</summary>
    public string Label(AxisPoint point) =>
        choice.Points.DistinctBy(other => Path.GetFileName(other.Value)).Count() == choice.Points.Length && IsFile()
            ? Path.GetFileName(point.Value)
            : point.Value;

    private static string Amount(Lead lead)
    {
        (string unit, string format) =
            lead.Goal == RateGoal.Need ? ("points of the flight at the need", "0.00") : ("% of mean least rate", "0.0");
        string Signed(double? share) => (100 * share)?.ToString($"+{format};-{format};0.0", provider: null) ?? "";
        string interval = lead.Change.Low is null
            ? ""
            : $" (95 % interval {Signed(lead.Change.Low)} to {Signed(lead.Change.High)})";
        return $"{Signed(lead.Change.Mean)} {unit}{interval}";
    }

    /// <summary>The value as a number in the setting's own unit; null if it is none.</summary>
    private double? Quantity(AxisPoint point)
    {
        string plain = SettingNode.Find(choice.Key, "sweep").Plain(point.Value);
        double number = PlainText.NumberOrNaN(plain);
        return double.IsFinite(number) ? number : Duration.Parse(plain)?.Value.TotalSeconds;
    }

    private bool IsFile() => choice.Key != AxisTopic.ControllerKey && SettingNode.Find(choice.Key, "sweep").IsPath;

    /// <summary>A file or a controller has a name of its own.</summary>
    private string Named(params IEnumerable<AxisPoint> points)
    {
        string labels = Wording.Series(points.Select(Label));
        return choice.Key == AxisTopic.ControllerKey || IsFile() ? labels : $"{Topic.Name} = {labels}";
    }

    private string? Most() =>
        Topic.IsDemand && choice.HasNeed && choice.Meeting(needShare).MaxBy(Quantity) is AxisPoint most
            ? $"Of the values tried, the most that works is {Named(most)}."
            : null;

    private string? Need()
    {
        if (!choice.HasNeed)
        {
            return null;
        }

        double?[] needsKbps = [.. choice.Points.Select(point => point.Result.Runs[0].NeedKbps).Distinct()];
        string need = needsKbps is [double kbps] ? $"The need of {RateUnit.Text(kbps)}" : "The need";
        string share = $"{100 * needShare:0.###} % of the flight";
        AxisPoint[] meeting = choice.Meeting(needShare);
        return meeting.Length == 0
                ? $"{need} is met for {share} with no value tried; the most is {Wording.NeverRoundedUp(Best.NeedMet?.Mean ?? 0)}."
            : meeting.Length == choice.Points.Length ? $"{need} is met for {share} with every value tried."
            : $"{need} is met for {share} only with {Named(meeting)}.";
    }

    private string? CloseToShare()
    {
        AxisPoint[] close = Array.FindAll(choice.Points, point =>
            point.Result.NeedMet is Estimate met && met.Low < needShare && needShare < met.High
        );
        return close.Length == 0 ? null : $"Other seeds could put {Named(close)} on the other side of that line.";
    }

    private string Winner()
    {
        if (choice.Leads.Length == 0)
        {
            return "There is only one value, so nothing is compared.";
        }

        if (choice.Leads.All(lead => lead.IsTie))
        {
            return "There is no difference: every value gives the same figures on every seed.";
        }

        Lead[] open = Array.FindAll(choice.Leads, lead => !lead.IsShown);
        Lead closest = open.FirstOrDefault() ?? choice.Leads[0];
        string tie = choice.HasNeed && closest.Goal != RateGoal.Need ? ", which meets the need as often" : "";
        string lead = $"{Amount(closest)} over {Label(closest.Other)}{tie}";
        if (open.Length > 0)
        {
            string remedy = closest.Change.Low is null ? " One seed shows nothing; use more with --seeds." : "";
            string others = Wording.Series(open.Select(other => Label(other.Other)));
            return $"On the means, {Named(choice.Best)} leads by {lead}. It is not shown to be better than {others}.{remedy}";
        }

        bool isSmall = closest.Goal != RateGoal.Need && closest.Change.High < Comparison.LeastThatMatters;
        return $"The best is {Named(choice.Best)}, by {lead}{(isSmall ? ", which hardly matters" : "")}.";
    }

    /// <summary>A lead may be bought with the ground users' service.</summary>
    private string? Harm() =>
        choice.Leads is [Lead closest, ..]
        && Best.GroundHarmInFlight?.Mean is double harm
        && closest.Other.Result.GroundHarmInFlight?.Mean is double otherHarm
        && harm > Math.Max(LeastNotableHarm, NotableHarmRatio * otherHarm)
            ? $"It also harms ground users more, on {StudyWords.Percent(harm)} of their ticks against {StudyWords.Percent(otherHarm)}."
            : null;

    private string? Edge()
    {
        if (!Topic.MayPeak || !choice.IsShown || Quantity(choice.Best) is not double best)
        {
            return null;
        }

        double?[] quantities = Array.ConvertAll(choice.Points, Quantity);
        string? side =
            best == quantities.Min() ? "lowest"
            : best == quantities.Max() ? "highest"
            : null;
        return side is null ? null : $"That is the {side} value tried, so one beyond it may be better.";
    }
}
