using System.Text;
using System.Text.Json;
using MobilitySim.Input;
using MobilitySim.Optimization;
using MobilitySim.Radio;
using MobilitySim.Radio.Kernel;
using MobilitySim.Scenarios;
using MobilitySim.Scenarios.Snapshots;
using MobilitySim.Simulation.Scoring;
using MobilitySim.Tests.Support;

namespace MobilitySim.Tests.Protocol;

public class ConversationTests
{
    private const string Short = "Simulation:Duration=6";

    [Theory]
    [InlineData("Optimizer:Period=0.25 Simulation:Timing=typical")]
    [InlineData("Csi:Period=0.3 Beams:Period=0.2 Optimizer:Phase=random")]
    [InlineData("Power:Control=balance")]
    [InlineData("Power:Control=optimize Power:Period=0.5 Power:Draws=4")]
    [InlineData("Trigger:Kind=rate")]
    [InlineData("Simulation:Scoring=instant")]
    [InlineData("Radio:Standard=lte Network:Antennas=4")]
    public void The_strongest_station_is_nearest_whatever_else_runs(string settings)
    {
        string flown = $"{Short} Flight:SpeedFactor=8 {settings}";
        List<TickResult> nearest = Replay.Run($"{flown} Optimizer:Solver=nearest");

        Rows(new ScriptedPeer(ScriptedPeer.Strongest).Run(flown)).Should().Equal(Rows(nearest));
        nearest.Sum(result => result.Handovers).Should().BePositive();
    }

    [Theory]
    [InlineData("exact", "Heights:Control=optimize Predictive:Draws=4")]
    [InlineData("exact", "Heights:Control=optimize Heights:Period=4 Predictive:Draws=4 Flight:SpeedFactor=8")]
    [InlineData("predictive", "Power:Control=optimize Power:Draws=4 Simulation:Timing=typical")]
    public void Using_a_solver_at_every_update_is_that_solver(string solver, string settings) =>
        Rows(new ScriptedPeer(_ => $$"""{"use":"{{solver}}"}""").Run($"{Short} {settings}"))
            .Should()
            .Equal(Rows(Replay.Run($"{Short} {settings} Optimizer:Solver={solver}")));

    [Fact]
    public void Holding_between_uses_is_a_longer_period()
    {
        var peer = new ScriptedPeer(decide => decide.Number("timeS") % 2 == 0 ? """{"use":"predictive","holdS":2}""" : "{}");

        List<TickResult> results = peer.Run($"{Short} Optimizer:Period=0.5");

        results.UpdateTimesS().Should().Equal(0, 2, 4);
        Rows(results).Should().Equal(Rows(Replay.Run($"{Short} Optimizer:Solver=predictive")));
    }

    [Fact]
    public void Since_covers_each_row_once_and_hides_the_harm()
    {
        var peer = new ScriptedPeer(ScriptedPeer.Strongest);
        List<TickResult> results = peer.Run($"{Short} Optimizer:Period=0.75 Optimizer:Phase=random");
        double[] timesS = [.. peer.Decides.Select(decide => decide.Number("timeS")), 6];

        peer.Decides[0].GetProperty("since").ValueKind.Should().Be(JsonValueKind.Null);
        foreach ((int index, JsonElement since) in peer.Heard[2..].Select(message => message.GetProperty("since")).Index())
        {
            List<TickResult> rows = results.FindAll(row =>
                row.ScoredAt.TotalSeconds >= timesS[index] && row.ScoredAt.TotalSeconds < timesS[index + 1]
            );
            since.Number("seconds").Should().BeApproximately(timesS[index + 1] - timesS[index], 1e-9);
            since.Number("meanMinRate").Should().BeApproximately(rows.MeanMinRate(), 1e-12);
            since.Number("groundMiss").Should().BeApproximately(rows.Average(row => row.Ground.Tally.MissShare.Value), 1e-12);
            since.TryGetProperty("groundHarm", out _).Should().BeFalse();
        }

        peer.Heard[^1].GetProperty("summary").Number("meanMinUavRate").Should().BeApproximately(results.MeanMinRate(), 1e-9);
    }

