using System.Numerics;
using MathNet.Numerics.Distributions;
using MobilitySim.Radio;
using MobilitySim.Simulation.Exchange;

namespace MobilitySim.Simulation.Format1;

/// <summary>Forecasts that are keyed by the tick and fall on ticks, from exact normal numbers.</summary>
internal sealed class TickSampling(TimeSpan tick) : ForecastSampling
{
    public override RandomStream StreamAt(RandomStream seed, TimeSpan now) => seed.Fork((int)(now.Ticks / tick.Ticks));

    public override void FillSurprises(RandomStream random, Span<Complex> values)
    {
        foreach (ref Complex value in values)
        {
            value = new Complex(Normal.Sample(random, 0, 1), Normal.Sample(random, 0, 1));
        }
    }

    public override TimeSpan Into(TimeSpan heldFor, double share)
    {
        long heldTicks = Math.Max(1, heldFor.Ticks / tick.Ticks);
        return tick * (long)(share * heldTicks);
    }
}
