using MobilitySim.Radio;

namespace MobilitySim.Simulation.Exchange;

/// <summary>Where the network's channel estimates come from. Beams, solvers and kernels see only its answers.</summary>
internal interface IEstimateSource
{
    /// <summary>Each link's estimate and error, which hold until the source or the world is next asked.</summary>
    Knowledge At(TimeSpan time);

    /// <summary>Gives a channel that a forecast has drawn the errors to expect of it. Safe on any thread.</summary>
    Uplink Expect(ChannelState drawn);
}
