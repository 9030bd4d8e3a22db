using System.CommandLine;
using MobilitySim.Cli.Protocol;
using MobilitySim.Cli.Shell;
using MobilitySim.Input;
using MobilitySim.Scenarios.Settings;

namespace MobilitySim.Cli.Flags;

/// <summary>The only way to name a program. It is no setting, so that no file or variable can start one.</summary>
internal sealed class ControllerFlags
{
    private const string UsualTimeout = "30s";

    private readonly Option<string[]> _command = new(ControllerCommand.Flag)
    {
        Description = "Your own program decides in the solver's place, such as \"python3 rule.py\".",
        HelpName = "COMMAND",
    };
    private readonly Option<string> _timeout = new("--controller-timeout")
    {
        Description = $"How long it may take for an answer, or never. Unset: {UsualTimeout}.",
        HelpName = "TIME",
    };

    public ControllerFlags(Command command, bool takesSeveral = false)
    {
        if (takesSeveral)
        {
            _command.Description += " Repeatable, and NAME=COMMAND names one.";
        }

        command.Add(_command);
        command.Add(_timeout);
    }

    /// <summary>Null without the flag. Nothing is started yet.</summary>
    public ControllerProgram? Program(ParseResult parsed, CancellationToken stopping, Action<string>? warn = null) =>
        parsed.GetValue(_command) is [_, _, ..]
            ? throw new BadInputException(_command.Name, "is given more than once; only sweep compares several controllers")
            : All(parsed, warn ?? Terminal.Warn, stopping).SingleOrDefault();

    public ControllerPrograms Programs(ParseResult parsed, CancellationToken stopping) =>
        new(All(parsed, Terminal.Warn, stopping), Terminal.Warn);

    private ControllerProgram[] All(ParseResult parsed, Action<string> warn, CancellationToken stopping)
    {
        ControllerCommand[] commands = Array.ConvertAll(parsed.GetValue(_command) ?? [], ControllerCommand.Parse);
        return commands.Length == 0 && parsed.GetValue(_timeout) is not null
            ? throw new BadInputException(_timeout.Name, $"needs {_command.Name}")
            : Array.ConvertAll(commands, command => new ControllerProgram(command, Timeout(parsed), warn, stopping));
    }

    private TimeSpan Timeout(ParseResult parsed)
    {
        string text = parsed.GetValue(_timeout) ?? UsualTimeout;
        return Period.Parse(text)?.Length is TimeSpan length && length > TimeSpan.Zero
            ? length
            : throw new BadInputException(_timeout.Name, $"{Wording.Quote(text)} is not a time such as 30s or 2min, or never");
    }
}
