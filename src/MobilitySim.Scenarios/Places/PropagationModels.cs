using MobilitySim.Radio.Propagation;
using MobilitySim.Scenarios.Settings;

namespace MobilitySim.Scenarios.Places;

/// <summary>
/// Chooses the propagation model. This is kept out of the settings, which control may read, because a model leads to the true
/// shadowing.
/// </summary>
internal static class PropagationModels
{
    public static IPropagationModel Of(RadioSettings radio) =>
        radio.Propagation switch
        {
            PropagationKind.Uma => new UrbanMacro(),
            PropagationKind.Umi => new UrbanMicro(),
            PropagationKind.Rma => new RuralMacro(),
            _ => new PowerLawModel(radio.Air.PowerLaw(), radio.Ground.PowerLaw()),
        };
}
