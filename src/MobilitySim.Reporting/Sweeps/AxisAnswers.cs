using MobilitySim.Studies.Statistics;
using MobilitySim.Studies.Sweeps;

namespace MobilitySim.Reporting.Sweeps;

/// <summary>One value of an axis. Rates are in the unit that they are shown in.</summary>
/// <param name="Value">As it was given.</param>
/// <param name="Label">Shorter, for a file.</param>
/// <param name="At">The updates and the other axes' values with which it does best.</param>
/// <param name="Rate">The mean least rate.</param>
/// <param name="NeedMet">Null without a need, as is the next.</param>
/// <param name="LongestUnderNeedS">On the worst seed.</param>
/// <param name="Harm">While some UAV flies; null without ground users.</param>
internal sealed record AxisValue(
    string Value,
    string Label,
    string At,
    Spread Rate,
    Spread? NeedMet,
    double? LongestUnderNeedS,
    Spread? Harm
);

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

    public required string Question { get; init; }

    /// <summary>What the text calls the setting.</summary>
    public required string Name { get; init; }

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

    private IEnumerable<AxisAnswer> Of(string solver) =>
        results.Manifest.AxisKeys.Select((_, axis) => Answer(results.Along(axis, solver)) with { Solver = solver });

    private AxisAnswer Answer(AxisChoice choice)
    {
        var words = new AxisWords(choice, tolerances.NeedShare);
        string[]? meeting = choice.HasNeed ? Array.ConvertAll(choice.Meeting(tolerances.NeedShare), point => point.Value) : null;
        return new AxisAnswer(choice.Key, choice.Best.Value, choice.IsShown, meeting)
        {
            Question = words.Topic.Question,
            Name = words.Topic.Name,
            Text = words.Answer(),
            Values = Array.ConvertAll(choice.Points, point => new AxisValue(
                point.Value,
                words.Label(point),
                Setting(point.Result.Cell, choice.Key),
                Spread.Of(point.Result.MeanRate),
                Spread.IfKnown(point.Result.NeedMet),
                point.Result.LongestUnderNeedS,
                Spread.IfKnown(point.Result.GroundHarmInFlight)
            )),
        };
    }

    private string Setting(SweepCell cell, string axisKey)
    {
        IEnumerable<string> others = results
            .Manifest.AxisKeys.Zip(cell.AxisValues)
            .Where(axis => axis.First != axisKey)
            .Select(axis => $"{AxisTopic.Of(axis.First).Name} {axis.Second}");
        return string.Join(", ", others.Prepend(cell.IgnoresTiming() ? "its own rule" : $"updates at {cell.TimingText()}"));
    }
}
