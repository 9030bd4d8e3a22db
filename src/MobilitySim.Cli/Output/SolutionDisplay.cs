using MobilitySim.Optimization;
using MobilitySim.Optimization.Heights;
using MobilitySim.Radio;
using MobilitySim.Reporting.Files;
using MobilitySim.Scenarios.Snapshots;

namespace MobilitySim.Cli.Output;

/// <summary>What <c>solve</c> prints for one snapshot.</summary>
internal sealed class SolutionDisplay(Snapshot snapshot, Problem problem, Solution solution, TimeSpan time)
{
    /// <summary>Whether it is the user's own answer, which was only scored.</summary>
    public bool IsGiven { get; init; }

    public IReadOnlyList<TraceStep> Trace { get; init; } = [];

    public string Words()
    {
        string verdict = (solution.Feasible, solution.ProvenOptimal) switch
        {
            (true, _) when IsGiven => "as given, ground target met",
            (false, _) when IsGiven => "as given, ground target missed",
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
            : $", powers [{string.Join(' ', PowersDbm().Select(dbm => $"{dbm:0.0}"))}] dBm";
        return $"{rate}{ground}, stations [{string.Join(' ', solution.Association)}]{heights}{powers}, "
            + $"{verdict}{(solution.CutShort ? ", cut short" : "")} ({time.TotalMicroseconds:N0} µs)"
            + string.Concat(
                Trace.Select(step =>
                    $"\n  round {step.Round} {step.Step, -9} {step.TargetSinr, 9:0.000} "
                    + $"{(step.Accepted ? "accepted" : "rejected")}, best SINR {step.BestSinr:0.000}"
                )
            );
    }

    public string Json() =>
        JsonOutput.Line(
            new
            {
                solution.Feasible,
                solution.ProvenOptimal,
                solution.Association,
                HeightsM = solution.HeightsM ?? snapshot.Uavs.Select(uav => uav.Z),
                PowersDbm = PowersDbm(),
                solution.UavSinr,
                solution.GroundSinr,
                MinUavRate = solution.MinUavRateBpsHz,
                SolveMicroseconds = time.TotalMicroseconds,
                solution.Passes,
                solution.CutShort,
                Trace,
            }
        );

    private double[] PowersDbm()
    {
        Uplink uplink = HeightSpace.AtHeightsOf(solution, problem).Uplink;
        double[] powersMw = uplink.TransmitPowersMw(solution.Association, solution.Levels);
        return Array.ConvertAll(powersMw[uplink.GroundCount..], Decibels.FromLinear);
    }
}
