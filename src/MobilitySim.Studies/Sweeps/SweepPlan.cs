using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using MobilitySim.Input;
using MobilitySim.Optimization;
using MobilitySim.Scenarios;
using MobilitySim.Scenarios.Places;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Scoring;
using MobilitySim.Trajectories;

namespace MobilitySim.Studies.Sweeps;

/// <summary>A request laid out cell by cell, with every cell checked before any is run.</summary>
internal sealed class SweepPlan
{
    public const int MostCells = 2000,
        MostRuns = 1_000_000;
    private const double MostTicks = 1e12;

    private readonly List<Scenario> _scenarios = [];
    private readonly Dictionary<string, Flights> _flights = [];
    private readonly Dictionary<string, int> _worlds = [];

    public SweepPlan(SweepRequest request, Func<Scenario, string[]> describe)
    {
        CheckSize(request);
        List<SweepCell> cells = [];
        List<(List<Scenario> Of, string[] AxisValues)> rivals = [];
        foreach (string[] values in Combinations(request.FurtherAxes))
        {
            SettingLayers varied = request
                .FurtherAxes.Zip(values)
                .Aggregate(request.Layers, (layers, axis) => layers.With(axis.First.Key, axis.Second, axis.First.Place));
            int first = cells.Count;
            cells.AddRange(
                from solver in request.Solvers.Values
                from timing in request.Timings
                from value in timing.Values
                select AddCell(varied.With(request.Solvers.Key, solver, request.Solvers.Place), timing, value, values)
            );
            if (cells[first..].Exists(cell => cell.Optimises))
            {
                rivals.Add((_scenarios[first..], values));
            }
        }

        if (
            cells
                .CountBy(cell => (cell.Solver, cell.Trigger, cell.Timing, cell.AxisKey()))
                .FirstOrDefault(count => count.Value > 1) is
            { Value: > 1 } twice
        )
        {
            throw new BadInputException(
                "sweep",
                $"the grid lists {SettingNode.Spell(twice.Key.Solver)} at {twice.Key.Timing} twice"
            );
        }

        rivals.ForEach(rival => cells.AddRange(AddRivals(rival.Of, rival.AxisValues)));
        int firstSeed = _scenarios[0].Settings.Simulation.Seed;
        double ticks = _scenarios.Sum(scenario => (double)scenario.TickCount) * request.SeedCount;
        if (ticks > MostTicks || (long)firstSeed + request.SeedCount > int.MaxValue)
        {
            throw new BadInputException(
                "sweep",
                ticks > MostTicks
                    ? $"the grid has {ticks:N0} ticks, more than the limit of {MostTicks:N0}"
                    : $"the seeds would pass {int.MaxValue}"
            );
        }

        Manifest = new SweepManifest(
            Fingerprint(cells),
            ProgramBuild,
            describe(_scenarios[0]),
            [.. request.FurtherAxes.Select(axis => axis.Key)],
            [.. cells],
            firstSeed,
            request.SeedCount
        )
        {
            Tolerances = request.Tolerances,
            Notes = [.. _scenarios.SelectMany(scenario => scenario.Notes).Distinct()],
        };
    }

    /// <summary>The version, and a hash of the code that computes results, which tells apart two builds of one version.</summary>
    public static string ProgramBuild { get; } =
        typeof(SweepPlan).Assembly.GetName().Version?.ToString(3)
        + "+"
        + Convert.ToHexStringLower(
            SHA256.HashData([
                .. new[]
                {
                    typeof(SweepPlan),
                    typeof(RunSummary),
                    typeof(Scenario),
                    typeof(ISolver),
                    typeof(Radio.Uplink),
                    typeof(Trajectory),
                }.SelectMany(type => type.Module.ModuleVersionId.ToByteArray()),
            ])
        )[..12];

    public SweepManifest Manifest { get; }

    /// <summary>Each cell's scenario at the first seed.</summary>
    public IReadOnlyList<Scenario> Scenarios => _scenarios;

    private static void CheckSize(SweepRequest request)
    {
        (int solvers, int timings) = (request.Solvers.Values.Count, request.Timings.Sum(axis => axis.Values.Count));
        double cells = request.FurtherAxes.Aggregate((double)solvers * timings, (count, axis) => count * axis.Values.Count),
            runs = cells * request.SeedCount;
        if (runs is <= 0 or > MostRuns || cells > MostCells)
        {
            string further = string.Concat(request.FurtherAxes.Select(axis => $" × {axis.Values.Count:N0} of {axis.Key}"));
            throw new BadInputException(
                "sweep",
                $"the grid is {Wording.Count(timings, "period")} × {Wording.Count(solvers, "solver")}{further} × {Wording.Count(request.SeedCount, "seed")} = {runs:N0} runs; "
                    + (runs <= 0 ? "it must not be empty" : $"the limits are {MostCells:N0} settings and {MostRuns:N0} runs")
            );
        }
    }

    private static IEnumerable<string[]> Combinations(IEnumerable<Axis> axes) =>
        axes.Aggregate(
            (IEnumerable<string[]>)
                [
                    [],
                ],
            (sofar, axis) => from before in sofar from value in axis.Values select (string[])[.. before, value]
        );

    /// <summary>The named parts of the settings, as text to compare.</summary>
    private static string Parts(JsonObject json, params string[] keys) =>
        string.Join(
            '\n',
            keys.Select(key => key.Split(':').Aggregate((JsonNode?)json, (node, name) => node?[name])?.ToJsonString())
        );

