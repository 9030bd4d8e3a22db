using System.Numerics;
using System.Runtime.CompilerServices;

namespace MobilitySim.Radio;

/// <summary>
/// The rate on one block that a scheduler plans with. It is the curve's at a SINR without fading: antennas × w over one plus the
/// sum of all that the station hears. UAVs are given by their places in a list that is sorted by cell.
/// </summary>
internal sealed class PlannedRates(int mostUavs)
{
    private readonly double[] _signals = new double[mostUavs];
    private readonly double[] _rates = new double[mostUavs];
    private RateModel _rate = RateModel.Shannon;
    private int[] _cellStarts = [];
    private int _uavCount;
    private int _cellCount;

    // By cell: the noise and the ground users. Then by cell and UAV: w, or 0 for the cell's own.
    private readonly double[] _floors = new double[mostUavs];
    private double[] _received = [];

    // By station. Ground users keep their gains and powers for as long as their band has this same array of powers.
    private double[] _floorsByStation = [];
    private double[]? _groundPowersMw;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(
        Uplink uplink,
        ReadOnlySpan<int> uavs,
        int[] cellStarts,
        ReadOnlySpan<int> stations,
        ReadOnlySpan<double> uavPowersMw
    )
    {
        (_rate, _cellStarts, _uavCount, _cellCount) = (uplink.Rate, cellStarts, uavs.Length, stations.Length);
        _received = _received.Length < _cellCount * _uavCount ? new double[_cellCount * mostUavs] : _received;
        if (_groundPowersMw is null || _groundPowersMw != uplink.SteadyGroundPowersMw)
        {
            (_groundPowersMw, _floorsByStation) = (uplink.SteadyGroundPowersMw, new double[uplink.Channel.StationCount]);
        }

        for (int place = 0; place < uavs.Length; place++)
        {
            ReadOnlySpan<double> gains = uplink.Channel.Gains(uplink.GroundCount + uavs[place]);
            double powerOverNoise = uavPowersMw[uavs[place]] / uplink.NoiseMw;
            for (int cell = 0; cell < stations.Length; cell++)
            {
                _received[(cell * _uavCount) + place] = powerOverNoise * gains[stations[cell]];
            }
        }

        for (int cell = 0; cell < stations.Length; cell++)
        {
            _floors[cell] = FloorAt(uplink, stations[cell]);
            for (int place = cellStarts[cell]; place < cellStarts[cell + 1]; place++)
            {
                ref double own = ref _received[(cell * _uavCount) + place];
                (_signals[place], own) = (uplink.Channel.AntennaCounts[stations[cell]] * own, 0);
            }
        }
    }

    /// <summary>They hold until it is next asked.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<double> RatesBpsHz(double[] heldBlocks, int grantBlocks)
    {
        for (int cell = 0; cell < _cellCount; cell++)
        {
            double heard = Dot(_received.AsSpan(cell * _uavCount, _uavCount), heldBlocks);
            double perDisturbance = 1 / (_floors[cell] + (heard / grantBlocks));
            for (int place = _cellStarts[cell]; place < _cellStarts[cell + 1]; place++)
            {
                _rates[place] = _signals[place] * perDisturbance;
            }
        }

        _rate.ToRatesBpsHz(_rates.AsSpan(0, _uavCount));
        return _rates;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Dot(ReadOnlySpan<double> first, ReadOnlySpan<double> second)
    {
        Vector<double> sums = default;
        int place = 0;
        for (; place + Vector<double>.Count <= first.Length; place += Vector<double>.Count)
        {
            sums += new Vector<double>(first[place..]) * new Vector<double>(second[place..]);
        }

        double sum = Vector.Sum(sums);
        for (; place < first.Length; place++)
        {
            sum += first[place] * second[place];
        }

        return sum;
    }

    private double FloorAt(Uplink uplink, int station)
    {
        ref double floor = ref _floorsByStation[station];
        if (floor == 0)
        {
            floor = 1;
            for (int user = 0; user < uplink.GroundCount; user++)
            {
                Audience audience = uplink.Access.OfGroundUsers;
                double share = uplink.GroundStations[user] == station ? audience.OwnUavs : audience.OtherCells;
                floor += share * uplink.Received(station, user, uplink.GroundPowerMw(user));
            }
        }

        return floor;
    }
}
