using MobilitySim.Scenarios;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Exchange;
using MobilitySim.Simulation.Format1;
using MobilitySim.Simulation.Time;
using MobilitySim.Simulation.World;

namespace MobilitySim.Simulation.Pipeline;

/// <summary>The one place where a run chooses between today's model and that of format 1.</summary>
/// <param name="Rules">For the world, control, scoring and the files.</param>
/// <param name="Survey">For the world alone, since it touches the truth.</param>
internal sealed record ScenarioFormat(RunRules Rules, Survey Survey)
{
    /// <summary>With its clocks set to where the run starts.</summary>
    public static ScenarioFormat Of(Scenario scenario)
    {
        ScenarioFormat format = Of(scenario.Settings);
        Timekeeping time = format.Rules.Time.From(scenario.Start, continuesControl: scenario.CarriedControl is not null);
        return format with { Rules = format.Rules with { Time = time } };
    }

    public static ScenarioFormat Of(ScenarioSettings settings) =>
        settings.IsFormat1()
            ? new(Format1Rules.For(settings), Format1Rules.Survey)
            : new(new RunRules(new Timekeeping(settings.Simulation.Tick.Value)), (truth, place) => truth.KnownFrom(place));
}
