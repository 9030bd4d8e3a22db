using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using System.CommandLine.Parsing;
using MobilitySim.Input;

namespace MobilitySim.Cli.Shell;

/// <summary>A command whose help has examples.</summary>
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
            option.Description = "Show what most people need.";
            option.Action = new GroupedHelp(explainsAll: false);
        }

        root.Options.Add(
            new HelpOption(HelpText.WholeHelpFlag)
            {
                Description = "Explain every flag of a command.",
                Action = new GroupedHelp(explainsAll: true),
            }
        );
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
            string[] known = [.. command.Options.Select(option => option.Name), "--help", HelpText.WholeHelpFlag];
            string nearest = Wording.Nearest(flag.Split('=')[0], known);
            throw new BadInputException(place, $"unknown flag {Wording.Quote(flag)}; did you mean '{nearest}'?");
        }

        if (parsed.Errors is [ParseError first, ..])
        {
            throw new BadInputException(place, $"{first.Message} See '{place} --help'.");
        }
    }

    private sealed class GroupedHelp(bool explainsAll) : SynchronousCommandLineAction
    {
        public override bool ClearsParseErrors => true;

        public override int Invoke(ParseResult parseResult)
        {
            Console.WriteLine(HelpText.Of(parseResult.CommandResult.Command, explainsAll));
            return ExitCode.Done;
        }
    }
}
