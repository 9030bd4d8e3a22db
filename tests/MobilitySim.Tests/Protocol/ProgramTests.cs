using MobilitySim.Cli.Protocol;
using MobilitySim.Input;
using MobilitySim.Tests.Support;

namespace MobilitySim.Tests.Protocol;

public sealed class ProgramTests : IDisposable
{
    private readonly Scratch _scratch = new();
    private readonly List<string> _warnings = [];

    [Theory]
    [InlineData("python3  rule.py", "python3", "rule.py")]
    [InlineData("""a 'b "c' "d 'e\"" f\ g ''""", "a", "b \"c", "d 'e\"", "f g", "")]
    [InlineData("""a 'it'"'"'s' $HOME '|' *""", "a", "it's", "$HOME", "|", "*")]
    public void A_command_is_split_as_in_a_shell_and_nothing_is_expanded(string text, params string[] words)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "A backslash is part of a path there.");
        ControllerCommand.Parse(text).Words.Should().Equal(words);
    }

    [Theory]
    [InlineData(" ", "*is empty*")]
    [InlineData("python3 'rule.py", "*never closed")]
    [InlineData("python3 rule.py | tee log", "*without a shell, so '|' has no meaning*")]
    [InlineData("no-such-program x", "*'no-such-program' was not found on the PATH")]
    public void A_command_that_cannot_start_is_refused(string text, string message) =>
        FluentActions.Invoking(() => Run(text)).Should().Throw<BadInputException>().WithMessage($"--controller: {message}");

    [Fact]
    public void The_fingerprint_follows_the_words_and_the_files_that_they_name()
    {
        string Of(string more = "") =>
            ControllerCommand.Parse($"python3 '{_scratch["rule.py"]}' '--weights={_scratch["w"]}' {more}").Fingerprint();
        string After(string name, string text)
        {
            _scratch.Write(name, text);
            return Of();
        }

        new[] { After("rule.py", "1"), After("rule.py", "2"), After("w", "3"), Of("-v") }.Should().OnlyHaveUniqueItems();
        After("w", "3").Should().Be(After("other", "4"));
    }

    [Theory]
    [InlineData("exit 3", "at 0 s of seed 1: it ended with exit code 3 without an answer")]
    [InlineData("kill -9 $$", "*it was killed by signal 9*")]
    [InlineData("echo '{\"reset\":{}}'", "*reset: is for serve*")]
    [InlineData("head -c 17000000 /dev/zero | tr '\\0' x", "*answered 'xxx*longer than the limit of 16 MB")]
    public void A_fault_has_its_message_and_leaves_no_process(string onDecide, string message)
    {
        string command = _scratch.Program(onDecide);

        FluentActions.Invoking(() => Run(command)).Should().Throw<BadInputException>().WithMessage($"the controller, {message}");
        _scratch.ShouldHaveLeftNoProcess();
    }

    [Theory]
    [InlineData("sleep 600", "*silent for 0.3 s*flush*--controller-timeout")]
    [InlineData("sh -c 'printf {}; sleep 600'", "*flush*")]
    public void Silence_times_out_with_advice_to_flush(string command, string message)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows has no sleep.");

        FluentActions.Invoking(() => Run(command, patienceS: 0.3)).Should().Throw<BadInputException>().WithMessage(message);
    }

    [Fact]
    public void An_answer_to_end_is_caught_before_it_puts_the_next_run_out_of_step()
    {
        string command = _scratch.Program("echo '{}'", onEnd: $"echo '{{}}'; touch '{_scratch["answered"]}'");
        using ControllerProgram program = Start(command, patienceS: 120);
        program.Begin(Replay.Scenario("")).End(isComplete: true);
        SpinWait.SpinUntil(() => File.Exists(_scratch["answered"]), TimeSpan.FromMinutes(1));

        program
            .Invoking(_ => program.Begin(Replay.Scenario("")))
            .Should()
            .Throw<BadInputException>()
            .WithMessage("*wrote '{}' unasked*");
    }

    [Fact]
    public void A_line_of_nearly_16_MB_is_an_answer_and_a_failure_after_the_end_is_a_warning()
    {
        Run(
            _scratch.Program("printf '{'; head -c 16000000 /dev/zero | tr '\\0' ' '; echo '\"use\":\"exact\"}'", onEnd: "exit 4")
        );

        _scratch.Json("run/summary.json").Number("updates").Should().Be(1);
        _warnings.Should().ContainSingle().Which.Should().Contain("exit code 4");
        _scratch.ShouldHaveLeftNoProcess();
    }

    public void Dispose() => _scratch.Dispose();

    private ControllerProgram Start(string command, double patienceS) =>
        new(ControllerCommand.Parse(command), TimeSpan.FromSeconds(patienceS), _warnings.Add, CancellationToken.None);

    private void Run(string command, double patienceS = 120)
    {
        using ControllerProgram program = Start(command, patienceS);
        Conversation run = program.Begin(Replay.Scenario("Simulation:Duration=1"));
        _scratch.Record(run.Scenario, "run", () => run);
        run.End(isComplete: true);
    }
}
