using System.Text.Json;
using MobilitySim.Tests.Support;

namespace MobilitySim.Tests.Cli;

public sealed class SweepCommandTests : IDisposable
{
    private readonly Scratch _scratch = new();

    /// <summary>A sweep's table without the measured solver times.</summary>
    internal static IEnumerable<string> Figures(string folder) =>
        File.ReadLines(Path.Combine(folder, "sweep.csv")).Select(line => line[..line.LastIndexOf(',')]);

    [Fact]
    public void A_cell_is_the_mean_of_the_matching_runs()
    {
        const string Common = "--duration 8 --interruption 50ms --latency 0.2";
        Tool.Run(
                _scratch,
                $"sweep {Common} --periods 0.5,3 --solvers a3,predictive --vary Csi:ErrorVariance=0,0.1 --vary heights=fixed,optimize --seeds 2 --seed 7 --out s"
            )
            .Succeeded();

        foreach (string heights in new[] { "fixed", "optimize" })
        {
            JsonElement[] runs =
            [
                .. new[] { 7, 8 }.Select(seed =>
                    Tool.Run(
                        _scratch,
                        $"run {Common} --period 3 --phase random --solver predictive --heights {heights} --set "
                            + $"Csi:ErrorVariance=0.1 --seed {seed} --json"
                    ).Json
                ),
            ];
            var cell = _scratch
                .Table("s/sweep.csv")
                .Single(row =>
                    (row["solver"], row["period_s"], row["Csi:ErrorVariance"], row["Heights:Control"])
                    == ("predictive", "3", "0.1", heights)
                );

            new[] { "mean_min_rate", "p05_min_rate", "ground_violation", "updates_per_s", "handovers_per_min" }
                .Select(column => cell[column].Number())
                .ShouldMatch(
                    new[]
                    {
                        ("meanMinUavRate", 1),
                        ("p05MinUavRate", 1),
                        ("groundViolationFraction", 1),
                        ("updates", 1 / 8.0),
                        ("handovers", 60 / 8.0),
                    }.Select(field => field.Item2 * runs.Average(run => run.Number(field.Item1))),
                    1e-6
                );
        }
    }

    [Fact]
    public void A3_has_a_period_where_it_plans_powers()
    {
        const string Sweep = "sweep --solvers a3 --periods 0.5,2 --duration 3 --seeds 5";

        string planned = Tool.Run(_scratch, $"{Sweep} --power optimize").Succeeded().Output;
        string openLoop = Tool.Run(_scratch, Sweep).Succeeded().Output;

        planned.Should().ContainAll("a3         0.5s", "a3         2s", "a3: ").And.NotContain("own rule");
        openLoop.Should().Contain("own rule", Exactly.Once()).And.NotContain("a3: ");
    }

    [Fact]
    public void Chosen_powers_are_also_held_against_the_feedback_rules_which_add_no_rows()
    {
        const string Sweep = "sweep --duration 4 --seeds 5 --solvers nearest --periods 2";
        string said = Tool.Run(_scratch, $"{Sweep} --power optimize --power-period 20ms --power-latency 4ms --out loop")
            .Succeeded()
            .Output;
        Tool.Run(_scratch, $"{Sweep} --out fixed")
            .Succeeded()
            .Output.Should()
            .Contain("Unlike tune, this sweep assumes ideal timing and fixed power.");

        var rivals = _scratch.Table("loop/tuned-feedback.csv");
        var guard = rivals.Single(row => (row["guard_margin_db"], row["seed"]) == ("3", "2"));
        const string Run = "run --duration 4 --seed 2 --solver nearest --period 0.5 --phase random --json";
        Tool.Run(_scratch, $"{Run} --power guard --power-period 20ms --power-latency 4ms --set Power:GuardMarginDb=3")
            .Json.Number("meanMinUavRate")
            .Should()
            .BeApproximately(guard["mean_min_rate"].Number(), 1e-6);
        rivals.Select(row => row["power"]).Distinct().Should().Equal("balance", "guard");
        var cell = _scratch.Table("loop/sweep.csv").Single();
        cell["gain_over_tuned_feedback"].Number().Should().BeLessThan(cell["gain_over_tuned_nearest"].Number());
        said.Should().Contain(cell["feedback_rule"]);
        _scratch.Table("loop/runs.csv").Should().HaveCount(5);
        File.Exists(_scratch["fixed/tuned-feedback.csv"]).Should().BeFalse();
    }

    [Fact]
    public void A_killed_sweep_resumes_to_the_figures_of_an_unbroken_one_on_other_threads()
    {
        const string Sweep = "sweep --periods 0.1,1 --seeds 40 --duration 30";
        using (var tool = new Tool(_scratch, $"{Sweep} --out killed --threads 1".Split(' ')))
        {
            tool.WaitUntil(() => File.Exists(_scratch["killed/pieces/seed-2-world-0.json"]));
        }

        File.WriteAllText(_scratch["killed/pieces/seed-1-world-0.json"], "{\"finger");
        Outcome resumed = Tool.Run(_scratch, $"{Sweep} --out killed --threads 3").Succeeded();
        Tool.Run(_scratch, $"{Sweep} --out whole --threads 1").Succeeded();

        resumed.Errors.Should().ContainAll("Resuming", "seed-1-world-0.json: is damaged");
        Figures(_scratch["killed"]).Should().HaveCount(5).And.Equal(Figures(_scratch["whole"]));
    }

