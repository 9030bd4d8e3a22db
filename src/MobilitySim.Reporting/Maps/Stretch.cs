using MobilitySim.Simulation.Scoring;

namespace MobilitySim.Reporting.Maps;

/// <summary>A place on a map, with its height above the ground.</summary>
internal readonly record struct MapPoint(double Longitude, double Latitude, double HeightM);

/// <summary>The dates of a beginning and an end. Both are null for a flight that has none.</summary>
internal readonly record struct UtcSpan(DateTime? From, DateTime? To);

/// <summary>A quantity over the ticks of a stretch.</summary>
internal readonly record struct MeanAndLowest(double Mean, double Lowest)
{
    private const int Decimals = 4;

    public static MeanAndLowest Of(double[] values) =>
        new(Math.Round(values.Average(), Decimals), Math.Round(values.Min(), Decimals));

    /// <summary>Over the rows that have a value. Null if none has.</summary>
    public static MeanAndLowest? OfKnown(IEnumerable<UavResult> rows, Func<UavResult, double?> valueOf)
    {
        double[] known = [.. rows.Select(valueOf).OfType<double>().Where(double.IsFinite)];
        return known.Length == 0 ? null : Of(known);
    }
}

/// <summary>A short stretch of one UAV's path, on one station.</summary>
internal sealed record Stretch(string Uav, int Station, double FromS, double ToS, MapPoint From, MapPoint To)
{
    public required UtcSpan Utc { get; init; }

    public required MeanAndLowest RateBpsHz { get; init; }

    public required MeanAndLowest RateKbps { get; init; }

    public required MeanAndLowest ShownRate { get; init; }

    /// <summary>Of the uplink. Null if the link is lost throughout.</summary>
    public required MeanAndLowest? SinrDb { get; init; }

    /// <summary>This and the next are null without a standard.</summary>
    public required MeanAndLowest? RsrpDbm { get; init; }

    public required MeanAndLowest? DownlinkSinrDb { get; init; }
}
