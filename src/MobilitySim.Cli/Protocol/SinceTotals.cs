using MobilitySim.Simulation.Scoring;

namespace MobilitySim.Cli.Protocol;

/// <summary>The rows that were scored since the last <c>decide</c>.</summary>
internal readonly record struct SinceTotals(int Rows, int FlownRows, double RateSumBpsHz, double RateSumKbps, GroundTally Ground)
{
    /// <summary>Null if no UAV flew on any of them.</summary>
    public double? MeanMinRateBpsHz => FlownRows == 0 ? null : RateSumBpsHz / FlownRows;

    public double? MeanMinKbps => FlownRows == 0 ? null : RateSumKbps / FlownRows;

    public SinceTotals With(TickResult row) =>
        new(
            Rows + 1,
            FlownRows + (row.MinUavRateBpsHz is null ? 0 : 1),
            RateSumBpsHz + (row.MinUavRateBpsHz ?? 0),
            RateSumKbps + (row.MinUavKbps ?? 0),
            Ground + row.Ground.Tally
        );
}

/// <summary>A message's <c>since</c>.</summary>
internal sealed record Since(TimeSpan Length, SinceTotals Totals, bool ShowsHarm);
