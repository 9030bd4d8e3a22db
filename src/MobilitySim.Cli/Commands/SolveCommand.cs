using System.CommandLine;
using MobilitySim.Cli.Shell;
using MobilitySim.Input;
using MobilitySim.Optimization;
using MobilitySim.Radio;
using MobilitySim.Reporting.Files;
using MobilitySim.Simulation.Metrics;
using MobilitySim.Simulation.Settings;
using MobilitySim.Simulation.Snapshots;

namespace MobilitySim.Cli.Commands;

internal sealed class SolveCommand : ExampleCommand
{
    private readonly Argument<string> _file = new("FILE") { Description = "One JSON snapshot, or one per line." };
    private readonly Option<bool> _json = new("--json") { Description = "Print a line of JSON per snapshot." };
    private readonly ScenarioFlags _flags;

    public SolveCommand()
        : base("solve", "Solve snapshots from a run, a ray tracer or a measurement.", "solve my-run/snapshot.json", "solve problems.jsonl --solver nearest --json")
    {
        Add(_file);
        Add(_json);
        _flags = new ScenarioFlags(this, [new("--solver", "Optimizer:Solver"), new("--pass-budget", "Optimizer:PassBudget", "N")], takesScenario: false);
        SetAction(Run);
    }

    private static string Describe(int index, Decision decision, double microseconds)
    {
        string verdict = (decision.Feasible, decision.ProvenOptimal) switch
        {
            (true, true) => "optimal",
            (true, false) => "feasible, not proven optimal",
            (false, true) => "no association meets the ground target",
            (false, false) => "ground target missed",
        };
        string ground = decision.GroundSinr.Length == 0 ? "" : $", least ground SINR {Decibels.FromLinear(decision.GroundSinr.Min()):0.0} dB";
        string rate = decision.MinUavRateBpsHz is double least ? $"least UAV rate {least:0.000} bit/s/Hz" : "no UAVs";
        return $"{index}: {rate}{ground}, stations [{string.Join(' ', decision.Association)}], {verdict} ({microseconds:N0} µs)";
    }

    private int Run(ParseResult parsed)
    {
        OptimizerSettings settings = _flags.Layers(parsed).Bind().Optimizer;

        // The whole file is checked first, so that a bad line never leaves half an answer.
        var snapshots = SnapshotReader.Read(InputFile.At(parsed.GetRequiredValue(_file)));
        foreach ((Snapshot snapshot, string place) in snapshots)
        {
            if (Solvers.Refusal(settings.Solver, snapshot.Stations.Length, snapshot.Uavs.Length) is string refusal)
            {
                throw new BadInputException(place, refusal);
            }
        }

        ISolver solver = Solvers.Create(settings.Solver, settings.PassBudget);
        foreach ((int index, (Snapshot snapshot, _)) in snapshots.Index())
        {
            (Decision decision, TimeSpan time) = SolveTimer.Measure(solver.GetType(), () => solver.Solve(snapshot.ToProblem()));
            double microseconds = time.TotalMicroseconds;
            Console.WriteLine(!parsed.GetValue(_json) ? Describe(index, decision, microseconds) : JsonOutput.Line(new
            {
                decision.Feasible,
                decision.ProvenOptimal,
                decision.Association,
                HeightsM = snapshot.Uavs.Select(uav => uav.Z),
                decision.UavSinr,
                decision.GroundSinr,
                MinUavRate = decision.MinUavRateBpsHz,
                SolveMicroseconds = microseconds,
                decision.Passes,
            }));
        }

        return ExitCode.Done;
    }
}
