using MobilitySim.Reference;
using MobilitySim.Reporting.Files;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Studies.Tuning;

namespace MobilitySim.Benchmarks;

/// <summary>Whether what <c>tune</c> advises holds on further seeds. Run it from the repository's root.</summary>
internal static class AdviceBenchmark
{
    private const int SeedCount = 40;

    private const string Hover = """
        time_s,x_m,y_m,z_m
        0,40,60,110
        60,40,60,110
        """;

    private const string Crowd = """
        uav,time_s,x_m,y_m,z_m
        a,0,-280,40,105
        a,30,290,-70,125
        b,0,250,190,130
        b,30,-220,-210,110
        c,0,-30,-290,115
        c,30,80,280,115
        d,0,160,-240,140
        d,30,-190,230,120
        e,0,-240,-150,120
        e,30,260,90,150
        f,0,20,300,100
        f,30,-90,-270,135
        """;

    private const string Delivery = """
        time_s,x_m,y_m,z_m
        0,-450,40,60
        60,450,40,60
        """;

    private const string Pair = """
        uav,time_s,x_m,y_m,z_m
        a,0,-500,100,80
        a,30,-100,200,80
        b,0,450,-250,100
        b,30,150,-50,100
        """;

    private static readonly string[] Carrier = "--standard lte --bandwidth 20MHz --hex 7 --sectors 3".Split(' ');

    private static readonly string[] RealFlights =
    [
        "flightlog-csv/sitrec_airdata.csv",
        "tlog/uavlogviewer_vtol.tlog",
        "qgc-plan/mavsdk_survey.plan",
    ];

    public static void Run()
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("mobilitysim-");
        foreach ((int index, string[] flight) in Flights(folder).Index())
        {
            string study = Path.Combine(folder.FullName, $"tuned-{index}");
            ToolRun tuning = ToolRun.Measure(["tune", .. flight, "--brief", "--out", study]);
            Console.WriteLine($"{Path.GetFileName(flight[0])}, answered in {tuning.Seconds:0} s\n{tuning.Output}");
            Replay(study);
        }

        folder.Delete(recursive: true);
    }

    private static List<string[]> Flights(DirectoryInfo folder)
    {
        string Written(string name, string table)
        {
            string path = Path.Combine(folder.FullName, name);
            File.WriteAllText(path, table);
            return path;
        }

        List<string[]> flights =
        [
            ["builtin:crossing"],
            ["builtin:crowded"],
            [Written("hover.csv", Hover)],
            [Written("crowd.csv", Crowd)],
            [Written("delivery.csv", Delivery), .. Carrier, "--need", "5Mbit/s"],
            [Written("pair.csv", Pair), .. Carrier, "--need", "6Mbit/s"],
        ];
        if (Environment.GetEnvironmentVariable("REAL_FLIGHTS") is string realFlights)
        {
            flights.AddRange(RealFlights.Select(name => (string[])[Path.GetFullPath(Path.Combine(realFlights, name))]));
        }
        else
        {
            Console.WriteLine("The real flights are skipped, because REAL_FLIGHTS does not name their folder.");
        }

        // It takes the longest.
        return [.. flights, [Path.GetFullPath("scenarios/city.json")]];
    }

    private static void Replay(string study)
    {
        var summary = JsonOutput.Read<TuningSummary>(Path.Combine(study, "summary.json"), TuningSummary.NewestFormat);
        SettingLayers recommended = SettingsFile.Overlay(SettingLayers.Defaults, Path.Combine(study, "recommended.json"));
        var replay = new AdviceReplay(recommended, summary, SeedCount);
        IEnumerable<string> candidates = replay.Runs.Select(runs =>
            $"{AdviceReplay.RateOf(runs):0.000} ({AdviceReplay.HarmOf(runs):P2})"
        );
        Console.WriteLine($"Replayed, each candidate's rate and harm: {string.Join(", ", candidates)}");
        Console.WriteLine(
            $"Replayed, the advice: {replay.Rate:0.00} bit/s/Hz, {replay.HarmOverBudget:0.00} times the budget, "
                + $"{replay.Loss:P1} under the best, {replay.ShareInRange:P0} of flights in the range"
        );
        if (replay.NeedMet is double met)
        {
            string shares = string.Join(", ", replay.Runs.Select(runs => $"{AdviceReplay.NeedMetBy(runs):P1}"));
            Console.WriteLine(
                $"Replayed, the need: {shares}; the advice has {met:P1}, {100 * replay.NeedShortfall:0.0} points short"
            );
        }

        Console.WriteLine();
    }
}
