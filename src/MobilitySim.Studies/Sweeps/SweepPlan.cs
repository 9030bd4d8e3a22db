using System.Security.Cryptography;
using System.Text;
using MobilitySim.Input;
using MobilitySim.Optimization;
using MobilitySim.Radio;
using MobilitySim.Scenarios;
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

    private readonly Dictionary<(WorldIdentity Identity, int? OnlyCell), int> _worlds = [];

    /// <param name="cells">Each scenario is at the first seed. The cells get their worlds here.</param>
    /// <param name="seedCount">Seeds count up from there.</param>
    /// <param name="controller">Decides in each cell that names one.</param>
    public SweepPlan(IReadOnlyList<(Scenario Scenario, SweepCell Cell)> cells, int seedCount, StudyController? controller = null)
    {
        Controller = controller;
        Scenarios = [.. cells.Select(cell => cell.Scenario)];
        int firstSeed = Scenarios[0].Settings.Simulation.Seed;
        CheckSize(firstSeed, seedCount);
        SweepCell[] placed = [.. cells.Select((cell, index) => cell.Cell with { World = WorldOf(cell.Scenario, index) })];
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

    /// <summary>A hash of all that decides the results. Files count by content, so a sweep can move to another machine.</summary>
    private string Fingerprint(IEnumerable<(Scenario Scenario, SweepCell Cell)> cells)
    {
        IEnumerable<string> ofCells = cells.Select(each =>
            SettingsFile.Text(each.Scenario.Settings, key => !WorldIdentity.FileKeys.Contains(key))
            + each.Cell.AxisKey()
            + WorldIdentity.InputsOf(each.Scenario.Flights)
        );
        return Convert.ToHexStringLower(
            SHA256.HashData(Encoding.UTF8.GetBytes(Controller?.Fingerprint + string.Concat(ofCells)))
        )[..16];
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

    /// <summary>A cell that may command heights moves the UAVs, and so has a world to itself.</summary>
    private int WorldOf(Scenario scenario, int cellIndex)
    {
        ScenarioSettings settings = scenario.Settings;
        bool movesUavs = settings.Heights.Control == HeightControl.Optimize || settings.Optimizer.Controller is not null;
        (WorldIdentity, int?) key = (WorldIdentity.Of(settings, scenario.Flights), movesUavs ? cellIndex : null);
        _worlds.TryAdd(key, _worlds.Count);
        return _worlds[key];
    }
}
