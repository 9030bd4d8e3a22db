using MobilitySim.Scenarios.Settings;
using MobilitySim.Studies.Sweeps;

namespace MobilitySim.Studies.Tuning;

/// <summary>What the beams' period and a fast power loop do to the recommended controller.</summary>
/// <param name="Recommended">That controller, on the seeds and stretches of the others.</param>
/// <param name="Beams">Its first cell has beams that are always fresh.</param>
/// <param name="FlownS">How much of the flight the stretches hold; null for all.</param>
internal sealed record ClockFindings(CellResult Recommended, PeriodCurve Beams, double? FlownS)
{
    /// <summary>By rising period; empty if the powers may not be planned, or have a loop already.</summary>
    public (double PeriodS, CellResult Cell)[] PowerLoop { get; init; } = [];

    /// <summary>The guard rule at its usual period, fitted to the budget; null where no loop is tried.</summary>
    public CellResult? Guard { get; init; }
}

/// <summary>Measures the two clocks beside the update period.</summary>
internal sealed class OtherClocks(TuningSetup setup, Trials trials, TuningGoal goal, Seeds seeds, Deployment winner)
{
    // Clarke's coherence time is how long it takes to fly this many wavelengths.
    private const double CoherentWavelengths = 0.423;
    private const int FirstRungs = 3;

    // Stands for beams that are always fresh.
    private const double Fresh = 0;

    private static readonly double[] BeamPeriodsS = [0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1];
    private static readonly double[] PowerPeriodsS = [0.005, 0.01, 0.02];

    private readonly Stretches _stretches = new(setup, winner);

    private ScenarioSettings Settings => setup.Scenario.Settings;

    public ClockFindings Measure(SettingLayers common)
    {
        trials.Step = "finding how long beams may be held";
        PeriodCurve beams = Beams();
        var findings = new ClockFindings(Run([winner])[0], beams, _stretches.FlownS);
        if (!Settings.Power.IsPlannedAtUpdates())
        {
            return findings;
        }

        trials.Step = "trying faster power loops";
        return findings with { PowerLoop = PowerLoop(), Guard = Guard(common) };
    }

    /// <summary>It starts around the coherence time, and tries the shorter periods only if all of those lose too much.</summary>
    private PeriodCurve Beams()
    {
        double coherenceS = CoherentWavelengths / (setup.Flight.SpeedMps * Settings.Radio.WavelengthsPerM());
        int under = BeamPeriodsS.Count(periodS => periodS < coherenceS);
        int skipped = Math.Clamp(under - 1, 0, BeamPeriodsS.Length - FirstRungs);
        PeriodCurve near = SearchBeams(BeamPeriodsS[skipped..], FirstRungs);
        return near.PeriodOf(near.Answer) == Fresh ? SearchBeams(BeamPeriodsS, skipped + FirstRungs) : near;
    }

    private PeriodCurve SearchBeams(double[] periodsS, int rungCount)
    {
        Deployment Held(double periodS) =>
            winner.With("Beams:Period", periodS == Fresh ? Period.EveryTick : Period.FromSeconds(periodS));

        var search = new PeriodSearch([Fresh, .. periodsS], [seeds.Count], goal.MaxLoss, (triedS, _) => Run(triedS.Select(Held)))
        {
            Goal = goal.SideRate,
        };
        return search.Run(lowest: 0, highest: rungCount);
    }

    /// <summary>The winner's way of choosing stations, with powers planned for the user's own budget.</summary>
    private (double, CellResult)[] PowerLoop()
    {
        Candidate candidate = winner.Candidate with { Knob = Knob.Of(PowerMode.Optimize, Settings) };
        Deployment planned = candidate.At(winner.PeriodS).With("Power:Control", PowerMode.Optimize).With("Power:Trim", null);
        Deployment Every(double periodS) => planned.With("Power:Period", Period.FromSeconds(periodS));
        return [.. PowerPeriodsS.Zip(Run(PowerPeriodsS.Select(Every)))];
    }

    private CellResult? Guard(SettingLayers common)
    {
        if (setup.Scenario.Tick.TotalSeconds / PowerSettings.GuardPeriod.Seconds(setup.Scenario.Tick) > Limits.MostUpdatesPerTick)
        {
            return null;
        }

        // It takes every turn whatever the tick, so on a long flight two seeds have to find its margin.
        Seeds fitting = setup.CoarseTick is null ? seeds : seeds.Take(2);
        Deployment guard = new Candidates(setup, common).Simple(PowerMode.Guard).Once;
        Tried[] fitted = BudgetFit.All([guard], Settings.Power.GroundBudget.Value, next => _stretches.Run(trials, next, fitting));
        return Run([fitted[0].Deployment])[0];
    }

    private CellResult[] Run(IEnumerable<Deployment> deployments) =>
        Array.ConvertAll(_stretches.Run(trials, [.. deployments], seeds), tried => tried.Runs);
}
