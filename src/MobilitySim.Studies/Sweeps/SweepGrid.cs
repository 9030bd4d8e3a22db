using MobilitySim.Input;
using MobilitySim.Scenarios;
using MobilitySim.Scenarios.Settings;

namespace MobilitySim.Studies.Sweeps;

/// <summary>Lays a request out cell by cell, and checks every cell before any is run.</summary>
internal static class SweepGrid
{
    public static SweepPlan Plan(SweepRequest request, Func<Scenario, string[]> describe)
    {
        request = request with { Solvers = request.Solvers with { Values = WithControllers(request) } };
        CheckSize(request);
        StudyScenarios scenarios = OnOneNetwork(request);
        List<(Scenario Scenario, SweepCell Cell)> cells = [];
        List<(Scenario Scenario, SweepCell Cell)> rivals = [];
        foreach (string[] values in Combinations(request.FurtherAxes))
        {
            (Scenario Scenario, SweepCell Cell)[] added = [.. CellsAt(request, values, scenarios)];
            cells.AddRange(added);
            if (Array.Exists(added, entry => entry.Cell.Optimises))
            {
                rivals.AddRange(Baselines.OpenLoop(added[0].Scenario, RivalPeriod(added), values));
            }

            if (added[0].Scenario.Settings.Power.Control != PowerMode.Fixed)
            {
                rivals.AddRange(Baselines.Feedback(added[0].Scenario, RivalPeriod(added), values));
            }
        }

        CheckDistinct(cells.Select(entry => entry.Cell));
        var plan = new SweepPlan([.. cells, .. rivals], request.SeedCount, request.Controllers);
        bool variesCopies = request.FurtherAxes.Any(axis => axis.Key == "Flight:Copies");
        plan.Manifest = plan.Manifest with
        {
            Description = describe(cells[0].Scenario),
            AxisKeys = [.. request.FurtherAxes.Select(axis => axis.Key)],
            Tolerances = request.Tolerances,
            Notes =
            [
                .. plan.Manifest.Notes.Except(variesCopies ? [Scenario.IdleSpacingNote] : []),
                .. IdleShareNote(request, plan),
            ],
        };
        return plan;
    }

    /// <summary>The first run of a controller whose name is not known yet.</summary>
    public static Scenario FirstOwnRun(SweepRequest request)
    {
        request = request with
        {
            Solvers = request.Solvers with { Values = [StudyController.UsualName] },
            Controllers = [StudyController.Unknown],
        };
        CheckSize(request);
        return CellsAt(request, Combinations(request.FurtherAxes)[0], OnOneNetwork(request)).First().Scenario;
    }

    /// <summary>The solvers, with the controllers that they do not name: in the place of <c>own</c>, or else first.</summary>
    private static string[] WithControllers(SweepRequest request)
    {
        List<string> solvers = [.. request.Solvers.Values];
        string[] names = [.. request.Controllers.Select(controller => controller.Name)];
        int place =
            names.Length == 0 || names.Contains(StudyController.UsualName) ? -1 : solvers.IndexOf(StudyController.UsualName);
        if (place >= 0)
        {
            solvers.RemoveAt(place);
        }

        solvers.InsertRange(Math.Max(0, place), [.. names.Except(solvers)]);
        return [.. solvers];
    }

    private static string[] IdleShareNote(SweepRequest request, SweepPlan plan) =>
        request.Tolerances.NeedShare != new Tolerances().NeedShare && plan.Scenarios.All(cell => cell.Settings.NeedKbps() is null)
            ? ["--need-share has no effect without --need or --traffic."]
            : [];

    private static void CheckSize(SweepRequest request)
    {
        (int solvers, int timings) = (request.Solvers.Values.Count, request.Timings.Sum(axis => axis.Values.Count));
        double cells = request.FurtherAxes.Aggregate((double)solvers * timings, (count, axis) => count * axis.Values.Count);
        double runs = cells * request.SeedCount;
        if (runs is <= 0 or > SweepPlan.MostRuns || cells > SweepPlan.MostCells)
        {
            string further = string.Concat(request.FurtherAxes.Select(axis => $" × {axis.Values.Count:N0} of {axis.Key}"));
            string grid = $"{Wording.Count(timings, "period")} × {Wording.Count(solvers, "solver")}{further}";
            string limits = $"the limits are {SweepPlan.MostCells:N0} settings and {SweepPlan.MostRuns:N0} runs";
            throw new BadInputException(
                "sweep",
                $"the grid is {grid} × {Wording.Count(request.SeedCount, "seed")} = {runs:N0} runs; "
                    + (runs <= 0 ? "it must not be empty" : limits)
            );
        }
    }

