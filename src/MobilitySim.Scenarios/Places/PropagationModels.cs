using MobilitySim.Radio.Propagation;
using MobilitySim.Scenarios.Settings;

namespace MobilitySim.Scenarios.Places;

/// <summary>No member of the settings gives a model, since control reads those, and a model leads to the true shadowing.</summary>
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
