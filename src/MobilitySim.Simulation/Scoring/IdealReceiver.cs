using System.Numerics;
using MobilitySim.Radio;
using MobilitySim.Radio.Beams;
using MobilitySim.Radio.Kernel;
using MobilitySim.Radio.Vectors;

namespace MobilitySim.Simulation.Scoring;

/// <summary>
/// The SINRs of fresh MMSE beams, straight from the covariances' factors. Controls in one world share it, so an instant is
/// loaded once and equal decisions are scored once. What it gives holds until it is asked about another instant.
/// </summary>
internal sealed class IdealReceiver(Precision allowed)
{
    private readonly VectorKernel _kernel = new(allowed);
    private readonly List<Reception> _receptions = [];
    private int _receptionCount;
    private Reception? _factored;
    private TimeSpan _time;
    private ChannelState? _channel;
    private EstimationError _error;
    private PowerControl? _airPower;
    private CellBudget? _cells;
    private double[] _inSilence = [];
    private double[] _noPowersMw = [];
    private double? _silentSumBpsHz;

    /// <summary>Each ground user's SINR with the UAVs silent, and the sum of their rates.</summary>
    public (double[] Sinrs, double SumBpsHz) InSilence(TimeSpan time, Uplink uplink)
    {
        Load(time, uplink);
        if (_silentSumBpsHz is null)
        {
            _noPowersMw = _noPowersMw.Length == uplink.UavCount ? _noPowersMw : new double[uplink.UavCount];
            _inSilence = _inSilence.Length == uplink.GroundCount ? _inSilence : new double[uplink.GroundCount];
            _kernel.Factor(_noPowersMw, association: []);
            _kernel.Received.CopyTo(_inSilence);
            (_factored, _silentSumBpsHz) = (null, uplink.Rate.SumBpsHz(_inSilence));
        }

        return (_inSilence, _silentSumBpsHz.Value);
    }

    public Reception Receive(TimeSpan time, Uplink uplink, int[] association, double[] powersMw)
    {
        Load(time, uplink);
        for (int index = 0; index < _receptionCount; index++)
        {
            if (_receptions[index].IsFor(association, powersMw))
            {
                return _receptions[index];
            }
        }

        if (_receptionCount == _receptions.Count)
        {
            _receptions.Add(new Reception());
        }

        _kernel.Factor(powersMw.AsSpan(uplink.GroundCount), association);
        Reception reception = _factored = _receptions[_receptionCount++];
        reception.Begin(association, powersMw, _kernel.Shares);
        _kernel.Received.CopyTo(reception.Sinrs);
        return reception;
    }

    /// <summary>One user's beam, in a reception of the present instant.</summary>
    public Complex[] Beam(Uplink uplink, Reception reception, int station, int user)
    {
        Factor(uplink, reception);
        var beam = new Complex[uplink.Channel.AntennaCount];
        _kernel.Beam(station, user, beam);
        return beam;
    }

    /// <summary>What one link could be, likewise, on the narrow band.</summary>
    public LinkProspect Prospect(Uplink uplink, Reception reception, int station, int user)
    {
        Factor(uplink, reception);
        return LinkProbe.Of(_kernel, uplink, reception.PowersMw, station, user);
    }

    private void Load(TimeSpan time, Uplink uplink)
    {
        // A scheduler's shares depend on the band as well, and that may differ between the controls of one world.
        bool isSameBand = uplink.Access.Cells is null || (_airPower == uplink.AirPower && _cells == uplink.Access.Cells);
        if (_time == time && _channel == uplink.Channel && _error == uplink.Error && isSameBand)
        {
            return;
        }

        (_time, _channel, _error) = (time, uplink.Channel, uplink.Error);
        (_airPower, _cells) = (uplink.AirPower, uplink.Access.Cells);
        (_receptionCount, _silentSumBpsHz, _factored) = (0, null, null);
        _kernel.Load(uplink);
    }

    private void Factor(Uplink uplink, Reception reception)
    {
        if (reception != _factored)
        {
            _kernel.Factor(reception.PowersMw.AsSpan(uplink.GroundCount), reception.Association);
            _factored = reception;
        }
    }
}
