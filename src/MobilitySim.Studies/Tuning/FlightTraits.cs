using MobilitySim.Radio;
using MobilitySim.Scenarios;

namespace MobilitySim.Studies.Tuning;

/// <summary>What a tuning needs to know of a flight before it runs anything.</summary>
internal sealed class FlightTraits
{
    private const int Samples = 200;
    private const double UsualSpeedMps = 10;

    public FlightTraits(Scenario scenario)
    {
        TimeSpan length = scenario.Tick * scenario.TickCount;
        TimeSpan step = length / Samples;
        var legs = Enumerable
            .Range(0, Samples)
            .SelectMany(
                sample => scenario.Plan.At(step * sample),
                (sample, uav) => (Sample: sample, From: uav, To: scenario.Plan.StateOf(uav.Uav, step * (sample + 1)))
            )
            .ToList();
        DurationS = length.TotalSeconds;
        SpeedMps =
            legs.Count == 0
                ? UsualSpeedMps
                : legs.GroupBy(leg => leg.Sample)
                    .Average(moment => moment.Max(leg => leg.From.Position.DistanceM(leg.To.Position))) / step.TotalSeconds;
        ShareUnderPowerLaw =
            legs.Count == 0
                ? 0
                : legs.Average(leg => leg.From.Position.Z < PowerLaw.LowestAirHeightM - PowerLaw.HeightToleranceM ? 1.0 : 0);
    }

    public double DurationS { get; }

    /// <summary>The mean speed of whichever UAV is the fastest.</summary>
    public double SpeedMps { get; }

    /// <summary>The share of the time flown that is lower than the power law allows.</summary>
    public double ShareUnderPowerLaw { get; }
}
