using System.Numerics;
using MobilitySim.Radio;
using MobilitySim.Radio.Beams;
using MobilitySim.Radio.Kernel;
using MobilitySim.Radio.Vectors;

namespace MobilitySim.Simulation.Scoring;

/// <summary>
/// The SINRs of fresh MMSE beams, straight from the covariances' factors. Controls in one world share it, so an instant is
/// loaded once and equal decisions are scored once.
/// </summary>
internal sealed class IdealReceiver(Precision allowed)
{
    private readonly VectorKernel _kernel = new(allowed);
    private readonly List<(int[] Association, double[] PowersMw, double[] Sinrs)> _scored = [];
    private (TimeSpan Time, ChannelState Channel, EstimationError Error)? _loaded;
    private double[]? _inSilence;
    private double[]? _factoredMw;

    /// <summary>Each ground user's SINR with the UAVs silent.</summary>
    public double[] InSilence(TimeSpan time, Uplink uplink)
    {
        Load(time, uplink);
        if (_inSilence is null)
        {
            Factor(uplink, new double[uplink.Channel.UserCount], association: []);
            _inSilence = _kernel.Received.ToArray();
        }

        return _inSilence;
    }

    /// <summary>Each user's SINR.</summary>
    public double[] Receive(TimeSpan time, Uplink uplink, int[] association, double[] powersMw)
    {
        Load(time, uplink);
        foreach ((int[] earlier, double[] earlierMw, double[] known) in _scored)
        {
            // The last power is the likeliest to differ, since the ground users' come first.
            if (
                (powersMw.Length == 0 || earlierMw[^1] == powersMw[^1])
                && earlier.SequenceEqual(association)
                && earlierMw.SequenceEqual(powersMw)
            )
            {
                return known;
            }
        }

        Factor(uplink, powersMw, association);
        double[] sinrs = _kernel.Received.ToArray();
        _scored.Add((association, powersMw, sinrs));
        return sinrs;
    }

    /// <summary>One user's beam, at the instant that was received last.</summary>
    public Complex[] Beam(Uplink uplink, double[] powersMw, int station, int user)
    {
        Factor(uplink, powersMw, association: []);
        var beam = new Complex[uplink.Channel.AntennaCount];
        _kernel.Beam(station, user, beam);
        return beam;
    }

    /// <summary>What one link could be, likewise, on the narrow band.</summary>
    public LinkProspect Prospect(Uplink uplink, double[] powersMw, int station, int user)
    {
        Factor(uplink, powersMw, association: []);
        return LinkProbe.Of(_kernel, uplink, powersMw, station, user);
    }

    private void Load(TimeSpan time, Uplink uplink)
    {
        if (_loaded == (time, uplink.Channel, uplink.Error))
        {
            return;
        }

        _loaded = (time, uplink.Channel, uplink.Error);
        _scored.Clear();
        (_inSilence, _factoredMw) = (null, null);
        _kernel.Load(uplink);
    }

    private void Factor(Uplink uplink, double[] powersMw, int[] association)
    {
        if (!ReferenceEquals(powersMw, _factoredMw))
        {
            _kernel.Factor(powersMw.AsSpan(uplink.GroundCount), association);
            _factoredMw = powersMw;
        }
    }
}
