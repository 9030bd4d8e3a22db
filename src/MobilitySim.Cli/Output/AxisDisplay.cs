using MobilitySim.Cli.Shell;
using MobilitySim.Input;
using MobilitySim.Reporting.Sweeps;
using MobilitySim.Scenarios.Settings;

namespace MobilitySim.Cli.Output;

/// <summary>A sweep's answer along one axis: the question, the answer, and a row with bars for each value.</summary>
internal static class AxisDisplay
{
    private const int BarWidth = 12;
    private const int LongestLabel = 22;
    private const int MostRows = 40;
    private const string Eighths = " ▏▎▍▌▋▊▉█";

    public static IEnumerable<string> Lines(AxisAnswer answer, RateUnit unit)
    {
        string Cut(string label) => label.Length > LongestLabel ? "…" + label[^(LongestLabel - 1)..] : label;

        string name = Cut(answer.Name[(answer.Name.LastIndexOf(':') + 1)..]);
        int labelWidth = answer.Values.Select(value => Cut(value.Label)).Append(name).Max(label => label.Length);
        double highestRate = answer.Values.Max(value => value.Rate.Mean);
        string Row(string label, string rate, string need, string gap, string mark) =>
            $"{label.PadRight(labelWidth)}  {rate, -20}{(answer.MeetsNeed is null ? "" : $"  {need, -20} {gap, 7}")} {mark}".TrimEnd();

        string RowOf(AxisValue value) =>
            Row(
                Cut(value.Label),
                $"{Bar(value.Rate.Mean / highestRate)} {value.Rate.Mean, 7:0.00}",
                value.NeedMet?.Mean is double met ? $"{Bar(met)} {Wording.NeverRoundedUp(met), 7}" : "",
                value.LongestUnderNeedS is double gapS ? $"{gapS:0.0} s" : "",
                MarkOf(answer, value)
            );

        return
        [
            answer.Question,
            .. Terminal.Wrap(answer.Text),
            "",
            Row(name, $"least rate, {unit}", "need met", HasGaps(answer) ? "gap" : "", ""),
            .. answer.Values.Take(MostRows).Select(RowOf),
            .. answer.Values.Length > MostRows
                ? [$"and {answer.Values.Length - MostRows:N0} more in the report"]
                : Array.Empty<string>(),
            .. Terminal.Wrap(Footnote(answer)),
            "",
        ];
    }

    private static string Bar(double share)
    {
        int eighths = double.IsFinite(share) ? (int)(8 * BarWidth * share) : 0;
        return string.Concat(Enumerable.Range(0, BarWidth).Select(place => Eighths[Math.Clamp(eighths - (8 * place), 0, 8)]));
    }

    private static string MarkOf(AxisAnswer answer, AxisValue value) =>
        value.Value == answer.Most ? "the most"
        : value.Value == answer.Best && answer is { IsShown: true, Most: null } ? "best"
        : "";

    private static bool HasGaps(AxisAnswer answer) => answer.Values.Any(value => value.LongestUnderNeedS is not null);

    private static string Footnote(AxisAnswer answer)
    {
        string updates =
            answer.Values.DistinctBy(value => value.Updates).Count() == 1 ? answer.Values[0].Updates : "each value's best";
        string gap = HasGaps(answer) ? " Gap: the longest spell under the need on any seed." : "";
        return $"{(answer.Solver is null ? "" : $"Solver: {answer.Solver}. ")}Updates: {updates}.{gap}";
    }
}
