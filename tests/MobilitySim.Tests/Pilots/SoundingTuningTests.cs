using System.Text.Json;
using MobilitySim.Studies.Tuning;
using MobilitySim.Tests.Support;

namespace MobilitySim.Tests.Pilots;

public class SoundingTuningTests
{
    private const string Short = "Csi:Source=pilots Simulation:Duration=4";

    [Fact]
    public void Faster_ground_users_get_a_shorter_period_and_rule_out_the_long_ones_by_their_floor()
    {
        PeriodCurve walking = Search($"{Short} Radio:GroundSpeedKmh=3").Curve;
        PeriodCurve driving = Search($"{Short} Radio:GroundSpeedKmh=30").Curve;

        driving.PeriodOf(driving.Answer).Should().BeLessThan(walking.PeriodOf(walking.Answer));
        walking.Cells[1..^1].Should().Contain(walking.Choice.Best, "the curve shows both sides of its optimum");
        walking.OverTheFloor.Should().NotContain(walking.Cells[..4]);
        driving.OverTheFloor.Select(driving.PeriodOf).Should().Contain([0.01, 0.02]);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(31)]
    public void On_a_short_flight_the_curve_does_not_follow_the_luck_of_its_fits(int seed)
    {
        PeriodCurve curve = Search($"{Short} Simulation:Seed={seed}").Curve;

        double RateAt(double periodS) => curve.Cells[Array.IndexOf(curve.PeriodsS, periodS)].MeanRate.Mean;
        (RateAt(0.002) / RateAt(0.005)).Should().BeApproximately(1, 0.03);
        (RateAt(0.01) / RateAt(0.005)).Should().BeApproximately(1, 0.03);
    }

    [Fact]
    public void The_verdict_has_the_curve_and_the_recommended_scenario_has_its_answer()
    {
        using var scratch = new Scratch();

        string verdict = Tool.Run(
                scratch,
                "tune --csi pilots --duration 2 --power fixed --solver exact --seeds 5 --brief --out t"
            )
            .Succeeded()
            .Output;

        JsonElement summary = scratch.Json("t/summary.json");
        double periodS = summary.GetProperty("recommendation").Number("csiPeriodS");
        Replay.Stored(scratch["t/recommended.json"]).Band.Pilots.Period.TotalSeconds.Should().Be(periodS);
        verdict
            .Should()
            .Match($"Sound the channel every {1000 * periodS} ms*Sounding period*[{1000 * periodS} ms]*best*prediction buys*");
        scratch
            .PageData("t/report.html")
            .GetProperty("sounding")
            .GetProperty("columns")
            .GetArrayLength()
            .Should()
            .BeGreaterThan(4);
    }

    [Fact]
    public void A_period_that_the_user_set_stays_and_prediction_is_measured_there()
    {
        SoundingFindings found = Search($"{Short} Csi:Period=20ms");

        found.Curve.PeriodsS.Should().Equal(0.02);
        PredictionGain.Of(found.Curve, found.WithoutPrediction).AtChosenPeriod.Low.Should().BePositive();
    }

    private static SoundingFindings Search(string settings)
    {
        var setup = new TuningSetup(Replay.Layers(settings));
        var trials = new Trials(setup, new Execution(ThreadCount: 2, CancellationToken.None));
        var seeds = new SeedPlan(firstSeed: 1, setup.Flight.DurationS, mostSeeds: 5);
        return new SoundingSearch(setup, new TuningGoal(), seeds, trials, setup.Scenario.Band.Pilots).Choose();
    }
}
