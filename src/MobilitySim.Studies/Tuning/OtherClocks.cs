using MobilitySim.Scenarios.Settings;
using MobilitySim.Studies.Sweeps;

namespace MobilitySim.Studies.Tuning;

/// <summary>What the beams' period and a power loop's do to the recommended controller.</summary>
/// <param name="Beams">Its first cell has beams that are always fresh.</param>
/// <param name="PowerLoop">By rising period; empty if the powers may not be chosen.</param>
/// <param name="Recommended">The recommended controller on the same seeds.</param>
internal sealed record ClockFindings(PeriodCurve Beams, (double PeriodS, CellResult Cell)[] PowerLoop, CellResult Recommended);

/// <summary>Measures the two clocks beside the update period.</summary>
internal sealed class OtherClocks(TuningSetup setup, Trials trials, double maxLoss, Seeds seeds)
{
    // Zero stands for beams that are always fresh.
    private static readonly double[] BeamPeriodsS = [0, 0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1];
    private static readonly double[] PowerPeriodsS = [0.005, 0.01, 0.02];

    public ClockFindings Measure(SettingLayers recommended, CellResult expected)
    {
        var asRecommended = new CellResult(expected.Cell, expected.Runs[..seeds.Count]);
        bool hasFreshBeams = setup.Scenario.Settings.Beams.Period == Period.EveryTick;
        CellResult[] Beams(double[] periodsS, int _)
        {
            SettingLayers Held(double periodS) =>
                TuningSetup.Set(recommended, "Beams:Period", periodS == 0 ? Period.EveryTick : Period.FromSeconds(periodS));

            return hasFreshBeams
                ? [asRecommended, .. Run(Step.Beams, periodsS[1..].Select(Held))]
                : Run(Step.Beams, periodsS.Select(Held));
        }

        PeriodCurve beams = new PeriodSearch(BeamPeriodsS, [seeds.Count], maxLoss, Beams).Run(lowest: 0, highest: 3);
        return new ClockFindings(beams, setup.Scenario.Settings.Power.IsPlanned() ? PowerLoop(recommended) : [], asRecommended);
    }

    private (double, CellResult)[] PowerLoop(SettingLayers recommended)
    {
        // The simple rule's raised target would lift the cap too, which would flatter the loop.
        SettingLayers layers = TuningSetup.Set(
            recommended,
            "Radio:Air:TargetReceiveDbm",
            setup.Scenario.Settings.Radio.Air.TargetReceiveDbm
        );
        layers = TuningSetup.Set(layers, "Power:Control", PowerMode.Optimize);
        return
        [
            .. PowerPeriodsS.Zip(
                Run(
                    Step.PowerLoop,
                    PowerPeriodsS.Select(periodS => TuningSetup.Set(layers, "Power:Period", Period.FromSeconds(periodS)))
                )
            ),
        ];
    }

    private CellResult[] Run(Step step, IEnumerable<SettingLayers> settings) =>
        trials.Run(step, [.. settings.Select(setup.Cell)], seeds);
}
