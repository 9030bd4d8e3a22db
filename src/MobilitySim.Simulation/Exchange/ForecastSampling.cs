using System.Numerics;
using MobilitySim.Radio;

namespace MobilitySim.Simulation.Exchange;

/// <summary>Fills in complex normal numbers whose parts each have unit variance.</summary>
internal delegate void FillSurprises(RandomStream random, Span<Complex> values);

/// <summary>Which random numbers a forecast draws, and for which times.</summary>
internal class ForecastSampling
{
    /// <summary>The stream of the forecast that is made at this time.</summary>
    public virtual RandomStream StreamAt(RandomStream seed, TimeSpan now) =>
        seed.Fork([(int)(now.Ticks >> 31), (int)(now.Ticks & int.MaxValue)]);

    /// <inheritdoc cref="Exchange.FillSurprises"/>
    public virtual void FillSurprises(RandomStream random, Span<Complex> values) => QuickNormal.Fill(random, values);

    /// <summary>The time at a share of a hold.</summary>
    public virtual TimeSpan Into(TimeSpan heldFor, double share) => heldFor > TimeSpan.Zero ? heldFor * share : TimeSpan.Zero;
}
