using MobilitySim.Radio;

namespace MobilitySim.Optimization;

/// <summary>The stations that each UAV may take, by falling gain, hence by rising transmit power.</summary>
internal sealed class Ladders
{
    private readonly int[] _stations;
    private readonly int[] _rungCounts;
    private readonly int _stationCount;

    public Ladders(Uplink uplink, StationChoices choices)
    {
        _stationCount = uplink.Channel.StationCount;
        _stations = new int[uplink.UavCount * _stationCount];
        _rungCounts = new int[uplink.UavCount];
        for (int uav = 0; uav < uplink.UavCount; uav++)
        {
            // An insertion sort, because it is stable: stations of equal gain stay in index order.
            ReadOnlySpan<double> gains = uplink.Channel.Gains(uplink.GroundCount + uav);
            Span<int> ladder = _stations.AsSpan(uav * _stationCount, _stationCount);
            for (int station = 0; station < _stationCount; station++)
            {
                if (!choices.Allows(uav, station))
                {
                    continue;
                }

                int rung = _rungCounts[uav]++;
                for (; rung > 0 && gains[station].IsStrongerThan(gains[ladder[rung - 1]]); rung--)
                {
                    ladder[rung] = ladder[rung - 1];
                }

                ladder[rung] = station;
            }
        }
    }

    public int RungCount(int uav) => _rungCounts[uav];

    public int Station(int uav, int rung) => _stations[(uav * _stationCount) + rung];

    /// <summary>Negative if the station is not on the UAV's ladder.</summary>
    public int RungOf(int uav, int station) => _stations.AsSpan(uav * _stationCount, _rungCounts[uav]).IndexOf(station);
}
