using System.Text.Json;
using MobilitySim.Scenarios;
using MobilitySim.Simulation.Scoring;
using MobilitySim.Tests.Support;

namespace MobilitySim.Tests.Release;

/// <summary>A stored tuning keeps its answer, whatever a new one would choose.</summary>
public sealed class StoredTuningTests : IDisposable
{
    private const double RateTolerance = 0.001;
    private readonly Scratch _scratch = new();

    public static TheoryData<string> Tunings => [.. Released.FixturesWith("tune.json")];

    [Theory]
    [MemberData(nameof(Tunings))]
    public void A_stored_tuning_gives_a_report_with_its_answer_and_all_its_figures(string fixture)
    {
        _scratch.CopyFixture(fixture, "stored");
        JsonElement stored = _scratch.Json("stored/summary.json");

        Tool.Run(_scratch, "report stored").Succeeded();

        JsonElement shown = _scratch.PageData("stored/report.html").GetProperty("summary");
        shown.ShouldHaveTheFiguresOf(stored);
        Advice(shown, "solver").Should().Be(Advice(stored, "solver"));
        Advice(shown, "power").Should().Be(Advice(stored, "power"));
        _scratch.Json("stored/summary.json").ShouldHaveTheFiguresOf(stored);
    }

    [Theory]
    [MemberData(nameof(Tunings))]
    public void The_recommended_scenario_gives_the_expected_figures_on_the_fresh_seeds(string fixture)
    {
        _scratch.CopyFixture(fixture, "stored");
        JsonElement stored = _scratch.Json("stored/summary.json");
        double Expected(string figure) => stored.GetProperty("expected").GetProperty(figure).Number("mean");

        Scenario recommended = Replay.Stored(_scratch["stored/recommended.json"]);

        RunSummary[] runs = [.. FreshSeeds(stored).Select(seed => recommended.WithSeed(seed).Summary())];

        double handoversPerMin = runs.Average(run => 60 * run.Handovers / run.SimulatedSeconds);
        runs.Average(run => run.MeanMinUavRate).Should().BeApproximately(Expected("meanMinUavRate"), RateTolerance);
        runs.Average(run => run.P05MinUavRate).Should().BeApproximately(Expected("p05MinUavRate"), RateTolerance);
        runs.Average(run => run.MeanTxPowerDbm).Should().BeApproximately(Expected("txPowerDbm"), 0.01);
        runs.Average(run => run.OutageFraction).Should().BeApproximately(Expected("outageFraction"), 1e-9);
        runs.Average(run => run.GroundHarm).Should().BeApproximately(Expected("groundHarm"), 1e-9);
        handoversPerMin.Should().BeApproximately(Expected("handoversPerMin"), 1e-9);
    }

    public void Dispose() => _scratch.Dispose();

    private static string Advice(JsonElement summary, string field) =>
        summary.GetProperty("recommendation").GetProperty(field).GetString();

    private static IEnumerable<int> FreshSeeds(JsonElement summary)
    {
        JsonElement fresh = summary.GetProperty("seeds").GetProperty("fresh");
        return Enumerable.Range(fresh.GetProperty("first").GetInt32(), fresh.GetProperty("count").GetInt32());
    }
}
