using System.Numerics;
using MobilitySim.Radio.Kernel;

namespace MobilitySim.Radio.Beams;

internal static class KernelResponses
{
    /// <summary>The response of a link's MMSE beam, at the powers last factored.</summary>
    public static BeamResponse Response(this IMmseKernel kernel, Uplink uplink, int station, int user, Allocation allocation)
    {
        var beam = new Complex[uplink.Channel.AntennaCount];
        kernel.Beam(station, user, beam);
        return BeamResponse.Of(uplink, station, user, beam, allocation);
    }
}
