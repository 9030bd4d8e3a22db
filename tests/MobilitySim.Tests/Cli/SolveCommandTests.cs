using System.Text.Json;
using MobilitySim.Tests.Support;

namespace MobilitySim.Tests.Cli;

public sealed class SolveCommandTests : IDisposable
{
    private static readonly JsonElement[] Expected =
    [
        .. File.ReadLines(Places.Vector("expected.jsonl")).Select(line => JsonElement.Parse(line)),
    ];
    private readonly Scratch _scratch = new();

    [Theory]
    [InlineData("exact")]
    [InlineData("exhaustive")]
    public void The_optimum_matches_every_vector(string solver)
    {
        foreach ((JsonElement answer, JsonElement expected) in Solve(solver, "exact"))
        {
            answer.GetProperty("provenOptimal").GetBoolean().Should().BeTrue();
            answer.GetProperty("feasible").GetBoolean().Should().Be(expected.GetProperty("feasible").GetBoolean());
            if (expected.TryGetProperty("minUavSinr", out JsonElement sinr))
            {
                new[] { answer.List("uavSinr").Min(), answer.Number("minUavRate") }.ShouldMatch(
                    [sinr.GetDouble(), Math.Log2(1 + sinr.GetDouble())],
                    1e-9
                );
            }
        }
    }

    [Fact]
    public void Scoring_a_solvers_own_answers_gives_its_SINRs()
    {
        string snapshots = Places.Vector("snapshots.jsonl");
        Outcome solved = Tool.Run(_scratch, ["solve", snapshots, "--power", "optimize", "--heights", "optimize", "--json"]);
        _scratch.Write("answers.jsonl", solved.Output);

        JsonElement[] scored = Tool.Run(_scratch, ["solve", snapshots, "--score", "answers.jsonl", "--json"]).JsonLines;

        scored.Should().HaveSameCount(Expected);
        foreach ((JsonElement score, JsonElement answer) in scored.Zip(solved.JsonLines))
        {
            score.List("uavSinr").ShouldMatch(answer.List("uavSinr"), 1e-8);
            score.List("groundSinr").ShouldMatch(answer.List("groundSinr"), 1e-8);
        }
    }

    [Theory]
    [InlineData(1, "^$")]
    [InlineData(1e-4, "^warning: one.json, line 1: the channels' mean power is 1E-08.*gainsDb")]
    public void A_given_power_meets_the_closed_form_and_channels_with_path_loss_get_a_warning(double amplitude, string warning)
    {
        _scratch.Write(
            "one.json",
            $$"""
            {"noiseDbm":-100,"groundSinrTarget":1,"csi":{"errorVariance":0,"correlation":0},
            "stations":[[0,0,0]],"uavs":[[0,0,100]],
            "air":{"targetReceiveDbm":-120,"maxPowerDbm":23},"ground":{"targetReceiveDbm":-100,"maxPowerDbm":23},"groundUsers":[],
            "channels":[[[[{{amplitude}},0],[0,{{amplitude}}]]]],"gainsDb":[[-90]]}
            """
        );

        Outcome outcome = Tool.Run(_scratch, "solve one.json --association 0 --powers-dbm 10 --json");

        // 20 dB over the noise, on each of two antennas. That is 40 dB over open loop, where a solver's power would be cut.
        outcome.Json.List("uavSinr").ShouldMatch([200 * amplitude * amplitude], 1e-9);
        outcome.Errors.Should().MatchRegex(warning);
    }

    [Fact]
    public void Free_powers_match_every_vector()
    {
        JsonElement[] answers = Tool.Run(
            _scratch,
            ["solve", Places.Vector("snapshots.jsonl"), "--power", "optimize", "--json"]
        ).JsonLines;

        answers.Should().HaveCount(60);
        foreach ((JsonElement answer, string line) in answers.Zip(File.ReadLines(Places.Vector("expected-power.jsonl"))))
        {
            JsonElement expected = JsonElement.Parse(line);
            answer.GetProperty("provenOptimal").GetBoolean().Should().BeTrue();
            answer.GetProperty("feasible").GetBoolean().Should().Be(expected.GetProperty("feasible").GetBoolean());
            answer.List("powersDbm").Should().HaveSameCount(answer.List("uavSinr")).And.OnlyContain(dbm => dbm <= 23 + 1e-9);
            if (expected.TryGetProperty("minUavRate", out JsonElement rate))
            {
                answer.Number("minUavRate").Should().BeApproximately(rate.GetDouble(), 0.001);
            }
        }
    }

    [Fact]
    public void Nearest_matches_every_vector_where_it_fits()
    {
        foreach (
            (JsonElement answer, JsonElement expected) in Solve("nearest", "nearest")
                .Where(pair => pair.Second.ValueKind != JsonValueKind.Null)
        )
        {
            foreach (string key in new[] { "association", "uavSinr", "groundSinr" })
            {
                answer.List(key).ShouldMatch(expected.List(key), 1e-9);
            }
        }
    }

    [Fact]
    public void A_bad_line_gives_no_answers_at_all()
    {
        _scratch.Write("p.jsonl", File.ReadLines(Places.Vector("snapshots.jsonl")).First() + "\n{\"noiseDbm\":\n");

        Tool.Run(_scratch, "solve p.jsonl --json").ShouldBeRefused("p.jsonl, line 3*not valid JSON*");
    }

    [Fact]
    public void A_folder_is_refused_with_the_name_of_the_file_to_give() =>
        Tool.Run(_scratch, "solve .").ShouldBeRefused("*is a folder*snapshot.json*");

    public void Dispose() => _scratch.Dispose();

    private IEnumerable<(JsonElement First, JsonElement Second)> Solve(string solver, string key)
    {
        JsonElement[] answers = Tool.Run(
            _scratch,
            ["solve", Places.Vector("snapshots.jsonl"), "--solver", solver, "--json"]
        ).JsonLines;
        answers.Should().HaveCount(60);
        return answers.Zip(Expected.Select(expected => expected.GetProperty(key)));
    }
}