    [Fact]
    public void Seeds_can_be_added_but_nothing_from_other_settings_inputs_or_versions()
    {
        const string Sweep = "sweep --trajectory f.csv --periods 1 --out s";
        _scratch.Write("f.csv", "time_s,x_m,y_m,z_m\n0,0,0,100\n3,9,0,100\n");
        Tool.Run(_scratch, $"{Sweep} --seeds 1").Succeeded().Output.Should().Contain("too few seeds");
        Tool.Run(_scratch, $"{Sweep} --seeds 2").Succeeded().Errors.Should().Contain("1 of 2 pieces");

        Tool.Run(_scratch, $"{Sweep} --seeds 2 --latency 1")
            .ShouldBeRefused("s: holds a sweep with other settings or inputs*--force");
        _scratch.Write(
            "s/sweep.json",
            File.ReadAllText(_scratch["s/sweep.json"]).Replace("\"program\": \"", "\"program\": \"old")
        );
        Tool.Run(_scratch, $"{Sweep} --seeds 2").ShouldBeRefused("*another program version*");
        _scratch.Write("f.csv", "time_s,x_m,y_m,z_m\n0,0,0,100\n3,8,0,100\n");
        Tool.Run(_scratch, $"{Sweep} --seeds 2").ShouldBeRefused("*other settings or inputs*");
        Tool.Run(_scratch, $"{Sweep} --seeds 2 --force").Succeeded().Errors.Should().NotContain("Resuming");
    }

    [Theory]
    [InlineData("--periods ,", "sweep: the grid is 0 periods × 2 solvers × 24 seeds = 0 runs; it must not be empty")]
    [InlineData("--seeds 0", "*0 seeds = 0 runs*")]
    [InlineData("--seeds 900000000", "*14,400,000,000 runs; the limits are*")]
    [InlineData("--periods 2,2000ms", "*lists exact at 2s twice")]
    [InlineData(
        "--periods 1,10ms --set Simulation:Scoring=instant",
        "--periods: Optimizer:Period: 0.01s is shorter than the tick*"
    )]
    [InlineData("--vary antennas=8,5", "--vary: Network:Antennas: 4 UAVs*")]
    [InlineData("--max-loss 5", "*--max-loss: '5' is not a number from 0 to 1, or a percentage*")]
    public void A_bad_grid_is_refused_before_anything_is_written(string flags, string expected)
    {
        Tool.Run(_scratch, $"sweep {flags}").ShouldBeRefused(expected);

        Directory.GetFileSystemEntries(_scratch.Folder).Should().BeEmpty();
    }

    [Fact]
    public void Predictive_at_ten_seconds_reaches_exact_at_two_with_no_more_ground_violation()
    {
        Tool.Run(_scratch, "sweep --solvers exact --periods 2 --out exact").Succeeded();
        Tool.Run(_scratch, "sweep --solvers predictive --periods 10 --out predictive").Succeeded();
        var (exact, predictive) = (_scratch.Table("exact/sweep.csv").Single(), _scratch.Table("predictive/sweep.csv").Single());

        predictive["seeds"].Should().Be("24");
        predictive["mean_min_rate"].Number().Should().BeGreaterThan(exact["mean_min_rate"].Number());
        predictive["ground_violation"].Number().Should().BeLessThan(exact["ground_violation"].Number());
    }

    [Fact]
    public async Task The_report_draws_the_curves_the_triggers_and_the_Pareto_front()
    {
        Tool.Run(
                _scratch,
                "sweep --duration 6 --seeds 5 --periods 0.1,1,never --distances 20 --rate-falls 30% --vary latency=0,0.5 --out s"
            )
            .Succeeded();
        var rows = _scratch.Table("s/sweep.csv").FindAll(row => row["Optimizer:Latency"] == "0.5");

        await using Browser browser = await Browser.OpenAsync(_scratch["s/report.html"]);
        await browser.Page.SelectAsync("#variant", "Optimizer:Latency = 0.5");

        (await browser.Ask<string[]>("byId('costs').data.map(trace => trace.name)"))
            .Should()
            .Contain(["Pareto front", "exact, by distance", "exact, by rate"]);
        (await browser.Ask<double[]>("byId('costs').data[0].y"))
            .Should()
            .BeInAscendingOrder()
            .And.HaveCount(rows.Count(row => row["pareto"] == "1"))
            .And.Contain(rate => Math.Abs(rate - rows.Max(row => row["mean_min_rate"].Number())) < 1e-6);
        (await browser.Ask<string>("byId('answers').textContent")).Should().StartWith("exact, Optimizer:Latency = 0.5: ");
        browser.Errors.Should().BeEmpty();
    }

    public void Dispose() => _scratch.Dispose();
}
