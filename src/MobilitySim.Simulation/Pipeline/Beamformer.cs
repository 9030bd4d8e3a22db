using System.Numerics;
using MobilitySim.Radio;
using MobilitySim.Radio.Kernel;
using MobilitySim.Simulation.Scenarios;

namespace MobilitySim.Simulation.Pipeline;

/// <summary>Designs every user's beam from the tracker's estimates.</summary>
internal sealed class Beamformer(Scenario scenario)
{
    private readonly VectorKernel _kernel = new();

    /// <summary>The beams by slot; null for a UAV that is not flying.</summary>
    public Beam?[] DesignBySlot(TrackedFrame frame, int[] association)
    {
        Uplink uplink = frame.Estimate;
        _kernel.Load(uplink);
        _kernel.Factor(uplink.TransmitPowersMw(association).AsSpan(uplink.GroundCount));
        var beams = new Beam?[scenario.GroundCount + scenario.FleetSize];
        for (int user = 0; user < uplink.Channel.UserCount; user++)
        {
            var weights = new Complex[uplink.Channel.AntennaCount];
            _kernel.Beam(uplink.ServingStation(user, association), user, weights);
            beams[frame.World.Users[user].Slot] = new Beam(weights, frame.Soundings[user].TravelledWavelengths);
        }

        return beams;
    }
}
