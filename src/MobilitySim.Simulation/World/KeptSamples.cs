using MobilitySim.Radio;

namespace MobilitySim.Simulation.World;

/// <summary>The last few samples of a channel, so that controls that share a world share its work.</summary>
/// <param name="coefficients">The size of one.</param>
/// <param name="newChannel">Makes a buffer.</param>
/// <param name="fill">Makes a sample that of an instant.</param>
internal sealed class KeptSamples(long coefficients, Func<ChannelState> newChannel, Action<ChannelSample, TimeSpan> fill)
{
    private const int FewestKept = 4;
    private const int MostKept = 64;

    // About 8 MB.
    private const long MostKeptCoefficients = 500_000;

    // The one used last comes last.
    private readonly List<ChannelSample> _kept = [];
    private TimeSpan _tickTime;
    private int _keptCount = FewestKept;

    /// <summary>Marks the samples before this time as the first to be reused.</summary>
    public void BeginTick(TimeSpan time) => _tickTime = time;

    /// <inheritdoc cref="IScoredChannel.KeepAlso"/>
    public void KeepAlso(double instantsPerTick)
    {
        double wanted = FewestKept + Math.Ceiling(instantsPerTick);
        if (wanted <= MostKept && wanted * coefficients <= MostKeptCoefficients)
        {
            _keptCount = Math.Max(_keptCount, (int)wanted);
        }
    }

    public ChannelSample At(TimeSpan time)
    {
        if (_kept.Count > 0 && _kept[^1].Time == time)
        {
            return _kept[^1];
        }

        if (Find(time) is not ChannelSample sample)
        {
            sample = Spare();
            fill(sample, time);
        }

        _kept.Remove(sample);
        _kept.Add(sample);
        return sample;
    }

    /// <summary>Null if that instant is not kept.</summary>
    public ChannelSample? Find(TimeSpan time)
    {
        for (int index = _kept.Count - 1; index >= 0; index--)
        {
            if (_kept[index].Time == time)
            {
                return _kept[index];
            }
        }

        return null;
    }

    private ChannelSample Spare() =>
        _kept.Count == _keptCount || (_kept.Count > 0 && _kept[0].Time < _tickTime) ? _kept[0] : new ChannelSample(newChannel());
}
