using System.Text.Json;
using MobilitySim.Tests.Support;

namespace MobilitySim.Tests.Protocol;

public sealed class ControllerCommandTests : IDisposable
{
    private const string UseExact = """echo '{"use":"exact"}'""";

    private readonly Scratch _scratch = new();

    [Fact]
    public void A_sweep_names_it_beside_the_baselines_and_resumes_only_while_its_file_is_the_same()
    {
        const string Sweep = "sweep --periods 1,2 --solvers exact --seeds 2 --duration 3 --power balance --threads 2 --out s";

        Run(Sweep, _scratch.Program(UseExact)).Succeeded();

        ILookup<string, string> rates = _scratch.Table("s/runs.csv").ToLookup(row => row["solver"], row => row["mean_min_rate"]);
        rates["my rule"].Should().HaveCount(4).And.Equal(rates["exact"]);
        File.Exists(_scratch["s/tuned-feedback.csv"]).Should().BeTrue();
        _scratch.StartCount().Should().BeInRange(1, 2);
        _scratch.ShouldHaveLeftNoProcess();
        Run(Sweep, _scratch.Program(UseExact)).Succeeded().Errors.Should().Contain("Resuming");
        Run(Sweep, _scratch.Program("echo {}"))
            .ShouldBeRefused("s: holds a sweep with other*--controller or files that it names*");
    }

    [Fact]
    public void A_tuning_finds_its_period_and_no_file_keeps_the_command()
    {
        string command = _scratch.Program("""echo '{"use":"predictive"}'""");

        string printed = Run("tune --seeds 5 --duration 1 --max-loss 0 --set Power:Draws=8 --out t", command).Succeeded().Output;

        _scratch.Json("t/summary.json").GetProperty("optimiser").GetProperty("solver").GetString().Should().Be("my rule");
        printed.Should().Contain("my rule");
        Directory
            .GetFiles(_scratch["t"], "*", SearchOption.AllDirectories)
            .Should()
            .NotContain(file => File.ReadAllText(file).Contains("my rule.sh"));
    }

    [Fact]
    public void No_setting_starts_a_program()
    {
        string command = _scratch.Program(UseExact);
        _scratch.Write("appsettings.json", JsonSerializer.Serialize(new { Optimizer = new { Controller = command } }));

        Tool.Run(_scratch, "run").ShouldBeRefused("appsettings.json, line 1: Optimizer:Controller: *--controller COMMAND*");
        Tool.Run(_scratch, "live --port 0 --no-browser", new() { ["MOBILITYSIM_Optimizer__Controller"] = command })
            .ShouldBeRefused("environment variable*--controller COMMAND*");
        File.Exists(_scratch["started"]).Should().BeFalse();
    }

    [Fact]
    public void A_fault_is_exit_2_and_the_ticks_before_it_stand()
    {
        string command = _scratch.Program("""case $line in *'"timeS":4,'*) echo oops ;; *) echo {} ;; esac""");

        Run("run --out r", command).ShouldBeRefused("the controller, at 4 s of seed 1, answered 'oops': *");

        _scratch.Table("r/network.csv").Should().HaveCount(40);
        _scratch.Json("r/summary.json").GetProperty("complete").GetBoolean().Should().BeFalse();
    }

    [Fact]
    public void A_fault_in_one_process_ends_a_sweep_while_another_hangs()
    {
        string command = _scratch.Program($"if mkdir '{_scratch["first"]}' 2>/dev/null; then wait; else exit 3; fi");

        Run("sweep --seeds 2 --periods 1,2 --duration 2 --threads 2 --controller-timeout never", command)
            .ShouldBeRefused("*exit code 3*");

        _scratch.ShouldHaveLeftNoProcess();
    }

    [Theory]
    [InlineData("KILL", "run")]
    [InlineData("INT", "live --port 0 --no-browser")]
    public void A_program_that_hangs_does_not_outlive_the_simulator(string signal, string commandLine)
    {
        string command = _scratch.Program($"trap '' INT TERM; touch '{_scratch["asked"]}'; wait");
        using var tool = new Tool(
            _scratch,
            [.. commandLine.Split(' '), "--controller", command, "--controller-timeout", "never"]
        );
        tool.WaitUntil(() => File.Exists(_scratch["asked"]));

        tool.Signal(signal);

        tool.Finish().ExitCode.Should().Be(signal == "INT" ? 130 : 137);
        _scratch.ShouldHaveLeftNoProcess();
    }

    [Fact]
    public void A_program_that_dies_of_the_same_stop_a_moment_earlier_is_no_fault()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Only Linux has setsid.");
        string command = _scratch.Program("""setsid sh -c "kill -s TERM -- -$$; sleep 0.03; kill $PPID" >/dev/null 2>&1""");

        Outcome stopped = Tool.RunAsProcess(_scratch, ["run", "--controller", command], environment: null);

        stopped.ExitCode.Should().Be(130, stopped.Errors);
        stopped.Errors.Should().NotContain("controller");
    }

    [Fact]
    public void Serve_forgives_a_bad_answer_resets_at_any_point_and_keeps_the_latest_run()
    {
        const string Reset = """{"reset":{"seed":5}}""",
            Use = """{"use":"exact"}""";
        using var tool = new Tool(_scratch, "serve --duration 4 --out r".Split(' '));
        string[] answers =
        [
            Reset,
            "{}",
            "oops",
            Use,
            """{"reset":{"seed":-1}}""",
            Reset,
            "{}",
            Use,
            Use,
            "{}",
            """{"reset":{}}""",
        ];
        Array.ForEach(answers, tool.Input.WriteLine);
        tool.Input.Close();

        JsonElement[] messages = tool.Finish().JsonLines;

        string.Join(' ', messages.Select(message => message.GetProperty("type").GetString()))
            .Should()
            .Be("start start decide error decide error start decide decide end error start");
        messages[8].GetRawText().Should().Be(messages[4].GetRawText()).And.Contain("groundHarm");
        messages[^1].Number("seed").Should().Be(6);
        double? rate = Replay.Summary("Simulation:Duration=4 Simulation:Seed=5").MeanMinUavRate;
        messages[9].GetProperty("summary").Number("meanMinUavRate").Should().Be(rate);
        _scratch.Json("r/summary.json").Number("meanMinUavRate").Should().Be(rate);
    }

    public void Dispose() => _scratch.Dispose();

    private Outcome Run(string commandLine, string controller) =>
        Tool.Run(_scratch, [.. commandLine.Split(' '), "--controller", controller]);
}
