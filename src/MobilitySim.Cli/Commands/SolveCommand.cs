using System.CommandLine;
using MobilitySim.Cli.Flags;
using MobilitySim.Cli.Output;
using MobilitySim.Cli.Shell;
using MobilitySim.Input;
using MobilitySim.Optimization;
using MobilitySim.Optimization.Catalogue;
using MobilitySim.Optimization.Feedback;
using MobilitySim.Radio;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Scenarios.Snapshots;
using MobilitySim.Simulation.Control.Planning;

namespace MobilitySim.Cli.Commands;

internal sealed class SolveCommand : ExampleCommand
{
    // Even a handful of fading coefficients seldom average further from 1.
    private const double WidestPowerRatio = 10;

    private static readonly SolverKind[] InstantSolvers =
    [
        .. Enum.GetValues<SolverKind>().Except([SolverKind.Predictive, SolverKind.A3]),
    ];

    private readonly Argument<string> _file = new("FILE") { Description = "One JSON snapshot, or one per line." };
    private readonly Option<bool> _json = new("--json") { Description = "Print a line of JSON per snapshot." };
    private readonly Option<bool> _trace = new("--trace") { Description = "Also print how bilayer converged." };
    private readonly ScoreFlags _score;
    private readonly ScenarioFlags _flags;

    public SolveCommand()
        : base(
            "solve",
            "Solve snapshots from a run, a ray tracer or a measurement.",
            "solve my-run/snapshot.json",
            "solve problems.jsonl --solver nearest --json",
            "solve my-run/snapshot.json --association 1,2,1,0 --powers-dbm -40,-41,-40,-43"
        )
    {
        Add(_file);
        Add(_json);
        Add(_trace);
        _score = new ScoreFlags(this);
        _flags = new ScenarioFlags(
            this,
            [
                new("--solver", "Optimizer:Solver", string.Join('|', InstantSolvers.Select(solver => SettingNode.Spell(solver)))),
                new("--heights", "Heights:Control"),
                new("--power", "Power:Control"),
                new("--beams", "Beams:Design"),
                new("--pass-budget", "Optimizer:PassBudget", "N"),
            ],
            takesScenario: false
        );
        SetAction(Run);
    }

    private static Problem ToProblem(Snapshot snapshot, ScenarioSettings settings, bool isScored)
    {
        Problem problem = snapshot.ToProblem(isScored ? HeightControl.Fixed : settings.Heights.Control);
        Uplink uplink = problem.Uplink with
        {
            MostBoost = isScored ? double.PositiveInfinity : Decibels.ToLinear(settings.Power.MostBoostDb),
            Cores = Cores.AllUntil(ProcessStop.Token),
        };
        return problem with { Uplink = uplink };
    }

    private static void CheckSolvable(Snapshot snapshot, string place, ScenarioSettings settings)
    {
        if (Solvers.Refusal(settings.Optimizer.Solver, snapshot.Stations.Length, snapshot.Uavs.Length) is string refusal)
        {
            throw new BadInputException(place, refusal);
        }

        if (snapshot.HasGains && settings.Heights.Control == HeightControl.Optimize)
        {
            throw new BadInputException(
                place,
                "gainsDb holds only at the given heights, so they cannot be optimised; use --heights fixed"
            );
        }
    }

    /// <summary>Channels that include the path loss would meet it twice, and give a rate of 0.</summary>
    private static void WarnOfScaledChannels(List<(Snapshot Snapshot, string Place)> snapshots)
    {
        var scaled = snapshots
            .Select(entry => (entry.Place, Power: entry.Snapshot.MeanChannelPower()))
            .Where(entry => entry.Power is < 1 / WidestPowerRatio or > WidestPowerRatio)
            .ToList();
        if (scaled is [var first, ..])
        {
            string others = scaled.Count > 1 ? $" (and in {Wording.Count(scaled.Count - 1, "more snapshot")})" : "";
            Terminal.Warn(
                $"{first.Place}: the channels' mean power is {first.Power:G3}{others}, but should be about 1, since each link's "
                    + "gain is applied on top. If yours include the path loss, divide each link's by the square root of its mean "
                    + "power, and give those powers in dB as gainsDb[station][user]."
            );
        }
    }

    private int Run(ParseResult parsed)
    {
        ScenarioSettings settings = _flags.Layers(parsed).Bind();
        if (!InstantSolvers.Contains(settings.Optimizer.Solver))
        {
            throw new BadInputException(
                "--solver",
                $"{SettingNode.Spell(settings.Optimizer.Solver)} needs a flight, not one instant; use it with run or sweep"
            );
        }

        // The whole file is checked first, so that a bad line never leaves half an answer.
        const string IfFolder = "name its snapshot.json, which run writes with --snapshot-at";
        var snapshots = ProcessStop.Read(() => SnapshotReader.Read(InputFile.At(parsed.GetRequiredValue(_file), IfFolder)));
        GivenChoice[]? given = ProcessStop.Read(() => _score.Read(parsed, [.. snapshots.Select(entry => entry.Snapshot)]));
        if (given is null)
        {
            snapshots.ForEach(entry => CheckSolvable(entry.Snapshot, entry.Place, settings));
        }

        WarnOfScaledChannels(snapshots);
        var timer = new SolveTimer();
        FeedbackRule? feedback = settings.Power.IsPlanned() ? null : settings.FeedbackRule();
        ISolver searcher = Solvers.Create(settings.Optimizer.Solver, settings.SolverOptions() with { Feedback = feedback });
        for (int index = 0; index < snapshots.Count; index++)
        {
            ProcessStop.Token.ThrowIfCancellationRequested();
            GivenChoice? choice = given?[index];
            Snapshot snapshot = choice?.Snapshot ?? snapshots[index].Snapshot;
            ISolver solver = choice?.Through(settings.Beams.Design) ?? searcher;
            Problem Posed() => ToProblem(snapshot, settings, isScored: choice is not null);

            (Solution solution, TimeSpan time) = timer.Measure(solver.GetType(), () => solver.Solve(Posed()));
            var shown = new SolutionDisplay(snapshot, Posed(), solution, time)
            {
                IsGiven = choice is not null,
                Trace = parsed.GetValue(_trace) ? solution.Trace : [],
            };
            OutputPipe.WriteLine(parsed.GetValue(_json) ? shown.Json() : $"{index}: {shown.Words()}");
        }

        return ExitCode.Done;
    }
}
