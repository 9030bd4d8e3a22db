using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using MobilitySim.Input;
using MobilitySim.Reporting.Files;
using MobilitySim.Reporting.Html;
using MobilitySim.Reporting.Runs;
using MobilitySim.Scenarios.Places;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Studies.Figures;

namespace MobilitySim.Reporting.Figures;

/// <summary>The content of the figures' <c>summary.json</c>.</summary>
internal sealed record FiguresSummary(
    bool Complete,
    string Solver,
    int Draws,
    int Seed,
    double WallSeconds,
    IReadOnlyList<string> Figures
)
{
    public int FormatVersion { get; init; } = 1;
}

/// <summary>A CSV for each of the paper's figures, and one page with all their charts.</summary>
internal static partial class FigureFiles
{
    /// <summary>All that the page draws, which is more than the tables hold.</summary>
    public const string DataName = "figures.json";

    public static string[] FileNames =>
        [RunWriter.SummaryName, RunWriter.ReportName, DataName, .. PaperExperiments.Names.Select(name => name + ".csv")];

    public static void WriteTable(ResultFolder folder, PaperFigure figure)
    {
        CsvBuffer rows = new CsvColumns<FigurePoint>()
            .Exact(figure.XColumn, point => point.X)
            .Text("association", point => point.Curve.Association)
            .Text("beams", point => point.Curve.Beams)
            .Exact("uavs", point => point.Curve.Uavs)
            .Text("heights", point => point.Curve.Heights)
            .Exact("draws", point => figure.RateOf(point).Count)
            .Number(figure.ShowsGroundRate ? "mean_min_ground_rate" : "mean_min_rate", point => figure.RateOf(point).Mean, 5)
            .Number("ci95_low", point => figure.RateOf(point).Low, 5)
            .Number("ci95_high", point => figure.RateOf(point).High, 5)
            .Number("feasible_share", point => point.FeasibleShare, 5)
            .Number("mean_height_m", point => point.MeanHeightM, 2)
            .Filled(figure.Points);
        folder.WriteWhole(figure.Name + ".csv", rows);
    }

    public static void WriteData(ResultFolder folder, FiguresSummary summary, IReadOnlyList<PaperFigure> figures)
    {
        var data = new
        {
            Summary = summary,
            Stations = StationLayout
                .Resolve(new ScenarioSettings())
                .Select(station => new
                {
                    station.X,
                    station.Y,
                    Z = station.HeightM,
                    station.BearingDeg,
                }),
            Figures = figures.Select(figure => new
            {
                figure.Name,
                figure.Title,
                figure.Setting,
                figure.XLabel,
                figure.ShowsGroundRate,
                figure.Places,
                Points = figure
                    .Points.Select(point => (Point: point, Rate: figure.RateOf(point)))
                    .Select(pair => new
                    {
                        pair.Point.X,
                        pair.Point.Curve,
                        pair.Rate.Mean,
                        pair.Rate.Low,
                        pair.Rate.High,
                        pair.Point.FeasibleShare,
                        pair.Point.MeanHeightM,
                        pair.Point.CommonestAssociation,
                        pair.Point.CommonestShare,
                    }),
            }),
        };
        folder.WriteWhole(DataName, JsonOutput.Line(data) + "\n");
        folder.Overwrite(RunWriter.SummaryName, JsonOutput.Indented(summary));
    }

    /// <summary>Makes the page from the stored data, which the first release kept only inside its page.</summary>
    public static FiguresSummary WriteReport(ResultFolder folder)
    {
        var summary = JsonOutput.Read<FiguresSummary>(folder.PathOf(RunWriter.SummaryName), newestFormat: 1);
        bool isInPage = !File.Exists(folder.PathOf(DataName)) && File.Exists(folder.PathOf(RunWriter.ReportName));
        InputFile source = InputFile.At(folder.PathOf(isInPage ? RunWriter.ReportName : DataName));
        string text = Encoding.UTF8.GetString(source.ReadUtf8(largestBytes: 64 << 20));
        JsonElement data = Parse(isInPage ? PageData().Match(text).Groups[1].Value : text)
            ?? throw source.Refuse("is damaged, or was not written by the figures command");
        folder.WriteWhole(RunWriter.ReportName, file =>
            HtmlPage.Write(file, "figures", "MobilitySim: the paper's figures", data)
        );
        return summary;
    }

    private static JsonElement? Parse(string json)
    {
        try
        {
            var data = JsonElement.Parse(json);
            return data.ValueKind == JsonValueKind.Object && data.TryGetProperty("figures", out _) ? data : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    [GeneratedRegex("""<script id="data" type="application/json">(.*?)</script>""")]
    private static partial Regex PageData();
}
