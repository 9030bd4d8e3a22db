using MobilitySim.Simulation.Exchange;

namespace MobilitySim.Simulation.Control.Updates;

/// <summary>The one way through a controller, built in or a user's: an observation goes in, and an update comes out.</summary>
/// <param name="controller">Its decisions must be complete.</param>
/// <param name="beamformer">Null where beams are always fresh, so that an update needs none of its own.</param>
internal sealed class Updater(IController controller, Beamformer? beamformer)
{
    /// <summary>When the controller last answered with a hold.</summary>
    public TimeSpan? HeldAt { get; private set; }

    /// <summary>Null for a hold.</summary>
    public Update? Update(Observation observation)
    {
        Decision decision = controller.Decide(observation);
        observation.Close();
        if (decision.IsHold)
        {
            HeldAt = observation.Time;
            return null;
        }

        int[] uavs = Array.ConvertAll(observation.Now.Flying, uav => uav.Uav);
        var update = new Update(observation.Time, observation.Cause, uavs, decision);
        return beamformer is null
            ? update
            : update with
            {
                Beams = beamformer.DesignBySlot(observation.Known, update.Solution.Association, update.Solution.Levels),
            };
    }
}
