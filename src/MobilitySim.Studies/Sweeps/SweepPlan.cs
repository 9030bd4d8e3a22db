using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using MobilitySim.Input;
using MobilitySim.Optimization;
using MobilitySim.Radio;
using MobilitySim.Scenarios;
using MobilitySim.Scenarios.Places;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Scoring;
using MobilitySim.Trajectories;

namespace MobilitySim.Studies.Sweeps;

/// <summary>Cells with their scenarios, grouped into the worlds that they share, ready to be run.</summary>
internal sealed class SweepPlan
{
    public const int MostCells = 2000;
    public const int MostRuns = 1_000_000;
    private const double MostTicks = 1e12;

    private readonly Dictionary<string, int> _worlds = [];

    /// <param name="cells">Each scenario is at the first seed. The cells get their worlds here.</param>
    /// <param name="seedCount">Seeds count up from there.</param>
    /// <param name="controller">Decides in each cell that names one.</param>
    public SweepPlan(IReadOnlyList<(Scenario Scenario, SweepCell Cell)> cells, int seedCount, StudyController? controller = null)
    {
        Controller = controller;
        Scenarios = [.. cells.Select(cell => cell.Scenario)];
        int firstSeed = Scenarios[0].Settings.Simulation.Seed;
        CheckSize(firstSeed, seedCount);
        SweepCell[] placed =
        [
            .. cells.Select((cell, index) => cell.Cell with { World = WorldOf(cell.Scenario.Settings, cell.Cell, index) }),
        ];
        Manifest = new SweepManifest(
            Fingerprint(cells),
            ProgramBuild,
            Description: [],
            AxisKeys: [],
            placed,
            firstSeed,
            seedCount
        )
        {
            Notes = [.. Scenarios.SelectMany(scenario => scenario.Notes).Distinct()],
        };
    }

    /// <summary>The version, and a hash of the code that computes results, which tells apart two builds of one version.</summary>
    public static string ProgramBuild { get; } = $"{typeof(SweepPlan).Assembly.GetName().Version?.ToString(3)}+{HashOfCode()}";

    public SweepManifest Manifest { get; set; }

    public StudyController? Controller { get; }

    /// <summary>Each cell's scenario at the first seed.</summary>
    public IReadOnlyList<Scenario> Scenarios { get; }

    /// <summary>The named parts of the settings, as text to compare.</summary>
    public static string Parts(JsonObject json, params string[] keys) =>
        string.Join(
            '\n',
            keys.Select(key => key.Split(':').Aggregate((JsonNode?)json, (node, name) => node?[name])?.ToJsonString())
        );

    private static string HashOfCode()
    {
        Type[] oneOfEachProject =
        [
            typeof(SweepPlan),
            typeof(RunSummary),
            typeof(Scenario),
            typeof(ISolver),
            typeof(Uplink),
            typeof(Trajectory),
        ];
        byte[] moduleIds = [.. oneOfEachProject.SelectMany(type => type.Module.ModuleVersionId.ToByteArray())];
        return Convert.ToHexStringLower(SHA256.HashData(moduleIds))[..12];
    }

    /// <summary>Files count by what was read from them, not by their paths, so a sweep can move to another machine.</summary>
    private string Fingerprint(IReadOnlyList<(Scenario Scenario, SweepCell Cell)> cells)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        hash.AppendData(Encoding.UTF8.GetBytes(Controller?.Fingerprint ?? ""));
        foreach ((Scenario scenario, SweepCell cell) in cells)
        {
            JsonObject json = SettingsFile.ToJson(scenario.Settings);
            json["Flight"]?.AsObject().Remove("Files");
            json["Simulation"]?.AsObject().Remove("Journal");
            json["Network"]?.AsObject().Remove("Sites");
            string stations = string.Concat(scenario.Network.Layout) + string.Concat(scenario.Network.StationPlaces);
            hash.AppendData(Encoding.UTF8.GetBytes(json.ToJsonString() + cell.AxisKey() + stations));
        }

        foreach (Flights flights in cells.Select(cell => cell.Scenario.Flights).Distinct())
        {
            foreach (Trajectory trajectory in flights.Trajectories)
            {
                hash.AppendData(MemoryMarshal.AsBytes<Waypoint>([.. trajectory.Waypoints, default]));
            }

            hash.AppendData(Encoding.UTF8.GetBytes(flights.Carryover?.ToText() ?? ""));
            foreach (var tick in flights.Journal?.Events.AsEnumerable() ?? [])
            {
                hash.AppendData(Encoding.UTF8.GetBytes($"{tick.Key}{string.Concat(tick)}"));
            }
        }

        return Convert.ToHexStringLower(hash.GetHashAndReset())[..16];
    }

    private void CheckSize(int firstSeed, int seedCount)
    {
        double ticks = Scenarios.Sum(scenario => (double)scenario.TickCount) * seedCount;
        if (ticks > MostTicks)
        {
            throw new BadInputException("sweep", $"the grid has {ticks:N0} ticks, more than the limit of {MostTicks:N0}");
        }

        if ((long)firstSeed + seedCount > int.MaxValue)
        {
            throw new BadInputException("sweep", $"the seeds would pass {int.MaxValue}");
        }
    }

    private int WorldOf(ScenarioSettings settings, SweepCell cell, int cellIndex)
    {
        // What the UAVs aim for leaves the channel as it is. Commanded heights move them, so such a cell has a world of its own.
        JsonObject json = SettingsFile.ToJson(settings);
        json["Radio"]?["Air"]?.AsObject().Remove("TargetReceiveDbm");
        json["Carrier"]?["GroundP0Dbm"] = settings.Carrier.GroundP0InForceDbm();
        json["Carrier"]?.AsObject().Remove("P0Dbm");
        bool movesUavs = settings.Heights.Control == HeightControl.Optimize || cell.Controller is not null;
        string key = movesUavs ? $"{cellIndex}" : Parts(json, "Simulation", "Flight", "Network", "Radio", "Carrier", "Telemetry");
        _worlds.TryAdd(key, _worlds.Count);
        return _worlds[key];
    }
}
