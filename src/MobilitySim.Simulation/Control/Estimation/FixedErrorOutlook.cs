using System.Buffers;
using System.Numerics;
using MobilitySim.Radio;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Exchange;

namespace MobilitySim.Simulation.Control.Estimation;

/// <summary>Draws the coming channel, and takes it as a fresh estimate with the fixed error, whatever the sounding period.</summary>
internal sealed class FixedErrorOutlook(Knowledge known, IRoutes routes, RadioSettings radio) : IOutlook
{
    private readonly GroundOutlook[] _ground =
    [
        .. Enumerable.Range(0, known.Estimate.GroundCount).Select(user => new GroundOutlook(known, user, radio)),
    ];

    private readonly UavOutlook[] _uavs =
    [
        .. Enumerable
            .Range(known.Estimate.GroundCount, known.Flying.Length)
            .Select(user => new UavOutlook(known, user, radio, routes)),
    ];

    public void Draw(ForecastDraw draw)
    {
        ChannelState channel = draw.Uplink.Channel;
        Complex[] surprises = ArrayPool<Complex>.Shared.Rent(channel.StationCount * channel.AntennaCount);
        var underWay = new DrawUnderWay
        {
            Channel = channel,
            Random = draw.Random,
            Fill = draw.Fill,
            Surprises = surprises,
            Deviations = stackalloc double[channel.StationCount],
            Powers = stackalloc double[channel.StationCount],
        };
        CancellationToken stopping = draw.Uplink.Cores.Stopping;
        double correlation = _ground.Length == 0 ? 0 : _ground[0].CorrelationOver(radio.GroundPathM(draw.Ahead));
        for (int user = 0; user < _ground.Length; user++)
        {
            stopping.ThrowIfCancellationRequested();
            _ground[user].Draw(correlation, underWay);
            draw.Spreads?[user] = _ground[user].SpreadAt(draw.Uplink.GroundStations[user], underWay);
        }

        foreach (UavOutlook uav in _uavs)
        {
            stopping.ThrowIfCancellationRequested();
            uav.Draw(draw.Ahead, underWay);
        }

        ArrayPool<Complex>.Shared.Return(surprises);
    }
}
