using System.Numerics;
using MobilitySim.Radio.Beams;
using MobilitySim.Simulation.Scenarios;

namespace MobilitySim.Simulation.Pipeline;

/// <summary>Designs every user's beam from the tracker's estimates.</summary>
internal sealed class Beamformer(Scenario scenario)
{
    private readonly BeamDesigner _designer = new(scenario.Settings.Beams.Design);

    /// <summary>The beams by slot; null for a UAV that is not flying.</summary>
    public Beam?[] DesignBySlot(TrackedFrame frame, int[] association)
    {
        Complex[][] weights = _designer.Design(frame.Estimate, association);
        var beams = new Beam?[scenario.GroundCount + scenario.FleetSize];
        for (int user = 0; user < weights.Length; user++)
        {
            beams[frame.World.Users[user].Slot] = new Beam(
                weights[user],
                frame.Soundings[user].TravelledWavelengths,
                frame.Tick.Time
            );
        }

        return beams;
    }
}
