using System.Reactive.Linq;
using MobilitySim.Tests.Support;

namespace MobilitySim.Tests.Release;

public sealed class WithScenarioTests : IDisposable
{
    private readonly Scratch _scratch = new();

    [Fact]
    public async Task A_file_overrides_what_came_before_it_and_keeps_the_rest()
    {
        var simulator = new Simulator().With("Simulation:Duration", "2s").With("Optimizer:Period", "1s");

        double[] updates = await UpdateTimes(simulator.WithScenario(PeriodFile("0.5s")));

        updates.Should().Equal(0, 0.5, 1, 1.5);
    }

    [Fact]
    public async Task Later_settings_and_files_override_a_file_and_leave_the_earlier_simulator_alone()
    {
        var simulator = new Simulator().With("Simulation:Duration", "2s").WithScenario(PeriodFile("0.5s"));

        double[] afterSetting = await UpdateTimes(simulator.With("Optimizer:Period", "1s"));
        double[] afterFile = await UpdateTimes(simulator.WithScenario(PeriodFile("0.8s")));
        double[] untouched = await UpdateTimes(simulator);

        afterSetting.Should().Equal(0, 1);
        afterFile.Should().Equal(0, 0.8, 1.6);
        untouched.Should().Equal(0, 0.5, 1, 1.5);
    }

    [Fact]
    public async Task Paths_in_a_file_are_relative_to_it()
    {
        _scratch.Write("flights/one.csv", "time_s,x_m,y_m,z_m\n0,12,34,156\n1,22,34,156\n");
        string scenario = _scratch.Write("study/scenario.json", """{ "Flight": { "Files": ["../flights/one.csv"] } }""");

        RateSample first = await new Simulator().WithScenario(scenario).Rates().FirstAsync();

        first.Uavs.Select(uav => uav.Position).Should().Equal(new UavPosition(12, 34, 156));
    }

    [Theory]
    [InlineData("22d8684/slow-sounding")]
    [InlineData("bbb7cc3/power-loop")]
    [InlineData("9b71431/lte-powers")]
    [InlineData("9b71431/own-controller")]
    public async Task A_released_scenario_gives_its_stored_rates(string fixture)
    {
        _scratch.CopyFixture(fixture, "stored");
        IEnumerable<double> stored = _scratch.Table("stored/network.csv").Select(row => row["min_uav_rate_bps_hz"].Number());

        RateSample[] samples = await new Simulator().WithScenario(_scratch["stored/scenario.json"]).Rates().ToArray();

        samples.Select(sample => sample.MinRateBpsHz.Value).ShouldBeCloseTo(stored, tolerance: 0.001);
    }

    [Theory]
    [InlineData("""{ "Optimizer": """, "*bad.json*")]
    [InlineData("""{ "Optimizer": { "Perod": "1s" } }""", "*bad.json*Perod*")]
    [InlineData("""{ "Optimizer": { "Period": "soon" } }""", "*bad.json*soon*")]
    [InlineData("""{ "formatVersion": 99 }""", "*bad.json*99*")]
    public void A_bad_file_is_an_ArgumentException_that_names_it(string text, string message)
    {
        string path = _scratch.Write("bad.json", text);

        new Simulator()
            .Invoking(simulator => simulator.WithScenario(path))
            .Should()
            .Throw<ArgumentException>()
            .WithMessage(message);
    }

    [Fact]
    public void A_missing_file_is_an_ArgumentException_that_names_it() =>
        new Simulator()
            .Invoking(simulator => simulator.WithScenario(_scratch["absent.json"]))
            .Should()
            .Throw<ArgumentException>()
            .WithMessage("*absent.json*");

    public void Dispose() => _scratch.Dispose();

    private static async Task<double[]> UpdateTimes(Simulator simulator) =>
        await simulator.Rates().Where(sample => sample.Updated).Select(sample => sample.Time.TotalSeconds).ToArray();

    private string PeriodFile(string period) =>
        _scratch.Write($"every-{period}.json", $$"""{ "Optimizer": { "Period": "{{period}}" } }""");
}
