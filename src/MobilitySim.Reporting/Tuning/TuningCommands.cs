using MobilitySim.Reporting.Files;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Studies.Tuning;

namespace MobilitySim.Reporting.Tuning;

/// <summary>The commands that go on from a tuning, safe to paste into a shell.</summary>
/// <param name="folder">The tuning's.</param>
/// <param name="summary">Its answer.</param>
/// <param name="controller">The command of the user's program. No file keeps that, so a page has a placeholder.</param>
internal sealed class TuningCommands(ResultFolder folder, TuningSummary summary, string? controller = null)
{
    public string Run => $"mobilitysim run {Recommended}";

    public string Live => $"mobilitysim live {Recommended}";

    private string Recommended => Scenario() + ControllerFlag(summary.Winner());

    /// <summary>
    /// The sweep that repeats the optimiser's curve; null for a tuning without one. Where the periods were fitted to the
    /// budget differently, it has a curve for each fit.
    /// </summary>
    public string? Sweep()
    {
        if (
            summary
            is not {
                Optimiser.Candidate: int index,
                Curves: { FittedKey: string fittedKey, OptimiserUpdates: CurvePoint[] curve }
            }
        )
        {
            return null;
        }

        CandidateResult optimiser = summary.Candidates[index];
        string[] fits = [.. curve.Select(point => point.Fit ?? "").Distinct()];
        string[] setOtherwise = ["Optimizer:Period", fittedKey, .. optimiser.IsOwn ? [] : (string[])["Optimizer:Solver"]];
        IEnumerable<string> periods = curve.Select(point =>
            $"{(point.PeriodS is double periodS ? Period.FromSeconds(periodS) : Period.Never)}"
        );
        string[] words =
        [
            "--solvers",
            optimiser.Solver,
            "--periods",
            string.Join(',', periods),
            "--seed",
            $"{summary.Seeds.ForPeriod.First}",
            "--seeds",
            $"{summary.Seeds.ForPeriod.Count}",
            .. summary.CoarseTickS is double tickS ? ["--tick", $"{tickS}"] : Array.Empty<string>(),
            .. optimiser
                .Settings.Where(setting => !setOtherwise.Contains(setting.Key))
                .SelectMany(setting => (string[])["--set", $"{setting.Key}={setting.Value ?? "null"}"]),
            fits.Length == 1 ? "--set" : "--vary",
            $"{fittedKey}={string.Join(',', fits)}",
        ];
        return $"mobilitysim sweep {Scenario()}{ControllerFlag(optimiser)} {string.Join(' ', words.Select(Quoted))}";
    }

    private string ControllerFlag(CandidateResult? candidate) =>
        candidate is { IsOwn: true } ? $" --controller {Quoted(controller ?? "COMMAND")}" : "";

    private string Scenario()
    {
        string path = folder.PathOf(TuningFiles.RecommendedName);
        return Quoted(path.StartsWith('-') ? Path.Combine(".", path) : path);
    }

    private static string Quoted(string word)
    {
        bool isPlain = word.All(letter =>
            char.IsLetterOrDigit(letter) || "/.-_:=,%".Contains(letter) || letter == Path.DirectorySeparatorChar
        );
        return isPlain ? word : $"'{word.Replace("'", "'\\''", StringComparison.Ordinal)}'";
    }
}