    /// <summary>Of a live run, only the flight is studied; its controls would override the grid.</summary>
    private static Flights LoadFlights(ScenarioSettings settings)
    {
        Flights flights = Flights.Load(settings);
        return flights with { Journal = flights.Journal?.PositionsOnly() };
    }

    private SweepCell AddCell(SettingLayers layers, Axis timing, string value, string[] axisValues)
    {
        TriggerKind trigger = timing.Key switch
        {
            "Trigger:DistanceM" => TriggerKind.Distance,
            "Trigger:RateFall" => TriggerKind.Rate,
            _ => TriggerKind.Period,
        };
        layers = layers.With("Trigger:Kind", $"{trigger}", timing.Place).With(timing.Key, value, timing.Place);
        ScenarioSettings settings = layers.Bind();
        JsonObject json = SettingsFile.ToJson(settings);
        string flightKey = Parts(
            json,
            "Flight",
            "Network:Sites",
            "Network:SiteColumns",
            "Network:SiteUnits",
            "Network:SiteRadiusM",
            "Network:MostSites",
            "Network:OriginLatitude",
            "Network:OriginLongitude"
        );
        Scenario scenario = layers.Locating(() =>
            Scenario
                .Resolve(settings, _flights[flightKey] = _flights.GetValueOrDefault(flightKey) ?? LoadFlights(settings))
                .CheckReplayable()
        );
        if (settings.Optimizer.Latency.IsMeasured)
        {
            throw new BadInputException("sweep", "a measured latency holds for one live run only; give a time with --latency");
        }

        string label = trigger switch
        {
            TriggerKind.Distance => SettingNode.Spell(settings.Trigger.DistanceM),
            TriggerKind.Rate => SettingNode.Spell(settings.Trigger.RateFall),
            _ => settings.Optimizer.Period == Period.EveryTick ? $"{settings.Simulation.Tick}" : $"{settings.Optimizer.Period}",
        };
        return new SweepCell(settings.Optimizer.Solver, trigger, label, axisValues, Add(scenario))
        {
            Optimises = settings.Optimises(),
        };
    }

    /// <summary><c>nearest</c> at each offset, with the latency and the interruption of the cells that it is set against.</summary>
    private IEnumerable<SweepCell> AddRivals(List<Scenario> cells, string[] axisValues)
    {
        Scenario first = cells[0];
        IEnumerable<double> periodsS = cells
            .Where(cell => cell.Settings.Trigger.Kind == TriggerKind.Period)
            .Select(cell => cell.Settings.Optimizer.Period.Seconds(cell.Tick));
        Period period = Period.FromSeconds(
            Math.Max(TunedNearest.ShortestPeriodS, periodsS.Append(TunedNearest.LongestPeriodS).Min())
        );
        foreach (double offsetDb in TunedNearest.OffsetsDb)
        {
            Scenario rival = Scenario.Resolve(
                first.Settings.AsNearest(period, first.Settings.Optimizer.Latency, offsetDb),
                first.Flights
            );
            yield return new SweepCell(SolverKind.Nearest, TriggerKind.Period, $"{period}", axisValues, Add(rival))
            {
                RivalOffsetDb = offsetDb,
            };
        }
    }

    /// <summary>Returns the number of the scenario's world.</summary>
    private int Add(Scenario scenario)
    {
        _scenarios.Add(scenario);

        // What the UAVs aim for leaves the channel as it is. Commanded heights move them, so such a cell has a world of its own.
        JsonObject json = SettingsFile.ToJson(scenario.Settings);
        json["Radio"]?["Air"]?.AsObject().Remove("TargetReceiveDbm");
        bool movesUavs = scenario.Settings.Heights.Control == HeightControl.Optimize;
        string key = movesUavs ? $"{_scenarios.Count}" : Parts(json, "Simulation", "Flight", "Network", "Radio", "Telemetry");
        _worlds.TryAdd(key, _worlds.Count);
        return _worlds[key];
    }

    /// <summary>Files count by what was read from them, not by their paths, so a sweep can move to another machine.</summary>
    private string Fingerprint(List<SweepCell> cells)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        foreach ((Scenario scenario, SweepCell cell) in _scenarios.Zip(cells))
        {
            JsonObject json = SettingsFile.ToJson(scenario.Settings);
            json["Flight"]?.AsObject().Remove("Files");
            json["Simulation"]?.AsObject().Remove("Journal");
            json["Network"]?.AsObject().Remove("Sites");
            hash.AppendData(
                Encoding.UTF8.GetBytes(
                    json.ToJsonString()
                        + cell.AxisKey()
                        + string.Concat(scenario.Network.Layout)
                        + string.Concat(scenario.Network.StationPlaces)
                )
            );
        }

        foreach (Trajectory trajectory in _flights.Values.SelectMany(flights => flights.Trajectories))
        {
            hash.AppendData(MemoryMarshal.AsBytes<Waypoint>([.. trajectory.Waypoints, default]));
        }

        foreach (var tick in _flights.Values.SelectMany(flights => flights.Journal?.Events.AsEnumerable() ?? []))
        {
            hash.AppendData(Encoding.UTF8.GetBytes($"{tick.Key}{string.Concat(tick)}"));
        }

        return Convert.ToHexStringLower(hash.GetHashAndReset())[..16];
    }
}
