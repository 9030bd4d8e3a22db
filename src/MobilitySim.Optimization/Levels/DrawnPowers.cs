using System.Runtime.CompilerServices;
using MobilitySim.Radio;

namespace MobilitySim.Optimization.Levels;

/// <summary>What each UAV transmits in each draw of a forecast, at a station and a level over open loop.</summary>
internal sealed class DrawnPowers
{
    private const int NoStation = -1;

    private Uplink[] _draws = [];
    private int[] _stations = [];

    // UAV by UAV and then draw by draw. The last two are for the station that was last asked about.
    private double[] _capsMw = [];
    private double[] _gains = [];
    private double[] _openLoopMw = [];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(Uplink[] draws)
    {
        _draws = draws;
        (int groundCount, int uavCount) = (draws[0].GroundCount, draws[0].UavCount);
        _stations = new int[uavCount];
        Array.Fill(_stations, NoStation);
        int count = uavCount * draws.Length;
        if (_capsMw.Length < count)
        {
            (_capsMw, _gains, _openLoopMw) = (new double[count], new double[count], new double[count]);
        }

        for (int uav = 0; uav < uavCount; uav++)
        {
            for (int draw = 0; draw < draws.Length; draw++)
            {
                _capsMw[(uav * draws.Length) + draw] = draws[draw].PowerCapMw(groundCount + uav);
            }
        }
    }

    /// <summary>In each draw. It is 0 where the UAV is off the air.</summary>
    public ReadOnlySpan<double> Gains(int uav, int station) => _gains.AsSpan(Attach(uav, station), _draws.Length);

    /// <summary>Fills in one for each draw.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AtLevel(int uav, int station, double level, Span<double> powersMw)
    {
        PowerControl air = _draws[0].AirPower;
        for (int draw = 0, link = Attach(uav, station); draw < _draws.Length; draw++, link++)
        {
            powersMw[draw] = air.Within(double.MinNative(level * _openLoopMw[link], _capsMw[link]), _gains[link]);
        }
    }

    /// <summary>The level past which the cap holds a UAV in every draw.</summary>
    public double HighestLogLevel(int uav, int station)
    {
        PowerControl air = _draws[0].AirPower;
        double highest = 0;
        for (int draw = 0, link = Attach(uav, station); draw < _draws.Length; draw++, link++)
        {
            highest = _gains[link] > 0 ? Math.Max(highest, air.Within(_capsMw[link], _gains[link]) / _openLoopMw[link]) : highest;
        }

        return highest > 0 ? Math.Log(highest) : 0;
    }

    /// <summary>Returns where the UAV's draws begin.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Attach(int uav, int station)
    {
        int first = uav * _draws.Length;
        if (_stations[uav] == station)
        {
            return first;
        }

        _stations[uav] = station;
        (PowerControl air, int user) = (_draws[0].AirPower, _draws[0].GroundCount + uav);
        for (int draw = 0; draw < _draws.Length; draw++)
        {
            _gains[first + draw] = _draws[draw].Channel.Gain(station, user);
            _openLoopMw[first + draw] = air.TransmitPowerMw(_gains[first + draw]);
        }

        return first;
    }
}
