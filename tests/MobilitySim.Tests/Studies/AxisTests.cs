using System.Text.Json;
using MobilitySim.Optimization;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Scoring;
using MobilitySim.Studies.Sweeps;
using MobilitySim.Tests.Protocol;
using MobilitySim.Tests.Support;

namespace MobilitySim.Tests.Studies;

/// <summary>A sweep's answers along its further axes, and among several controllers.</summary>
public sealed class AxisTests : IDisposable
{
    // One mast and a UAV at its full power, so that the rate falls with the distance.
    private const string Weak =
        "--hex 1 --set Radio:Air:MaxPowerDbm=-50 --set Network:GroundUsersPerStation=0 --solvers a3 --seeds 5";
    private const string Cell =
        "--hex 1 --standard lte --bandwidth 20MHz --set Network:GroundUsersPerStation=0 --solvers a3 --seeds 5";

    private readonly Scratch _scratch = new();

    public AxisTests()
    {
        _scratch.Write("near.csv", "time_s,x_m,y_m,z_m\n0,100,0,100\n4,140,0,100\n");
        _scratch.Write("far.csv", "time_s,x_m,y_m,z_m\n0,600,0,100\n4,640,0,100\n");
        _scratch.Write("low.csv", "time_s,x_m,y_m,z_m\n0,150,0,20\n8,160,0,20\n");
    }

    [Theory]
    [InlineData("raise=150,0,75", "Flight:RaiseM", "0", "How high*The best is raise = 0. Against 75, it has*lowest value tried*")]
    [InlineData(
        "trajectory=far.csv,near.csv",
        "Flight:Files:0",
        "near.csv",
        "Which way*The best is near.csv. Against far.csv, it has*"
    )]
    public void The_value_nearest_to_the_only_mast_wins(string vary, string key, string best, string words)
    {
        string said = Tool.Run(_scratch, $"sweep near.csv {Weak} --vary {vary} --out s").Succeeded().Output;

        JsonElement axis = OnlyAxis();
        (Text(axis, "key"), Text(axis, "best"), axis.GetProperty("isShown").GetBoolean()).Should().Be((key, best, true));
        axis.GetProperty("meetsNeed").ValueKind.Should().Be(JsonValueKind.Null);
        said.Should().Match($"*{words}█*best*");
    }

    [Fact]
    public async Task A_cell_carries_the_drones_whose_traffic_fits_into_its_grant()
    {
        // The grant gives at most 47 Mbit/s, so twelve drones cannot have 5 each, and all twelve fly from 1.1 to 8 s.
        string sweep = $"sweep low.csv {Cell} --traffic 5Mbit/s --spacing 0.1 --vary copies=1,2,12 --out s";

        Outcome outcome = Tool.Run(_scratch, sweep).Succeeded();

        Meeting().Should().Equal("1", "2");
        (Text(OnlyAxis(), "best"), Text(OnlyAxis(), "most")).Should().Be(("1", "2"));
        outcome.Output.Should().Contain("the most that works is copies = 2");
        outcome.Errors.Should().NotContain("--spacing");
        _scratch.Table("s/sweep.csv").Last()["longest_under_need_s"].Number().Should().BeInRange(6.9, 8.2);

        await using Browser page = await Browser.OpenAsync(_scratch["s/report.html"]);
        (await page.Ask<string>("document.querySelector('h1').textContent")).Should().Be("How many drones fit?");
        (await page.Ask<string>("document.querySelector('.chart').id")).Should().Be("axis-1");
        (await page.Ask<bool>("byId('timings').hidden")).Should().BeTrue();
        (await page.Save("axis-1", "csv", _scratch)).Should().Contain("a3,copies,1,Need met (%),100,");
        page.Errors.Should().BeEmpty();

        Tool.Run(_scratch, "report s --need-share 1%").Succeeded();
        Meeting().Should().Equal("1", "2", "12");
    }

    [Fact]
    public void An_answer_holds_the_other_axes_fixed_and_says_where_and_how_many_really_fly()
    {
        string sweep = $"sweep low.csv {Cell} --spacing 20 --vary copies=3,1 --vary traffic=1Mbit/s,60Mbit/s --json";

        JsonElement copies = Tool.Run(_scratch, sweep).Json.GetProperty("axes")[0];

        Text(copies, "text").Should().Match("For traffic = 1Mbit/s: *copies = 3, but at most 1 of those is in the air at once*");
        copies.GetProperty("values").EnumerateArray().Select(value => value.Number("quantity")).Should().Equal(1, 3);
    }