    [Fact]
    public void Scores_are_those_of_the_snapshot_and_the_measured_SINRs_those_of_the_links_in_force()
    {
        const string Candidate = """{"stations":[0,1,2,2],"levelsDb":[0,-3,2,1]}""";
        var peer = new ScriptedPeer(message =>
            message.TryGetProperty("scores", out _) ? Candidate : $$"""{"evaluate":[{{Candidate}}]}"""
        )
        {
            Hello = """{"channels":true}""",
        };

        peer.Run("Simulation:Duration=3");

        (JsonElement decide, JsonElement score) = (peer.Heard[3], peer.Heard[4].GetProperty("scores")[0]);
        InputFile file = InputFile.Of("snapshot", Encoding.UTF8.GetBytes(decide.GetProperty("snapshot").GetRawText()));
        Problem problem = SnapshotReader.Read(file)[0].Snapshot.ToProblem();
        double[] levels = [.. new[] { 0.0, -3, 2, 1 }.Select(Decibels.ToLinear)];
        Solution expected = Promises.UnderMmse(problem, [0, 1, 2, 2], new VectorKernel(), levels);
        score.List("uavSinrDb").Select(Decibels.ToLinear).ToArray().ShouldMatch(expected.UavSinr, 1e-9);
        score.List("groundSinrDb").Select(Decibels.ToLinear).ToArray().ShouldMatch(expected.GroundSinr, 1e-9);
        double[] Each(string field) => [.. decide.GetProperty("uavs").EnumerateArray().Select(uav => uav.Number(field))];
        Each("sinrDb").Select(Decibels.ToLinear).ToArray().ShouldMatch(expected.UavSinr, 1e-3);
        Each("levelDb").Select(Decibels.ToLinear).ToArray().ShouldMatch(levels, 1e-12);
        Each("station").Should().Equal(0, 1, 2, 2);
    }

    [Fact]
    public void A_null_holds_one_UAV_and_plan_frees_its_height()
    {
        string[] answers =
        [
            """{"stations":[0,0,1,1],"levelsDb":[-1,-2,-3,-4],"heightsM":[104,114,null,null]}""",
            """{"stations":[2,null,null,0],"levelsDb":[null,5,null,null],"heightsM":[null,"plan",null,null]}""",
            """{"stations":null}""",
        ];
        var peer = new ScriptedPeer(decide => answers[(int)decide.Number("timeS") / 2]);

        List<TickResult> results = peer.Run(Short);

        results.UpdateTimesS().Should().Equal(0, 2);
        results[^1].Uavs.Select(uav => (uav.Station, uav.Position.Z)).Should().Equal((2, 104), (0, 110), (1, 120), (0, 130));
        peer.Decides[2]
            .GetProperty("uavs")
            .EnumerateArray()
            .Select(uav => Math.Round(uav.Number("levelDb"), 9))
            .Should()
            .Equal(-1, 5, -3, -4);
    }

    [Theory]
    [InlineData("balance")]
    [InlineData("optimize")]
    public void Levels_that_are_given_are_obeyed_under_any_power(string power)
    {
        List<TickResult> Under(string mode) =>
            new ScriptedPeer(_ => """{"levelsDb":[0,-3,2,1]}""").Run($"{Short} Power:Control={mode}");

        Rows(Under(power)).Should().Equal(Rows(Under("fixed")));
    }

    [Fact]
    public void One_UAV_may_be_answered_as_MATLAB_writes_a_list_of_one()
    {
        Scenario alone = Replay.Scenario("", Replay.Hover(0, 0, toS: 1));

        new ScriptedPeer(_ => """{"stations":2.0,"levelsDb":-3}""").Run(alone)[^1].Uavs[0].Station.Should().Be(2);
    }

