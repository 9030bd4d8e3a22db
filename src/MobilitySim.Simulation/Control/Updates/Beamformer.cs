using System.Numerics;
using MobilitySim.Radio.Beams;
using MobilitySim.Scenarios.Places;
using MobilitySim.Simulation.Exchange;

namespace MobilitySim.Simulation.Control.Updates;

/// <summary>Designs every user's beam from the tracker's estimates.</summary>
internal sealed class Beamformer(BeamDesign design, Band band)
{
    private readonly BeamDesigner _designer = new(design);

    /// <summary>The beams by slot; null for a UAV that is not flying.</summary>
    public Beam?[] DesignBySlot(Knowledge known, int[] association, double[]? levels)
    {
        Complex[][] weights = _designer.Design(known.Estimate, association, levels);
        Complex[][] inSilence = _designer.Design(known.Estimate.WithoutUavs(), association: []);
        var beams = new Beam?[band.SlotCount];
        for (int user = 0; user < weights.Length; user++)
        {
            beams[known.Users[user].Slot] = new Beam(weights[user], known.Users[user].SoundedAtWavelengths, known.Time)
            {
                WeightsInSilence = user < inSilence.Length ? inSilence[user] : [],
            };
        }

        return beams;
    }
}