    private static void CheckDistinct(IEnumerable<SweepCell> cells)
    {
        foreach (
            var twice in cells
                .CountBy(cell => (Name: cell.Name(), cell.Trigger, cell.Timing, cell.AxisKey()))
                .Where(count => count.Value > 1)
        )
        {
            throw new BadInputException("sweep", $"the grid lists {twice.Key.Name} at {twice.Key.Timing} twice");
        }
    }

    private static List<string[]> Combinations(IEnumerable<Axis> axes)
    {
        List<string[]> combinations =
        [
            [],
        ];
        foreach (Axis axis in axes)
        {
            combinations = [.. combinations.SelectMany(_ => axis.Values, (before, value) => (string[])[.. before, value])];
        }

        return combinations;
    }

    private static StudyScenarios OnOneNetwork(SweepRequest request)
    {
        var scenarios = new StudyScenarios(hasController: request.Controllers.Count > 0);
        scenarios.ShareNetwork(Combinations(request.FurtherAxes).Select(values => FirstLayersAt(request, values)));
        return scenarios;
    }

    private static SettingLayers FirstLayersAt(SweepRequest request, string[] axisValues)
    {
        Axis timing = request.Timings.First(axis => axis.Values.Count > 0);
        return Timed(DecidedBy(request.Solvers.Values[0], Varied(request, axisValues), request), timing, timing.Values[0]);
    }

    private static SettingLayers Varied(SweepRequest request, string[] axisValues) =>
        request
            .FurtherAxes.Zip(axisValues)
            .Aggregate(request.Layers.WithRandomPhase(), (layers, axis) =>
                layers.With(axis.First.Key, axis.Second, axis.First.Place)
            );

    private static IEnumerable<(Scenario Scenario, SweepCell Cell)> CellsAt(
        SweepRequest request,
        string[] axisValues,
        StudyScenarios scenarios
    )
    {
        SettingLayers varied = Varied(request, axisValues);
        return from solver in request.Solvers.Values
            from timing in request.Timings
            from value in timing.Values
            let scenario = scenarios.Resolve(Timed(DecidedBy(solver, varied, request), timing, value))
            let mostAtOnce = scenario.MostFlying < scenario.FleetSize ? scenario.MostFlying : (int?)null
            select (scenario, SweepCell.Of(scenario.Settings, axisValues) with { MostAtOnce = mostAtOnce });
    }

    private static SettingLayers DecidedBy(string solver, SettingLayers layers, SweepRequest request)
    {
        (string key, string place) = (request.Solvers.Key, request.Solvers.Place);
        if (request.Controllers.FirstOrDefault(controller => controller.Name == solver) is StudyController own)
        {
            return own.InCharge(layers);
        }

        if (request.Controllers.Count == 0)
        {
            return layers.With(key, solver, place);
        }

        string names = Wording.List(request.Controllers.Select(controller => Wording.Quote(controller.Name)));
        return SettingNode.Find(key, place).Fault(solver) is string fault
            ? throw new BadInputException(place, $"{fault}, nor your controller, {names}")
            : layers.With(key, solver, place).With(OptimizerSettings.ControllerKey, null, place);
    }

    private static SettingLayers Timed(SettingLayers layers, Axis timing, string value)
    {
        TriggerKind trigger = timing.Key switch
        {
            "Trigger:DistanceM" => TriggerKind.Distance,
            "Trigger:RateFall" => TriggerKind.Rate,
            _ => TriggerKind.Period,
        };
        return layers.With("Trigger:Kind", $"{trigger}", timing.Place).With(timing.Key, value, timing.Place);
    }

    /// <summary>Updates bring beams too, so where those are held, the rival gets as many updates as any cell.</summary>
    private static Period RivalPeriod((Scenario Scenario, SweepCell Cell)[] cells)
    {
        bool holdsBeams = cells[0].Scenario.Settings.Beams.Period.Length is not null;
        double shortestS = (holdsBeams ? cells.Min(entry => entry.Cell.PeriodS()) : null) ?? double.PositiveInfinity;
        return Period.FromSeconds(Math.Clamp(shortestS, Baselines.ShortestPeriodS, Baselines.LongestPeriodS));
    }
}