    [Fact]
    public void An_unknown_field_is_named_once()
    {
        List<string> warnings = [];

        new ScriptedPeer(_ => """{"station":[0,0,0,0]}""", warnings).Run(Short).UpdateTimesS().Should().BeEmpty();

        warnings.Should().ContainSingle().Which.Should().Match("*'station' is unknown*did it mean 'stations'?");
    }

    [Theory]
    [InlineData("loading model", "*is not a JSON object*standard error")]
    [InlineData("""{"stations":[0,1""", "*not valid JSON*")]
    [InlineData("""{"levelsDb":[NaN,0,0,0]}""", "*not valid JSON*")]
    [InlineData("""{"use":"\ud800"}""", "*not valid JSON*")]
    [InlineData("""{"use":"exact","use":"nearest"}""", "*not valid JSON*")]
    [InlineData("""{"stations":[0,1]}""", "*stations: has 2 entries, but needs 4*")]
    [InlineData("""{"stations":[0,1,2,3]}""", "*stations[3]: there is no station 3; they count from 0 to 2")]
    [InlineData("""{"stations":[0,1,2,0.5]}""", "*0.5 is not a whole number")]
    [InlineData("""{"stations":[0,0,0,1]}""", "*overfills station 0 with 3 UAVs; its capacity is 2")]
    [InlineData("""{"stations":[1,1,null,null]}""", "*overfills station 1 with 3 UAVs*")]
    [InlineData("""{"levelsDb":[1e999,0,0,0]}""", "*levelsDb[0]: 1e999 is out of range*")]
    [InlineData("""{"heightsM":[50,100,100,100]}""", "*heightsM[0]: 50 is out of range (100 to 300)")]
    [InlineData("""{"use":"best"}""", "*use: 'best' is not one of exact*")]
    [InlineData("""{"use":"a3"}""", "*a3 hands over by its own rule*")]
    [InlineData("""{"use":"exact","levelsDb":[0,0,0,0]}""", "*cannot have lists of its own")]
    [InlineData("""{"evaluate":[{"stations":[0]}]}""", "*evaluate[0].stations: has 1 entry*")]
    [InlineData("""{"evaluate":[[0,0,1,2]]}""", "*evaluate[0]: is not an object*")]
    [InlineData("""{"evaluate":[],"use":"exact"}""", "*cannot decide too")]
    public void A_bad_answer_is_refused_with_the_time_the_line_and_the_cause(string answer, string cause)
    {
        var peer = new ScriptedPeer(decide => decide.Number("timeS") == 0 ? """{"stations":[0,0,1,2]}""" : answer);

        FluentActions
            .Invoking(() => peer.Run($"{Short} Network:Antennas=6"))
            .Should()
            .Throw<BadInputException>()
            .WithMessage($"the controller, at 2 s of seed 1, answered '{answer[..10]}{cause}");
    }

    [Theory]
    [InlineData("""{"name":"Exact"}""", "", "*'Exact' is a built-in solver*")]
    [InlineData("""{"name":"a,b"}""", "", "*without a comma")]
    [InlineData("""{"name":5}""", "", "*must be text*")]
    [InlineData("""{"channels":1}""", "", "*must be true or false")]
    [InlineData("""{"channels":true}""", "Radio:Standard=lte", "*none under --standard*")]
    [InlineData("""{"channels":true}""", "Csi:Source=pilots", "*none under --csi pilots*evaluate*")]
    public void A_bad_answer_to_start_is_refused(string hello, string settings, string cause) =>
        new ScriptedPeer(_ => "{}") { Hello = hello }
            .Invoking(peer => peer.Run(settings))
            .Should()
            .Throw<BadInputException>()
            .WithMessage($"the controller, at the start of seed 1{cause}");

    private static IEnumerable<(int Station, double PowerMw, double Rate, double HeightM)> Rows(List<TickResult> results) =>
        results
            .SelectMany(result => result.Uavs)
            .Select(uav => (uav.Station, uav.TransmitPowerMw, uav.RateBpsHz, uav.Position.Z));
}