    [Fact]
    public void A_fleets_share_counts_any_gap_and_its_worst_drones_only_that_ones()
    {
        const string Run = "run --standard lte --hex 7 --sectors 3 --solver a3 --need 3Mbit/s --duration 40 --out r --json";

        JsonElement summary = Tool.Run(_scratch, Run).Json;

        IEnumerable<double> shares = _scratch
            .Table("r/timeline.csv")
            .GroupBy(row => row["uav"], (_, rows) => rows.Average(row => row["rate_kbps"].Number() >= 3000 ? 1.0 : 0));
        summary.Number("worstUavNeedMetFraction").Should().BeApproximately(shares.Min(), 1e-9);
        summary.Number("needMetFraction").Should().BeLessThan(shares.Min());
    }

    [Fact]
    public void Two_routes_that_are_the_same_show_no_difference()
    {
        File.Copy(_scratch["near.csv"], _scratch["again.csv"]);

        string said = Tool.Run(_scratch, $"sweep {Weak} --vary trajectory=near.csv,again.csv --out s").Succeeded().Output;

        OnlyAxis().GetProperty("isShown").GetBoolean().Should().BeFalse();
        said.Should().Contain("There is no difference").And.NotContain(" best\n");
    }

    [Theory]
    [InlineData(2)]
    [InlineData(6)]
    public void Among_values_that_differ_only_by_luck_a_winner_is_shown_at_most_once_in_twenty(int valueCount)
    {
        var random = new Random(valueCount);
        double[] Noise() => [.. Enumerable.Range(0, 8).Select(_ => MathNet.Numerics.Distributions.Normal.Sample(random, 5, 1))];

        AxisChoice[] choices =
        [
            .. Enumerable.Range(0, 2000).Select(_ => ChoiceAmong([.. Enumerable.Range(0, valueCount).Select(_ => Noise())])),
        ];

        choices.Count(choice => choice.IsShown).Should().BeLessThan(125, "5 % is 100, with a deviation of 10");
        new AxisWords(choices.First(choice => !choice.IsShown), 0.99).Answer().Should().Contain("not shown to be better");
    }

    [Fact]
    public void A_small_lead_on_every_seed_is_shown_however_much_the_seeds_differ()
    {
        AxisChoice choice = ChoiceAmong([
            [1, 9, 4, 20],
            [1.1, 9.12, 4.09, 20.1],
        ]);

        (choice.Best.Value, choice.IsShown).Should().Be(("1", true));
    }

    [Fact]
    public void The_need_decides_before_the_rate()
    {
        AxisChoice choice = ChoiceAmong(
            [
                [9, 9.1, 9.2],
                [5, 5.1, 5.2],
            ],
            needMet: [0.9, 0.99]
        );

        (choice.Best.Value, choice.IsShown).Should().Be(("1", true));
        choice.Meeting(0.99).Select(point => point.Value).Should().Equal("1");
    }

    [Fact]
    public void Among_values_that_always_meet_the_need_the_rate_decides()
    {
        AxisChoice choice = ChoiceAmong(
            [
                [5, 5.1, 5.2],
                [9, 9.1, 9.3],
            ],
            needMet: [1, 1]
        );

        new AxisWords(choice, 0.99).Answer().Should().Match("Every value meets*The best is raise = 1.*meets the need as often*");
    }

    [Theory]
    [InlineData("", 1)]
    [InlineData("Power:Control=optimize", 3)]
    public void A_rule_is_run_at_several_periods_only_if_it_uses_one(string settings, int runCount)
    {
        Axis[] periods = [new("Optimizer:Period", ["0.5", "1", "5"], "test")];
        var request = new SweepRequest(Replay.Layers(settings), new Axis("Optimizer:Solver", ["a3"], "test"), periods, [], 1);

        SweepPlan plan = SweepGrid.Plan(request, _ => []);

        plan.RunIn(world: 0).Count(cell => plan.Manifest.Cells[cell].Solver == SolverKind.A3).Should().Be(runCount);
    }

