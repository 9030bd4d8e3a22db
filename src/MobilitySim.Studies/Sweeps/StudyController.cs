using MobilitySim.Scenarios;
using MobilitySim.Scenarios.Settings;

namespace MobilitySim.Studies.Sweeps;

/// <summary>A user's controller in a study.</summary>
/// <param name="Name">What it is called among the solvers.</param>
/// <param name="For">Makes it for one run, on any thread.</param>
internal sealed record StudyController(string Name, Func<Scenario, IController> For)
{
    /// <summary>The name of one that gives none.</summary>
    public const string UsualName = "own";

    /// <summary>Stands in while settings are checked, before the controller itself is started.</summary>
    public static StudyController Unknown { get; } =
        new(UsualName, _ => throw new InvalidOperationException("It is not started."));

    /// <summary>Changes with the controller, so that another's progress is not resumed.</summary>
    public string Fingerprint { get; init; } = "";

    /// <summary>A library user's.</summary>
    public static StudyController? Of(Func<IController>? factory) => factory is null ? null : new(UsualName, _ => factory());

    /// <summary>The settings of its runs. Those of any other run name no controller.</summary>
    public SettingLayers InCharge(SettingLayers layers) => layers.With(OptimizerSettings.ControllerKey, Name, "--controller");
}
