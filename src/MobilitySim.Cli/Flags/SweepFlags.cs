using System.CommandLine;
using MobilitySim.Input;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Studies.Sweeps;

namespace MobilitySim.Cli.Flags;

/// <summary>The flags that say what a sweep varies.</summary>
internal sealed class SweepFlags
{
    private const string PeriodKey = "Optimizer:Period",
        SolverKey = "Optimizer:Solver";
    private static readonly double[] UsualPeriodsS = [0.1, 0.2, 0.5, 1, 2, 5, 10, 20];

    private readonly Option<string> _periods = List(
        "--periods",
        "Update periods. Unset: 0.1 to 20 s in eight steps.",
        "TIME,..."
    );
    private readonly Option<string> _solvers = List("--solvers", "Solvers. Unset: the scenario's, and nearest.", "NAME,...");
    private readonly Option<string> _distances = List("--distances", "Also update by distance flown, in metres.", "M,...");
    private readonly Option<string> _rateFalls = List(
        "--rate-falls",
        "Also update when the rate falls by these shares.",
        "30%,..."
    );
    private readonly Option<int> _seeds = NumberFlags.Whole(
        "--seeds",
        "How many seeds, counting up from --seed.",
        0,
        int.MaxValue,
        usual: 24
    );
    private readonly Option<string[]> _vary = new("--vary")
    {
        Description = "A further axis: a setting's key or flag name, such as latency=0,1s. Repeatable.",
        HelpName = "KEY=A,B,...",
    };

    public SweepFlags(Command command) =>
        Array.ForEach<Option>([_periods, _solvers, _seeds, _vary, _distances, _rateFalls], command.Add);

    public SweepRequest Request(ParseResult parsed, SettingLayers layers, bool hasController)
    {
        Axis Given(Option<string> option, string key, IEnumerable<string> otherwise) =>
            new(key, parsed.GetValue(option) is string list ? Split(list) : [.. otherwise], option.Name);

        // The scenario's own period is replaced in every cell, and must not be held against the tick.
        SettingLayers common = layers.With(PeriodKey, $"{Period.Never}", _periods.Name);
        ScenarioSettings settings = common.Bind();
        double shortestS = settings.ShortestPeriod().TotalSeconds;
        string[]? onePeriod = parsed.GetValue<string[]>("--period");
        Axis rateFalls = Given(_rateFalls, "Trigger:RateFall", []);
        string decider = hasController ? StudyController.UsualName : SettingNode.Spell(settings.Optimizer.Solver);
        return new SweepRequest(
            common,
            Given(_solvers, SolverKey, new[] { decider, "nearest" }.Distinct()),
            [
                Given(
                    _periods,
                    PeriodKey,
                    onePeriod is [_, ..]
                        ? onePeriod
                        : UsualPeriodsS.Select(periodS => $"{Math.Max(periodS, shortestS)}").Distinct()
                ),
                Given(
                    _distances,
                    "Trigger:DistanceM",
                    settings.Trigger.Kind == TriggerKind.Distance ? [$"{settings.Trigger.DistanceM}"] : []
                ),
                rateFalls with
                {
                    Values =
                        rateFalls.Values.Count == 0 && settings.Trigger.Kind == TriggerKind.Rate
                            ? [$"{settings.Trigger.RateFall}"]
                            :
                            [
                                .. rateFalls.Values.Select(share =>
                                    NumberFlags.ParseReal(share) is double value ? $"{value}" : share
                                ),
                            ],
                },
            ],
            FurtherAxes(parsed.GetValue(_vary) ?? []),
            parsed.GetValue(_seeds)
        );
    }

    private static Option<string> List(string name, string description, string valueName) =>
        new(name) { Description = description, HelpName = valueName };

    private static string[] Split(string list) =>
        list.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    private List<Axis> FurtherAxes(string[] assignments)
    {
        List<Axis> axes = [];
        foreach (string assignment in assignments)
        {
            if (assignment.Split('=', 2) is not [string name, string list])
            {
                throw new BadInputException(_vary.Name, $"{Wording.Quote(assignment)} is not of the form Section:Key=a,b");
            }

            SettingNode node = SettingNode.Find(
                Array.Find(ScenarioFlags.All, flag => flag.Name == "--" + name)?.Key ?? name,
                _vary.Name
            );
            string key = node.IsList ? node.Item(0).Key : node.Key;
            if (key == OptimizerSettings.ControllerKey)
            {
                throw new BadInputException(
                    _vary.Name,
                    $"{key} is only a name; give each program with a --controller of its own"
                );
            }

            if (
                key is PeriodKey or SolverKey or "Simulation:Seed" or "Trigger:Kind" or "Trigger:DistanceM" or "Trigger:RateFall"
                || axes.Exists(axis => axis.Key == key)
            )
            {
                throw new BadInputException(
                    _vary.Name,
                    $"{key} is varied already; see --periods, --solvers, --seeds, --distances and --rate-falls"
                );
            }

            axes.Add(new Axis(key, Split(list), _vary.Name));
        }

        return axes;
    }
}