    [Fact]
    public void The_rows_that_share_a_run_of_a3_are_those_of_its_own_runs()
    {
        const string Common = "--duration 6 --timing typical --heights optimize";

        Tool.Run(_scratch, $"sweep {Common} --solvers a3 --periods 0.2,5 --seeds 1 --out s").Succeeded();

        double alone = Tool.Run(_scratch, $"run {Common} --solver a3 --period 5 --phase random --json")
            .Json.Number("meanMinUavRate");
        _scratch.Table("s/runs.csv").Select(row => row["mean_min_rate"].Number()).Should().Equal(alone, alone);
    }

    [Fact]
    public void Equal_controllers_get_equal_rows_and_one_that_differs_is_ranked()
    {
        string rule = _scratch.Program("""echo "{\"use\":\"$1\"}" """);
        string[] controllers = [$"first={rule} nearest", $"second={rule} nearest", $"{rule} exact --gain=2", $"{rule} exact"];
        string[] sweep = [.. "sweep --duration 3 --periods 0.1 --solvers own --seeds 5 --out s".Split(' ')];

        Outcome outcome = Tool.Run(_scratch, [.. sweep, .. controllers.SelectMany(command => new[] { "--controller", command })])
            .Succeeded();

        var rows = _scratch.Table("s/runs.csv").ToLookup(row => row["solver"], row => row["mean_min_rate"]);
        rows.Select(named => named.Key).Should().Equal("first", "second", "my rule-1", "my rule-2");
        string best = rows.MaxBy(named => named.Average(rate => rate.Number())).Key;
        rows["second"].Should().Equal(rows["first"]).And.NotEqual(rows["my rule-1"]);
        Text(_scratch.Json("s/summary.json").GetProperty("controllers"), "best").Should().Be(best);
        outcome.Output.Should().Contain("Which controller does best?").And.Contain("There is no difference between");
        outcome.Errors.Should().Contain("is called my rule-2");
        _scratch.ShouldHaveLeftNoProcess();
    }

    [Theory]
    [InlineData("sweep --controller a=true --controller a=false", "--controller: the name 'a' is given twice")]
    [InlineData("sweep --controller exact=true", "--controller: the name 'exact' is a built-in solver*")]
    [InlineData("run --controller a=true --controller b=true", "--controller: is given more than once*")]
    public void Controllers_that_cannot_be_told_apart_are_refused(string command, string message) =>
        Tool.Run(_scratch, command).ShouldBeRefused(message);

    [Fact]
    public void A_comparison_states_the_difference_and_warns_of_other_needs_but_not_of_other_heights()
    {
        const string Run = "run near.csv --hex 1 --set Radio:Air:MaxPowerDbm=-50 --set Network:GroundUsersPerStation=0 --json";
        double low = Tool.Run(_scratch, $"{Run} --need 200 --out low").Json.Number("meanMinUavRate");
        double high = Tool.Run(_scratch, $"{Run} --need 200 --raise 150 --out high").Json.Number("meanMinUavRate");
        Tool.Run(_scratch, $"{Run} --need 300 --out needy").Succeeded();

        Outcome heights = Tool.Run(_scratch, "compare high low").Succeeded();

        heights
            .Output.Should()
            .StartWith("Against high, low meets")
            .And.Contain($"{100 * ((low / high) - 1):0.0} % more mean least rate");
        heights.Errors.Should().BeEmpty();
        Tool.Run(_scratch, "compare low needy").Errors.Should().Contain("their needs, 200 kbit/s and 300 kbit/s");
    }

    public void Dispose() => _scratch.Dispose();

    private static string Text(JsonElement json, string name) => json.GetProperty(name).GetString();

    private static AxisChoice ChoiceAmong(double[][] ratesByValue, double[] needMet = null)
    {
        CellResult Result(double[] rates, int value) =>
            new(
                new SweepCell(SolverKind.A3, TriggerKind.Period, "1s", [$"{value}"], World: 0),
                Array.ConvertAll(rates, rate => new RunSummary
                {
                    MeanMinUavRate = rate,
                    NeedMetFraction = needMet?[value],
                    SimulatedSeconds = 1,
                })
            );

        return new AxisChoice("Flight:RaiseM", ratesByValue.Select(Result), cell => cell.AxisValues[0]);
    }

    private JsonElement OnlyAxis() => _scratch.Json("s/summary.json").GetProperty("axes").EnumerateArray().Single();

    private IEnumerable<string> Meeting() =>
        OnlyAxis().GetProperty("meetsNeed").EnumerateArray().Select(value => value.GetString());
}
