using System.Diagnostics.Metrics;
using MobilitySim.Simulation.Live;

namespace MobilitySim.Tests.Safety;

public class BucketAdviceTests
{
    [Theory]
    [InlineData("mobilitysim.solve.duration", 6e-6, 20e-6, 300e-6, 4e-3, 0.08, 3.0)]
    [InlineData("mobilitysim.tick.lag", 80e-6, 0.9e-3, 3e-3, 0.04, 0.6, 4.0)]
    [InlineData("mobilitysim.uav.min_rate", 0.2, 0.6, 0.9, 1.2, 2.5, 5.0)]
    public void Typical_values_fall_into_buckets_of_their_own(string name, params double[] values)
    {
        using var metrics = new LiveMetrics();
        List<Histogram<double>> histograms = [];
        using var listener = new MeterListener();
        listener.InstrumentPublished = (instrument, _) =>
        {
            if (instrument.Meter == metrics.Meter && instrument is Histogram<double> histogram)
            {
                histograms.Add(histogram);
            }
        };
        listener.Start();

        IReadOnlyList<double> bounds = histograms.Single(histogram => histogram.Name == name).Advice.HistogramBucketBoundaries;

        int[] buckets = Array.ConvertAll(values, value => bounds.Count(bound => bound < value));
        buckets.Should().OnlyHaveUniqueItems().And.NotContain([0, bounds.Count]);
    }
}
