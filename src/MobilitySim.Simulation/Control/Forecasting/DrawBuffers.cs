using MobilitySim.Radio;
using MobilitySim.Scenarios.Places;

namespace MobilitySim.Simulation.Control.Forecasting;

/// <summary>The channels that a forecast is drawn into, which are kept for as long as the network has the same size.</summary>
internal sealed class DrawBuffers
{
    private readonly List<ChannelState> _channels = [];
    private Band? _band;

    /// <summary>Draws are taken in order, from 0.</summary>
    public ChannelState Take(Band band, int index, int userCount)
    {
        if (band != _band && _band?.HasChannelsOf(band) != true)
        {
            _channels.Clear();
        }

        _band = band;
        if (index == _channels.Count)
        {
            _channels.Add(band.NewChannel());
        }

        _channels[index].UserCount = userCount;
        return _channels[index];
    }
}
