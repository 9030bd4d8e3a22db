using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using System.CommandLine.Parsing;
using MobilitySim.Input;

namespace MobilitySim.Cli.Shell;

/// <summary>A command whose help ends with examples.</summary>
internal abstract class ExampleCommand(string name, string description, params string[] examples) : Command(name, description)
{
    public IReadOnlyList<string> Examples => examples;
}

internal static class CommandHelp
{
    public static void Install(RootCommand root)
    {
        foreach (HelpOption option in root.Options.OfType<HelpOption>())
        {
            option.Action = new GroupedHelp();
        }
    }

    /// <summary>Turns the parser's complaints into one message, and a misspelt flag into a suggestion.</summary>
    public static void RefuseBadUsage(ParseResult parsed)
    {
        Command command = parsed.CommandResult.Command;
        string place = command is RootCommand ? "mobilitysim" : $"mobilitysim {command.Name}";
        if (command is RootCommand && parsed.UnmatchedTokens is [string word, ..] && parsed.Errors.Count > 0)
        {
            string meant = Wording.Nearest(word, command.Subcommands.Select(known => known.Name));
            throw new BadInputException(place, $"unknown command {Wording.Quote(word)}; did you mean '{meant}'?");
        }

        // The parser would take an unknown flag for the file argument.
        IEnumerable<string> loose = parsed
            .CommandResult.Children.OfType<ArgumentResult>()
            .SelectMany(argument => argument.Tokens)
            .Select(token => token.Value);
        foreach (string flag in loose.Concat(parsed.UnmatchedTokens).Where(token => token is ['-', _, ..] && !File.Exists(token)))
        {
            string nearest = Wording.Nearest(flag.Split('=')[0], command.Options.Select(option => option.Name).Append("--help"));
            throw new BadInputException(place, $"unknown flag {Wording.Quote(flag)}; did you mean '{nearest}'?");
        }

        if (parsed.Errors is [ParseError first, ..])
        {
            throw new BadInputException(place, $"{first.Message} See '{place} --help'.");
        }
    }

    private sealed class GroupedHelp : SynchronousCommandLineAction
    {
        public override bool ClearsParseErrors => true;

        public override int Invoke(ParseResult parseResult)
        {
            Console.WriteLine(HelpText.Of(parseResult.CommandResult.Command));
            return ExitCode.Done;
        }
    }
}
