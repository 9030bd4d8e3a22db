using MobilitySim.Input;
using MobilitySim.Scenarios.Maps;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Studies.Statistics;

namespace MobilitySim.Studies.Sweeps;

/// <summary>One value of an axis, with the cell that does best at it.</summary>
/// <param name="Value">As it was given.</param>
/// <param name="Quantity">As a number in the setting's own unit; null if it is none.</param>
/// <param name="Result">That cell.</param>
internal sealed record AxisPoint(string Value, double? Quantity, CellResult Result);

/// <summary>How far the best value is ahead of another, paired by seed.</summary>
/// <param name="Other">That other value.</param>
/// <param name="Goal">The figure that decides between the two.</param>
/// <param name="Change">A share of the other's rate or, for a need, of the flight.</param>
internal sealed record Lead(AxisPoint Other, RateGoal Goal, Estimate Change)
{
    // Under this, a difference is rounding.
    private const double Resolution = 1e-9;

    /// <summary>
    /// The best on the means was lucky, so the test is two-sided. That keeps the risk at 5 % however many values there are.
    /// </summary>
    public bool IsShown => Change.Low > Resolution;

    public bool IsTie => Math.Abs(Change.Mean) < Resolution && !(Change.StandardError > Resolution);
}

/// <summary>Finds the best value along one axis: by the need where there is one, and else, or among equals, by the rate.</summary>
internal sealed class AxisChoice
{
    /// <param name="key">The setting that is varied.</param>
    /// <param name="cells">All that compete. Where a value has several, its best stands for it.</param>
    /// <param name="valueOf">A cell's value on this axis.</param>
    public AxisChoice(string key, IEnumerable<CellResult> cells, Func<SweepCell, string> valueOf)
    {
        Key = key;
        Points =
        [
            .. cells.GroupBy(
                result => valueOf(result.Cell),
                (value, all) => new AxisPoint(value, QuantityOf(value), BestOf(all))
            ),
        ];
        HasNeed = Points.All(point => point.Result.NeedMet is not null);
        OffMap = Array.FindAll(Points, point => point.Result.Trust is { IsConfident: false });
        AxisPoint[] competing = OffMap.Length == Points.Length ? Points : [.. Points.Except(OffMap)];
        Trust = MapTrust.Least(competing.Select(point => point.Result.Trust));
        AxisPoint[] ranked = [.. competing.OrderByDescending(point => Merit(point.Result))];
        Best = ranked[0];
        Leads = [.. ranked.Skip(1).Select(LeadOver)];
    }

    public string Key { get; }

    /// <summary>In the order in which the values were given.</summary>
    public AxisPoint[] Points { get; }

    public bool HasNeed { get; }

    public AxisPoint Best { get; }

    /// <summary>Over each other value, from the second best down.</summary>
    public Lead[] Leads { get; }

    /// <summary>Whether the seeds show, at 95 %, that the best is better than every other.</summary>
    public bool IsShown => Leads.Length > 0 && Leads.All(lead => lead.IsShown) && Trust is not { IsConfident: false };

    /// <summary>The values that fly mostly outside a radio map's measurements. They do not compete, unless all do so.</summary>
    public AxisPoint[] OffMap { get; }

    /// <summary>Of the competing value that a radio map covers least.</summary>
    public MapTrust? Trust { get; }

    /// <summary>The values whose mean share of the flight at the need is at least this, but for those mostly outside a radio map.</summary>
    public AxisPoint[] Meeting(double needShare) =>
        Array.FindAll(Points, point => Merit(point.Result).NeedMet >= needShare && !OffMap.Contains(point));

    /// <summary>Along a demand, the largest value that meets the need. Otherwise null, as it is if none does.</summary>
    public AxisPoint? Most(double needShare) =>
        AxisTopic.Of(Key).IsDemand && HasNeed ? Meeting(needShare).MaxBy(point => point.Quantity) : null;

    public static CellResult BestOf(IEnumerable<CellResult> cells) => cells.OrderByDescending(Merit).First();

    private static (double NeedMet, double Rate) Merit(CellResult result) =>
        (Math.Round(result.NeedMet?.Mean ?? 0, digits: 12), result.MeanRate.Mean);

    private double? QuantityOf(string value)
    {
        if (Key == AxisTopic.ControllerKey)
        {
            return null;
        }

        string plain = SettingNode.Find(Key, "sweep").Plain(value);
        double number = PlainText.NumberOrNaN(plain);
        return double.IsFinite(number) ? number : Duration.Parse(plain)?.Value.TotalSeconds;
    }

    private Lead LeadOver(AxisPoint other)
    {
        var byNeed = new Lead(other, RateGoal.Need, Best.Result.ChangeFrom(other.Result, RateGoal.Need));
        return HasNeed && !byNeed.IsTie ? byNeed : new Lead(other, RateGoal.Mean, Best.Result.ChangeFrom(other.Result));
    }
}
