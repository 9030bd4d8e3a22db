using System.Numerics;
using MobilitySim.Radio.Kernel;

namespace MobilitySim.Radio.Beams;

internal enum BeamDesign
{
    /// <summary>The best beam, which allows for the estimation error.</summary>
    Mmse,

    /// <summary>Partial zero-forcing.</summary>
    Pzf,

    /// <summary>The matched filter, z = h̄.</summary>
    Mf,

    /// <summary>MMSE as if the estimates were exact.</summary>
    NonRobust,
}

/// <summary>Designs each user's beam at its serving station. An instance belongs to one thread.</summary>
internal sealed class BeamDesigner(BeamDesign design)
{
    private readonly VectorKernel _kernel = new();

    public Complex[][] Design(Uplink uplink, int[] association, double[]? levels = null)
    {
        double[] powersMw = uplink.TransmitPowersMw(association, levels);
        if (design is BeamDesign.Mmse or BeamDesign.NonRobust)
        {
            _kernel.Load(design == BeamDesign.Mmse ? uplink : uplink.WithoutError());
            _kernel.Factor(powersMw.AsSpan(uplink.GroundCount), association);
        }

        Allocation allocation = uplink.Allocate(association, powersMw);
        var beams = new Complex[powersMw.Length][];
        for (int user = 0; user < beams.Length; user++)
        {
            int station = uplink.ServingStation(user, association);
            beams[user] = uplink.Channel.Estimate(station, user).ToArray();
            if (design == BeamDesign.Pzf)
            {
                PartialZeroForcing.Null(uplink, allocation.HeardMw(powersMw, station, user), station, user, beams[user]);
            }
            else if (design != BeamDesign.Mf)
            {
                _kernel.Beam(station, user, beams[user]);
            }
        }

        return beams;
    }
}
