using System.Security.Cryptography;
using System.Text;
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

    private static readonly string[] TimingKeys = ["Optimizer:Period", "Trigger:Kind", "Trigger:DistanceM", "Trigger:RateFall"];

    private readonly Dictionary<(WorldIdentity Identity, int? OnlyCell), int> _worlds = [];
    private readonly IReadOnlyList<StudyController> _controllers;
    private readonly int[] _originals;

    /// <param name="cells">Each scenario is at the first seed. The cells get their worlds here.</param>
    /// <param name="seedCount">Seeds count up from there.</param>
    /// <param name="controllers">Each decides in the cells that name it.</param>
    public SweepPlan(
        IReadOnlyList<(Scenario Scenario, SweepCell Cell)> cells,
        int seedCount,
        params IReadOnlyList<StudyController> controllers
    )
    {
        _controllers = controllers;
        _originals = Originals(cells);
        Scenarios = [.. cells.Select(cell => cell.Scenario)];
        int firstSeed = Scenarios[0].Settings.Simulation.Seed;
        CheckSize(firstSeed, seedCount);
        SweepCell[] placed =
        [
            .. cells.Select((cell, index) => cell.Cell with { World = WorldOf(cell.Scenario, _originals[index]) }),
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

    /// <summary>Each cell's scenario at the first seed.</summary>
    public IReadOnlyList<Scenario> Scenarios { get; }

    /// <summary>Null where a solver decides.</summary>
    public StudyController? ControllerOf(int cell) =>
        _controllers.FirstOrDefault(own => own.Name == Manifest.Cells[cell].Controller);

    /// <summary>The cell whose runs this one takes: itself, unless it differs from an earlier one only in a timing that it ignores.</summary>
    public int OriginalOf(int cell) => _originals[cell];

    /// <summary>The cells of a world that are really run.</summary>
    public int[] RunIn(int world) => Array.FindAll(Manifest.CellsOf(world), cell => OriginalOf(cell) == cell);

    private static int[] Originals(IReadOnlyList<(Scenario Scenario, SweepCell Cell)> cells)
    {
        Dictionary<(string Settings, Flights Flights), int> firsts = [];
        int OriginalOf((Scenario Scenario, SweepCell Cell) each, int index)
        {
            if (!each.Cell.IgnoresTiming() || each.Cell.KeepsProfile)
            {
                return index;
            }

            var key = (SettingsFile.Text(each.Scenario.Settings, key => !TimingKeys.Contains(key)), each.Scenario.Flights);
            firsts.TryAdd(key, index);
            return firsts[key];
        }

        return [.. cells.Select(OriginalOf)];
    }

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
        string all = string.Concat(_controllers.Select(controller => controller.Fingerprint).Concat(ofCells));
        return Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(all)))[..16];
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
