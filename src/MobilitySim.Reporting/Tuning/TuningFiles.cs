using System.Text.Json.Nodes;
using MobilitySim.Input;
using MobilitySim.Reporting.Files;
using MobilitySim.Reporting.Html;
using MobilitySim.Reporting.Runs;
using MobilitySim.Scenarios;
using MobilitySim.Studies.Tuning;

namespace MobilitySim.Reporting.Tuning;

/// <summary>What a tuning writes once it has an answer: the recommended scenario, the page and the summary.</summary>
internal static class TuningFiles
{
    public const string RecommendedName = "recommended.json";

    public static string[] FileNamesFor(Scenario scenario) =>
        [RunWriter.SummaryName, RunWriter.ReportName, RecommendedName, .. ResolvedScenario.InputNames(scenario)];

    /// <summary>A summary of the same tuning that has more studies in it stays as it is.</summary>
    public static TuningSummary Write(ResultFolder folder, Tuned tuned, bool isComplete)
    {
        Scenario scenario = tuned.Scenario;
        string length = $"{(scenario.Tick * scenario.TickCount).TotalSeconds:#,0.#} s";
        TuningSummary summary = tuned.Summary with
        {
            Description = [$"{RunWords.DescribeWorld(scenario)}, {length}"],
            Complete = isComplete,
        };
        if (HoldsMoreThan(folder, summary))
        {
            return summary;
        }

        WriteRecommended(folder, scenario);
        WriteReport(folder, summary);

        // Last, so that a folder with a summary has everything else too.
        folder.WriteWhole(RunWriter.SummaryName, JsonOutput.Indented(summary));
        return summary;
    }

    public static TuningSummary RebuildReport(ResultFolder folder)
    {
        if (!File.Exists(folder.PathOf(RunWriter.SummaryName)))
        {
            throw new BadInputException(
                folder.Location,
                "holds a tuning that has not finished; run the same tune command again to resume it"
            );
        }

        TuningSummary summary = JsonOutput.Read<TuningSummary>(folder.PathOf(RunWriter.SummaryName), TuningSummary.NewestFormat);
        if (
            summary.Text.Length <= Math.Max(0, summary.VerdictParagraphs)
            || (
                summary.AsToday is not null && (summary.VerdictParagraphs < 1 || !summary.Candidates.Any(each => each.IsSimple()))
            )
            || (summary.Optimiser?.Candidate is int index && (uint)index >= summary.Candidates.Length)
        )
        {
            throw new BadInputException(
                folder.PathOf(RunWriter.SummaryName),
                "is damaged: its text or its candidates are missing"
            );
        }

        WriteReport(folder, summary);
        return summary;
    }

    private static bool HoldsMoreThan(ResultFolder folder, TuningSummary summary)
    {
        static int StudyCount(TuningSummary each) => (each.Optimiser is null ? 0 : 1) + (each.HasSideStudies() ? 1 : 0);

        try
        {
            var stored = JsonOutput.Read<TuningSummary>(folder.PathOf(RunWriter.SummaryName), TuningSummary.NewestFormat);
            return StudyCount(stored) > StudyCount(summary);
        }
        catch (BadInputException)
        {
            // There is none yet, or a damaged one, which is written anew.
            return false;
        }
    }

    /// <summary>It runs from its folder alone, as a run's stored scenario does.</summary>
    private static void WriteRecommended(ResultFolder folder, Scenario scenario)
    {
        ResolvedScenario.WriteInputs(scenario, folder);
        JsonObject json = ResolvedScenario.ToJson(scenario);

        // A live run's journal would bring its own controls back, so it is kept only where it is the flight.
        json["Simulation"]?["Journal"] =
            !scenario.HasPlan && scenario.Settings.Simulation.Journal is string journal ? Path.GetFullPath(journal) : null;
        folder.WriteWhole(RecommendedName, JsonOutput.Indented(json));
    }

    private static void WriteReport(ResultFolder folder, TuningSummary summary)
    {
        var commands = new TuningCommands(folder, summary);
        var tables = new VerdictTables(summary);
        var data = new
        {
            Summary = summary,
            summary.RateUnit,
            Choices = tables.Choices(),
            Curve = new
            {
                Title = tables.CurveTitle,
                tables.Allowance,
                Rows = tables.Curve(),
                Unit = TuningWords.RateName(summary),
            },
            Sounding = SoundingTable.Of(summary),
            Table = TuningTable.Rows(summary),
            TableTitle = TuningTable.Title(summary),
            Candidates = CandidateTable.Of(summary),
            Commands = (string[])[commands.Run, commands.Live],
            SweepCommand = commands.Sweep(),
        };
        folder.WriteWhole(RunWriter.ReportName, file =>
            HtmlPage.Write(
                file,
                "tune",
                "MobilitySim tuning",
                data,
                "study.js",
                "candidates.js",
                "update-curve.js",
                "sounding-curve.js"
            )
        );
    }
}
