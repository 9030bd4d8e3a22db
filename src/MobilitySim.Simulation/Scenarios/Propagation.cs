using MobilitySim.Radio;
using MobilitySim.Simulation.Settings;

namespace MobilitySim.Simulation.Scenarios;

internal sealed class Propagation(RadioSettings radio, Network network)
{
    public void Gains(bool isAir, Position place, Span<double> gains)
    {
        PowerLaw law = (isAir ? radio.Air : radio.Ground).PowerLaw();
        for (int station = 0; station < gains.Length; station++)
        {
            gains[station] = law.Gain(network.Stations[station].Position, place);
        }
    }
}
