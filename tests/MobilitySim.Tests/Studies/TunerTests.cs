using MobilitySim.Studies.Sweeps;
using MobilitySim.Studies.Tuning;
using MobilitySim.Tests.Support;

namespace MobilitySim.Tests.Studies;

public sealed class TunerTests : IDisposable
{
    private static readonly double[] LadderS = [0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 50, double.PositiveInfinity];

    private readonly Scratch _scratch = new();

    [Fact]
    public void A_hovering_UAV_needs_rare_updates_or_one()
    {
        TuningSummary summary = Tune($"Flight:Files:0={Flight("0,40,60,110", "60,40,60,110")}", mostSeeds: 8);

        (summary.Recommendation.PeriodS ?? double.PositiveInfinity).Should().BeGreaterThanOrEqualTo(20);
        summary.Recommendation.PeriodIsShown.Should().BeTrue();
    }

    [Fact]
    public void The_crowded_flight_needs_seconds_and_fewer_when_it_is_faster_whatever_the_tick()
    {
        const string Crowded = "Flight:Files:0=builtin:crowded";

        TuningSummary usual = Tune(Crowded, mostSeeds: 16);
        TuningSummary fast = Tune($"{Crowded} Flight:SpeedFactor=3", mostSeeds: 16);
        TuningSummary fine = Tune($"{Crowded} Flight:SpeedFactor=3 Simulation:Tick=50ms", mostSeeds: 16);

        usual.Recommendation.PeriodS.Should().BeInRange(1, 10);
        usual.AgainstTunedNearest.Standing.Should().Be(Standing.Better);
        usual.Weakest.Limit.Should().Be(StretchLimit.OtherUavs);
        fast.Recommendation.PeriodS.Should().BeLessThan(usual.Recommendation.PeriodS.Value);
        Math.Abs(Rung(fine) - Rung(fast)).Should().BeLessThanOrEqualTo(1);
        (fine.BeamPeriodS + 0.001).Should().BeInRange(fast.BeamPeriodS / 2.5, (fast.BeamPeriodS * 2.5) + 0.002);
    }

    [Fact]
    public void Where_optimising_does_not_pay_the_simple_rule_is_recommended_with_a_power_that_keeps_to_the_budget()
    {
        TuningSummary summary = Tune("Power:Control=fixed Simulation:Duration=20 Power:GroundBudget=1%", mostSeeds: 16);

        summary.Recommendation.Should().Match<TuningAdvice>(advice => advice.Solver == "nearest" && advice.PowerOffsetDb > 0);
        summary.Recommendation.GroundHarm.Should().BeInRange(0.004, 0.02);
        summary.Text[0].Should().StartWith("Optimising does not pay here");
    }

    [Theory]
    [InlineData(40, "", "Uma", "*uma*100 % of the flight is under 100 m*")]
    [InlineData(120, "", "PowerLaw", "*power law*")]
    [InlineData(40, " Radio:Propagation=rma", "Rma", "*made up*")]
    public void The_propagation_suits_the_heights_unless_the_user_named_one(int heightM, string named, string model, string said)
    {
        var setup = new TuningSetup(Replay.Layers($"Flight:Files:0={Flight($"0,0,0,{heightM}", $"9,90,0,{heightM}")}{named}"));

        $"{setup.Scenario.Settings.Radio.Propagation}".Should().Be(model);
        setup.Assumptions[0].Should().Match(said);
    }

    public void Dispose() => _scratch.Dispose();

    private static int Rung(TuningSummary summary) =>
        Array.IndexOf(LadderS, summary.Recommendation.PeriodS ?? double.PositiveInfinity);

    private static TuningSummary Tune(string settings, int mostSeeds) =>
        new Tuner(new TuningSetup(Replay.Layers(settings)), new TuningGoal(MostSeeds: mostSeeds))
            .Run(new Execution(Environment.ProcessorCount, CancellationToken.None))
            .Summary;

    private string Flight(params string[] rows)
    {
        string path = Path.Combine(_scratch.Folder, "flight.csv");
        File.WriteAllLines(path, ["time_s,x_m,y_m,z_m", .. rows]);
        return path;
    }
}
