using System.Text.RegularExpressions;
using MobilitySim.Reporting.Files;
using MobilitySim.Studies.Figures;

namespace MobilitySim.Reporting.Claims;

/// <summary>
/// Tells results from the user's own files by what they hold, in the folders of the two releases that kept no list. New
/// kinds of file do not belong here. The names are spelt out because they must outlive any change to the writers.
/// </summary>
internal sealed partial class EarlierResults
{
    private const int HeadChars = 4096;
    private const int MostScenarioChars = 1 << 20;

    private readonly string _location;

    public EarlierResults(string location)
    {
        _location = location;
        HoldsRun =
            Has("timeline.csv", "^time_s,uav,x_m,y_m,z_m,station,")
            || Has("summary.json", @"(?s)^\{\s*""formatVersion"".*?""complete"": \w+,\s*""ticks"":");
        string[] ofKinds = [.. OfRun(), .. OfSweep(""), .. OfTuning(), .. OfFigures()];
        bool holdsResults = ofKinds.Length > 0 || Has("summary.json", @"^\{\s*""(comparedRuns|complete"": \w+,\s*""solver)""");
        bool holdsEitherCommonFile =
            HoldsRun
            || Has("summary.json", @"""(formatVersion|complete|comparedRuns)"":")
            || Has("report.html", "<title>MobilitySim");
        string[] common = holdsResults && holdsEitherCommonFile ? ["summary.json", "report.html"] : [];
        string[] unfinished = holdsResults ? Matching("", PartialFiles.Ending()) : [];
        Files = [.. common.Concat(unfinished).Concat(ofKinds).Distinct().Where(name => File.Exists(PathOf(name)))];
    }

    /// <summary>
    /// Relative to the folder, in the order of removal: first the summary, which vouches for the rest, and last what each
    /// kind is known by.
    /// </summary>
    public string[] Files { get; }

    private bool HoldsRun { get; }

    [GeneratedRegex(@"^seed-\d+-world-\d+\.json(\.[0-9a-f]{32}\.partial)?$")]
    private static partial Regex PieceName();

    [GeneratedRegex(@"^(jobs\.json|task\.sh|merge\.sh|task-\d+-\d+\.log|merge-\d+\.log)$")]
    private static partial Regex SlurmName();

    private string[] OfRun()
    {
        if (!HoldsRun)
        {
            return [];
        }

        string scenario = Head("scenario.json", MostScenarioChars);
        string[] inputs = ["journal.csv", "resolved-flight.csv"];
        return
        [
            .. If("rates.kml", "<name>UAV rates</name>"),
            .. If("rates.geojson", @"^\{""type"":""FeatureCollection"",""features"":\[\n.*""properties"":\{""station"":0"),
            .. If("snapshot.json", @"^\{""formatVersion"":\d+,""noiseDbm"":"),
            .. inputs.Where(name => scenario.Contains($"\"{name}\"", StringComparison.Ordinal)),
            "scenario.json",
            "updates.csv",
            "network.csv",
            "timeline.csv",
        ];
    }

    private string[] OfSweep(string folder)
    {
        string manifest = Path.Combine(folder, "sweep.json");
        string[] progress =
        [
            .. If(Path.Combine(folder, "sweep.csv"), "^solver,period_s,seeds,"),
            .. If(Path.Combine(folder, "runs.csv"), "^solver,period_s,seed,"),
            .. If(Path.Combine(folder, "tuned-nearest.csv"), "^offset_db,period_s,seed,"),
            .. Matching(Path.Combine(folder, "pieces"), PieceName()),
        ];
        return progress.Length > 0 || IsManifest(manifest)
            ?
            [
                .. progress,
                .. Matching(Path.Combine(folder, "slurm"), SlurmName()),
                .. Matching(folder, PartialFiles.Ending()),
                manifest,
            ]
            : [];
    }

    private string[] OfTuning()
    {
        string[] folders = Directory.Exists(PathOf("rounds")) ? Directory.GetDirectories(PathOf("rounds")) : [];
        string[] rounds =
        [
            .. folders
                .Where(folder => Path.GetFileName(folder).All(char.IsAsciiDigit))
                .SelectMany(folder => OfSweep(Path.GetRelativePath(_location, folder))),
        ];
        if (rounds.Length == 0 && !IsManifest("tune.json"))
        {
            return [];
        }

        return
        [
            .. If("resolved-flight.csv", "^uav,time_s,x_m,y_m,z_m"),
            .. If("recommended.json", @"(?s)""formatVersion"".*""Simulation"""),
            .. rounds,
            "tune.json",
        ];
    }

    private string[] OfFigures() =>
        [
            .. If("figures.json", @"^\{\s*""(summary|formatVersion)"""),
            .. PaperExperiments.Names.Select(name => name + ".csv").Where(name => Has(name, @"^\w+,association,beams,uavs,")),
        ];

    private bool IsManifest(string name) => Has(name, @"^\{\s*""fingerprint"":");

    private string[] If(string name, string headPattern) => Has(name, headPattern) ? [name] : [];

    private bool Has(string name, string headPattern) =>
        Head(name, HeadChars) is { Length: > 0 } head && Regex.IsMatch(head, headPattern);

    private string Head(string name, int mostChars)
    {
        if (new FileInfo(PathOf(name)) is not { Exists: true, Length: > 0 })
        {
            return "";
        }

        using var text = new StreamReader(PathOf(name));
        char[] head = new char[mostChars];
        return new string(head, 0, text.ReadBlock(head));
    }

    private string[] Matching(string folder, Regex name) =>
        Directory.Exists(PathOf(folder))
            ?
            [
                .. Directory
                    .GetFiles(PathOf(folder))
                    .Where(path => name.IsMatch(Path.GetFileName(path)))
                    .Select(path => Path.GetRelativePath(_location, path)),
            ]
            : [];

    private string PathOf(string name) => Path.Combine(_location, name);
}
