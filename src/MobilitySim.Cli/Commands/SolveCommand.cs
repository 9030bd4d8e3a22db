using System.CommandLine;
using MobilitySim.Cli.Flags;
using MobilitySim.Cli.Shell;
using MobilitySim.Input;
using MobilitySim.Optimization;
using MobilitySim.Optimization.Catalogue;
using MobilitySim.Optimization.Feedback;
using MobilitySim.Optimization.Heights;
using MobilitySim.Radio;
using MobilitySim.Reporting.Files;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Scenarios.Snapshots;
using MobilitySim.Simulation.Control.Planning;

namespace MobilitySim.Cli.Commands;

internal sealed class SolveCommand : ExampleCommand
{
    private readonly Argument<string> _file = new("FILE") { Description = "One JSON snapshot, or one per line." };
    private readonly Option<bool> _json = new("--json") { Description = "Print a line of JSON per snapshot." };
    private readonly Option<bool> _trace = new("--trace") { Description = "Also print how bilayer converged." };
    private readonly ScenarioFlags _flags;

    public SolveCommand()
        : base(
            "solve",
            "Solve snapshots from a run, a ray tracer or a measurement.",
            "solve my-run/snapshot.json",
            "solve problems.jsonl --solver nearest --json"
        )
    {
        Add(_file);
        Add(_json);
        Add(_trace);
        _flags = new ScenarioFlags(
            this,
            [
                new("--solver", "Optimizer:Solver"),
                new("--heights", "Heights:Control"),
                new("--power", "Power:Control"),
                new("--beams", "Beams:Design"),
                new("--pass-budget", "Optimizer:PassBudget", "N"),
            ],
            takesScenario: false
        );
        SetAction(parsed =>
        {
            using var interruption = new Interruption();
            return Interruption.ExitCodeOf(() => Run(parsed));
        });
    }

    private static string Describe(
        int index,
        Solution solution,
        double[] powersDbm,
        IReadOnlyList<TraceStep> trace,
        double microseconds
    )
    {
        string verdict = (solution.Feasible, solution.ProvenOptimal) switch
        {
            (true, true) => "optimal",
            (true, false) => "feasible, not proven optimal",
            (false, true) => "no association meets the ground target",
            (false, false) => "ground target missed",
        };
        string ground =
            solution.GroundSinr.Length == 0 ? "" : $", least ground SINR {Decibels.FromLinear(solution.GroundSinr.Min()):0.0} dB";
        string rate = solution.MinUavRateBpsHz is double least ? $"least UAV rate {least:0.000} bit/s/Hz" : "no UAVs";
        string heights = solution.HeightsM is null
            ? ""
            : $", heights [{string.Join(' ', solution.HeightsM.Select(heightM => $"{heightM:0.#}"))}] m";
        string powers = solution.Levels is null
            ? ""
            : $", powers [{string.Join(' ', powersDbm.Select(dbm => $"{dbm:0.0}"))}] dBm";
        return $"{index}: {rate}{ground}, stations [{string.Join(' ', solution.Association)}]{heights}{powers}, "
            + $"{verdict}{(solution.CutShort ? ", cut short" : "")} ({microseconds:N0} µs)"
            + string.Concat(
                trace.Select(step =>
                    $"\n  round {step.Round} {step.Step, -9} {step.TargetSinr, 9:0.000} "
                    + $"{(step.Accepted ? "accepted" : "rejected")}, best SINR {step.BestSinr:0.000}"
                )
            );
    }

    private static Problem ToProblem(Snapshot snapshot, ScenarioSettings settings)
    {
        Problem problem = snapshot.ToProblem(settings.Heights.Control);
        Uplink uplink = problem.Uplink with
        {
            MostBoost = Decibels.ToLinear(settings.Power.MostBoostDb),
            Cores = Cores.AllUntil(ProcessStop.Token),
        };
        return problem with { Uplink = uplink };
    }

    private static double[] PowersDbm(Problem problem, Solution solution)
    {
        if (problem.Heights is HeightFreedom freedom && solution.HeightsM is double[] heightsM)
        {
            problem = new HeightSpace(problem, freedom).At(heightsM);
        }

        double[] powersMw = problem.Uplink.TransmitPowersMw(solution.Association, solution.Levels);
        return Array.ConvertAll(powersMw[problem.Uplink.GroundCount..], Decibels.FromLinear);
    }

    private int Run(ParseResult parsed)
    {
        ScenarioSettings settings = _flags.Layers(parsed).Bind();
        if (settings.Optimizer.Solver is SolverKind.Predictive or SolverKind.A3)
        {
            throw new BadInputException(
                "--solver",
                $"{SettingNode.Spell(settings.Optimizer.Solver)} needs a flight, not one instant; use it with run or sweep"
            );
        }

        // The whole file is checked first, so that a bad line never leaves half an answer.
        var snapshots = SnapshotReader.Read(InputFile.At(parsed.GetRequiredValue(_file)));
        foreach ((Snapshot snapshot, string place) in snapshots)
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

        var timer = new SolveTimer();
        FeedbackRule? feedback = settings.Power.IsPlanned() ? null : settings.FeedbackRule();
        ISolver solver = Solvers.Create(settings.Optimizer.Solver, settings.SolverOptions() with { Feedback = feedback });
        foreach ((int index, (Snapshot snapshot, _)) in snapshots.Index())
        {
            ProcessStop.Token.ThrowIfCancellationRequested();
            (Solution solution, TimeSpan time) = timer.Measure(solver.GetType(), () =>
                solver.Solve(ToProblem(snapshot, settings))
            );
            double microseconds = time.TotalMicroseconds;
            double[] powersDbm = PowersDbm(ToProblem(snapshot, settings), solution);
            IReadOnlyList<TraceStep> trace = parsed.GetValue(_trace) ? solution.Trace : [];
            OutputPipe.WriteLine(
                !parsed.GetValue(_json)
                    ? Describe(index, solution, powersDbm, trace, microseconds)
                    : JsonOutput.Line(
                        new
                        {
                            solution.Feasible,
                            solution.ProvenOptimal,
                            solution.Association,
                            HeightsM = solution.HeightsM ?? snapshot.Uavs.Select(uav => uav.Z),
                            PowersDbm = powersDbm,
                            solution.UavSinr,
                            solution.GroundSinr,
                            MinUavRate = solution.MinUavRateBpsHz,
                            SolveMicroseconds = microseconds,
                            solution.Passes,
                            solution.CutShort,
                            Trace = trace,
                        }
                    )
            );
        }

        return ExitCode.Done;
    }
}
