using System.Globalization;
using MobilitySim.Reporting.Runs;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Studies.Tuning;

namespace MobilitySim.Reporting.Tuning;

/// <summary>What to expect of a tuning's answer, the same in the terminal and on the page.</summary>
internal static class TuningTable
{
    public static string Title(TuningSummary summary) =>
        $"The mean of {summary.Seeds.Fresh.Count} fresh seeds, with its 95 % interval";

    public static Figure[] Rows(TuningSummary summary)
    {
        Figure Rate(string label, Measured rate, Measured? kbps) =>
            kbps is not null
                ? new(label, $"{WithMargin(kbps, 1e-3, "0.00")} Mbit/s", "")
                : new(label, $"{WithMargin(rate, 1, "0.00")} bit/s/Hz", $"{WithMargin(rate, summary.BandwidthKHz, "N0")} kbit/s");

        Expectation expected = summary.Expected;
        string harmBase = expected.GroundHarmInFlight is null ? "of the time" : "of the flight";
        return
        [
            .. IfKnown(
                "Need met",
                expected.NeedMetFraction,
                "0.0",
                $"of the flight at {RateUnit.Text(summary.NeedKbps ?? 0)} or more"
            ),
            Rate("Least UAV rate, mean", expected.MeanMinUavRate, expected.MeanMinUavKbps),
            Rate("Least UAV rate, 5th pct", expected.P05MinUavRate, expected.P05MinUavKbps),
            new(
                "Outage",
                $"{WithMargin(expected.OutageFraction, 100, "0.0")} %",
                $"of the time under {summary.OutageKbps} kbit/s"
            ),
            .. expected.LongestOutageS is Measured longest
                ? [new("Longest outage", $"{WithMargin(longest, 1, "0.00")} s", "in a flight, counted in ticks")]
                : Array.Empty<Figure>(),
            new(
                "Ground harm",
                $"{WithMargin(expected.GroundHarmInFlight ?? expected.GroundHarm, 100, "0.00")} %",
                $"{harmBase}; they miss {expected.GroundFloor.Mean * 100:0.00} % without UAVs"
            ),
            .. IfKnown("Worst ground user's harm", expected.WorstGroundHarm, "0.00", "of the time in flight"),
            .. IfKnown("Ground rate lost", expected.GroundRateLoss, "0.0", "of their mean rate in flight"),
            new("UAV transmit power", $"{WithMargin(expected.TxPowerDbm, 1, "0.0")} dBm", "on average"),
            new("Handovers", WithMargin(expected.HandoversPerMin, 1, "0.0"), "a minute"),
            .. expected.FailuresPerMin is Measured failures
                ? [new("Links lost", WithMargin(failures, 1, "0.00"), "a minute")]
                : Array.Empty<Figure>(),
        ];
    }

    private static Figure[] IfKnown(string label, Measured? share, string format, string detail) =>
        share is null ? [] : [new(label, $"{WithMargin(share, 100, format)} %", detail)];

    private static string WithMargin(Measured figure, double scale, string format) =>
        $"{(figure.Mean * scale).ToString(format, CultureInfo.InvariantCulture)} ± "
        + ((figure.High - figure.Mean) * scale).ToString(format, CultureInfo.InvariantCulture);
}
