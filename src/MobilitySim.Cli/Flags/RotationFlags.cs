using System.CommandLine;
using MobilitySim.Input;
using MobilitySim.Scenarios.Settings;

namespace MobilitySim.Cli.Flags;

/// <summary>How long a log's parts are, and how long they are kept.</summary>
internal sealed record Rotation(TimeSpan Every, TimeSpan? Keep);

/// <summary><c>--rotate</c> and <c>--keep</c>.</summary>
internal sealed class RotationFlags
{
    public const string Advice = "to go on logging there, add --rotate 1h, or choose another --out";

    private readonly Option<string> _rotate = new("--rotate")
    {
        Description = "Log in parts of this length, each a whole run in a folder within --out. Starting again adds a part.",
        HelpName = "TIME",
    };
    private readonly Option<string> _keep = new("--keep")
    {
        Description = "With --rotate: remove the parts that ended longer ago than this, such as 7d.",
        HelpName = "TIME",
    };

    public RotationFlags(Command command)
    {
        command.Add(_rotate);
        command.Add(_keep);
    }

    /// <summary>Null without <c>--rotate</c>.</summary>
    public Rotation? Read(ParseResult parsed, TimeSpan tick)
    {
        TimeSpan? keep = Read(parsed, _keep, tick);
        if (Read(parsed, _rotate, tick) is TimeSpan every)
        {
            return new Rotation(every, keep);
        }

        return keep is null ? null : throw new BadInputException(_keep.Name, "removes old parts of a log, and so needs --rotate");
    }

    private static TimeSpan? Read(ParseResult parsed, Option<string> option, TimeSpan tick)
    {
        if (parsed.GetValue(option) is not string text)
        {
            return null;
        }

        Duration length = Duration.Parse(text)
            ?? throw new BadInputException(option.Name, $"{Wording.Quote(text)} is not {Duration.Expected}");
        return length.Value >= tick
            ? length.Value
            : throw new BadInputException(option.Name, $"{length} is shorter than the tick, {new Duration(tick)}");
    }
}
