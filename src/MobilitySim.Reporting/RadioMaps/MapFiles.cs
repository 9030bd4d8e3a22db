using MobilitySim.Reporting.Files;
using MobilitySim.Reporting.Html;
using MobilitySim.Reporting.Runs;
using MobilitySim.Scenarios.Maps;
using MobilitySim.Studies.Mapping;

namespace MobilitySim.Reporting.RadioMaps;

/// <summary>A radio map's folder: the map, its page and its summary.</summary>
internal static class MapFiles
{
    public static string[] FileNames => [RunWriter.SummaryName, RunWriter.ReportName, MapDocument.FileName];

    public static void Write(ResultFolder folder, StoredMap map, MapSummary summary)
    {
        folder.WriteWhole(MapDocument.FileName, file => ResultFolder.Write(file, map.Content));
        WriteReport(folder, map, summary);

        // Last, so that a folder with a summary has everything else too.
        folder.WriteWhole(RunWriter.SummaryName, JsonOutput.Indented(summary));
    }

    public static MapSummary RebuildReport(ResultFolder folder)
    {
        var summary = JsonOutput.Read<MapSummary>(folder.PathOf(RunWriter.SummaryName), MapSummary.NewestFormat);
        WriteReport(folder, StoredMap.Read(folder.Location), summary);
        return summary;
    }

    private static void WriteReport(ResultFolder folder, StoredMap map, MapSummary summary)
    {
        var words = new MapWords(summary);
        var data = new
        {
            Summary = summary,
            Description = words.Description(),
            Table = words.Table(),
            map.Document.Origin,
            map.Document.Cells,
            map.Document.Checked,
            Grid = new MapLayers(map),
        };
        folder.WriteWhole(RunWriter.ReportName, file =>
            HtmlPage.Write(file, "radio-map", "MobilitySim radio map", data, "geography.js")
        );
    }
}
