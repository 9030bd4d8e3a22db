using System.CommandLine;
using System.Text.RegularExpressions;

namespace MobilitySim.Cli.Shell;

/// <summary>An option that stands for a setting. The parser must not know its default, or it would override every file.</summary>
internal sealed class SettingOption(string name) : Option<string[]>(name)
{
    public string? DefaultText { get; init; }
}

/// <summary>Lays out a command's help.</summary>
internal static class HelpText
{
    public const string WholeHelpFlag = "--help-all";

    private const int Columns = 100,
        WidestTerm = 28;

    private static readonly string[] FirstSteps =
    [
        "run flight.csv     # replay a flight",
        "tune flight.csv    # how often must the network re-optimise for it?",
        "live               # watch the built-in flight, or log a real one",
    ];

    /// <param name="command">Whose help it is.</param>
    /// <param name="explainsAll">If not, only the first group of options is explained, and the others are named.</param>
    public static string Of(Command command, bool explainsAll)
    {
        IEnumerable<string> examples = command is ExampleCommand one ? one.Examples : FirstSteps;
        (string Heading, Option[] Options)[] groups = [.. HelpGroups.Of(command).Where(group => group.Options.Length > 0)];
        int explainedCount = explainsAll ? groups.Length : 1;
        string[][] sections =
        [
            [.. Wrap(command.Description ?? "", Columns)],
            [$"Usage: {Usage(command)}"],
            ["Examples:", .. examples.Select(example => $"  mobilitysim {example}")],
            Table("Commands", [.. command.Subcommands.Select(each => (each.Name, each.Description ?? ""))]),
            Table("Arguments", [.. command.Arguments.Select(argument => (argument.Name, argument.Description ?? ""))]),
            .. OptionTables([.. groups.Take(explainedCount)]),
            Table(
                $"Other flags, which {WholeHelpFlag} explains",
                [.. groups.Skip(explainedCount).Select(group => (group.Heading, Names(group.Options)))]
            ),
        ];
        return string.Join("\n\n", sections.Where(lines => lines.Length > 0).Select(lines => string.Join('\n', lines)));
    }

    private static string Names(Option[] options) => string.Join(' ', options.Select(option => option.Name));

    private static string Usage(Command command)
    {
        static string Form(Argument argument)
        {
            string form = argument.Name + (argument.Arity.MaximumNumberOfValues > 1 ? "..." : "");
            return argument.Arity.MinimumNumberOfValues == 0 ? $"[{form}]" : form;
        }

        return command is RootCommand
            ? "mobilitysim COMMAND [options]; each command has its own --help"
            : string.Join(' ', ["mobilitysim", command.Name, .. command.Arguments.Select(Form), "[options]"]);
    }

    private static IEnumerable<string[]> OptionTables((string Heading, Option[] Options)[] groups)
    {
        int termWidth = groups.SelectMany(group => group.Options).Select(option => Term(option).Length).DefaultIfEmpty().Max();
        return groups.Select(group =>
            Table(group.Heading, [.. group.Options.Select(option => (Term(option), Meaning(option)))], termWidth)
        );
    }

    private static string Term(Option option)
    {
        bool takesValue = option.Arity.MaximumNumberOfValues > 0 && option.ValueType != typeof(bool);
        string value = HasLongChoices(option) ? "NAME" : option.HelpName ?? option.Name.TrimStart('-').ToUpperInvariant();
        return takesValue ? $"{option.Name} {value}" : option.Name;
    }

    private static bool HasLongChoices(Option option) =>
        option.HelpName is string choices && choices.Contains('|') && option.Name.Length + 1 + choices.Length > WidestTerm;

    private static string Meaning(Option option)
    {
        string description = option.Description ?? "";
        string choices = HasLongChoices(option) ? $" One of {option.HelpName?.Replace("|", ", ")}." : "";
        string? usual = option switch
        {
            _ when description.Contains("Unset:") || option.ValueType == typeof(bool) => null,
            SettingOption setting => setting.DefaultText,
            { HasDefaultValue: true } => $"{option.GetDefaultValue()}",
            _ => null,
        };
        return description + choices + (usual is null ? "" : $" Default: {usual}.");
    }

    private static string[] Table(string heading, (string Term, string Meaning)[] rows, int? termWidth = null)
    {
        if (rows.Length == 0)
        {
            return [];
        }

        int indent = Math.Min(WidestTerm, termWidth ?? rows.Max(row => row.Term.Length)) + 4;
        IEnumerable<string> Lines((string Term, string Meaning) row) =>
            Wrap(row.Meaning, Columns - indent)
                .Select((line, index) => (index == 0 ? $"  {row.Term}" : "").PadRight(indent) + line);

        return [$"{heading}:", .. rows.SelectMany(Lines)];
    }

    private static IEnumerable<string> Wrap(string text, int width) =>
        Regex.Matches(text, $@"(.{{1,{width}}})(?<!Default:|Unset:)(?: |$)").Select(line => line.Groups[1].Value);
}
