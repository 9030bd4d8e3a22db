using MobilitySim.Input;
using MobilitySim.Studies.Statistics;
using MobilitySim.Studies.Sweeps;

namespace MobilitySim.Reporting.Sweeps;

/// <summary>One value of an axis. Rates are in the unit that they are shown in.</summary>
/// <param name="Value">As it was given.</param>
/// <param name="Label">Shorter, for a file.</param>
/// <param name="Quantity">As a number in the setting's own unit; null if it is none.</param>
/// <param name="Updates">The timing with which it does best.</param>
/// <param name="Rate">The mean least rate.</param>
internal sealed record AxisValue(string Value, string Label, double? Quantity, string Updates, Spread Rate)
{
    /// <summary>This and the next two are null without a need.</summary>
    public Spread? NeedMet { get; init; }

    public double? WorstUavNeedMet { get; init; }

    /// <summary>On the worst seed.</summary>
    public double? LongestUnderNeedS { get; init; }

    /// <summary>Null without a radio map.</summary>
    public double? MapCoveredFraction { get; init; }

    /// <summary>While some UAV flies; null without ground users.</summary>
    public Spread? Harm { get; init; }
}

/// <summary>A mean over the seeds, with its 95 % interval unless there is only one.</summary>
internal sealed record Spread(double Mean, double? Low, double? High)
{
    public static Spread Of(Estimate estimate) => new(estimate.Mean, estimate.Low, estimate.High);

    public static Spread? IfKnown(Estimate? estimate) => estimate is null ? null : Of(estimate);
}

/// <summary>A sweep's answer along one axis, as <c>summary.json</c> has it. docs/results.md defines each field.</summary>
internal sealed record AxisAnswer(string Key, string Best, bool IsShown, string[]? MeetsNeed)
{
    /// <summary>Null for the choice among controllers.</summary>
    public string? Solver { get; init; }

    /// <summary>Along a demand, the largest value that meets the need.</summary>
    public string? Most { get; init; }

    public required string Question { get; init; }

    /// <summary>What the text calls the setting.</summary>
    public required string Name { get; init; }

    /// <summary>Of the values, if they are bare numbers and the name does not have it.</summary>
    public string? Unit { get; init; }

    public required string Text { get; init; }

    public required AxisValue[] Values { get; init; }
}

/// <summary>Works out a sweep's answers along its axes.</summary>
internal sealed class AxisAnswers(SweepResults results, Tolerances tolerances)
{
    /// <summary>One for each further axis, under the first solver; none until a seed is finished.</summary>
    public AxisAnswer[] OfFirstSolver() => [.. results.Solvers.Take(1).SelectMany(Of)];

    /// <summary>The same for each of the other solvers.</summary>
    public AxisAnswer[] OfOtherSolvers() => [.. results.Solvers.Skip(1).SelectMany(Of)];

    public AxisAnswer? AmongControllers() => results.AmongControllers() is AxisChoice choice ? Answer(choice) : null;

    private static AxisValue ValueOf(AxisPoint point, string label)
    {
        CellResult result = point.Result;
        return new AxisValue(point.Value, label, point.Quantity, result.Cell.TimingText(), Spread.Of(result.MeanRate))
        {
            NeedMet = Spread.IfKnown(result.NeedMet),
            WorstUavNeedMet = result.WorstUavNeedMet?.Mean,
            LongestUnderNeedS = result.LongestUnderNeedS,
            MapCoveredFraction = result.Trust?.CoveredFraction,
            Harm = Spread.IfKnown(result.GroundHarmInFlight),
        };
    }

    private IEnumerable<AxisAnswer> Of(string solver) =>
        results.Manifest.AxisKeys.Select((_, axis) => Answer(results.Along(axis, solver), solver));

    private AxisAnswer Answer(AxisChoice choice, string? solver = null)
    {
        var words = new AxisWords(choice, tolerances.NeedShare);
        string[]? meeting = choice.HasNeed ? Array.ConvertAll(choice.Meeting(tolerances.NeedShare), point => point.Value) : null;
        bool areNumbers = choice.Points.All(point => point.Quantity is not null);
        IEnumerable<AxisPoint> points = areNumbers ? choice.Points.OrderBy(point => point.Quantity) : choice.Points;
        return new AxisAnswer(choice.Key, choice.Best.Value, choice.IsShown, meeting)
        {
            Solver = solver,
            Most = choice.Most(tolerances.NeedShare)?.Value,
            Question = words.Topic.Question,
            Name = words.Topic.Name,
            Unit = choice.Points.All(point => char.IsAsciiDigit(point.Value[^1])) ? words.Topic.Unit : null,
            Text = Conditions(choice, solver) + words.Answer(),
            Values = [.. points.Select(point => ValueOf(point, words.Label(point)))],
        };
    }

    /// <summary>What else the sweep varies, and this answer holds fixed.</summary>
    private string Conditions(AxisChoice choice, string? solver)
    {
        IEnumerable<string> held = results
            .Manifest.AxisKeys.Zip(choice.Best.Result.Cell.AxisValues)
            .Where(axis => axis.First != choice.Key)
            .Select(axis => $"{AxisTopic.Of(axis.First).Name} = {axis.Second}");
        string[] conditions = [.. solver is not null && results.Solvers.Length > 1 ? held.Prepend(solver) : held];
        return conditions.Length == 0 ? "" : $"For {Wording.Series(conditions)}: ";
    }
}
