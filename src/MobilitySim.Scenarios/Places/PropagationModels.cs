using MobilitySim.Radio;
using MobilitySim.Radio.Propagation;
using MobilitySim.Scenarios.Maps;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Trajectories.DriveTests;

namespace MobilitySim.Scenarios.Places;

/// <summary>
/// Chooses the propagation model. This is kept out of the settings, which control may read, because a model leads to the true
/// shadowing.
/// </summary>
internal static class PropagationModels
{
    public static IPropagationModel Of(ScenarioSettings settings, StoredMap? map = null) =>
        settings.Radio.Propagation switch
        {
            _ when map is not null => new MapModel(map.Map, ReferenceDb(settings, map), settings.Network.MapScatterDb),
            PropagationKind.Uma => new UrbanMacro(),
            PropagationKind.Umi => new UrbanMicro(),
            PropagationKind.Rma => new RuralMacro(),
            _ => new PowerLawModel(settings.Radio.Air.PowerLaw(), settings.Radio.Ground.PowerLaw()),
        };

    private static double ReferenceDb(ScenarioSettings settings, StoredMap map) =>
        map.Document.Levels == LevelKind.Rsrp ? Decibels.FromLinear(CarrierBand.ElementPowerMw(settings)) : 0;
}
