using MobilitySim.Radio;

namespace MobilitySim.Optimization.Exact;

/// <summary>Each UAV's stations by falling gain, hence by rising transmit power.</summary>
internal sealed class Ladders
{
    private readonly int[] _stations;

    public Ladders(Uplink uplink)
    {
        RungCount = uplink.Channel.StationCount;
        _stations = new int[uplink.UavCount * RungCount];
        for (int uav = 0; uav < uplink.UavCount; uav++)
        {
            // An insertion sort, because it is stable: stations of equal gain stay in index order.
            ReadOnlySpan<double> gains = uplink.Channel.Gains(uplink.GroundCount + uav);
            Span<int> ladder = _stations.AsSpan(uav * RungCount, RungCount);
            for (int station = 0; station < RungCount; station++)
            {
                int rung = station;
                for (; rung > 0 && gains[ladder[rung - 1]] < gains[station]; rung--)
                {
                    ladder[rung] = ladder[rung - 1];
                }

                ladder[rung] = station;
            }
        }
    }

    public int RungCount { get; }

    public int Station(int uav, int rung) => _stations[(uav * RungCount) + rung];
}
