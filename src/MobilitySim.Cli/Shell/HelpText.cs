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
    private const int Columns = 100,
        WidestTerm = 28;

    public static string Of(Command command)
    {
        IEnumerable<string> examples = command is ExampleCommand one
            ? one.Examples
            : command.Subcommands.OfType<ExampleCommand>().Select(each => each.Examples[0]);
        string[][] sections =
        [
            [.. Wrap(command.Description ?? "", Columns)],
            [$"Usage: {Usage(command)}"],
            Table("Commands", [.. command.Subcommands.Select(each => (each.Name, each.Description ?? ""))]),
            Table("Arguments", [.. command.Arguments.Select(argument => (argument.Name, argument.Description ?? ""))]),
            .. OptionTables(command),
            ["Examples:", .. examples.Select(example => $"  mobilitysim {example}")],
        ];
        return string.Join("\n\n", sections.Where(lines => lines.Length > 0).Select(lines => string.Join('\n', lines)));
    }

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

    private static IEnumerable<string[]> OptionTables(Command command)
    {
        int termWidth = command.Options.Select(option => Term(option).Length).DefaultIfEmpty().Max();
        return HelpGroups
            .Of(command)
            .Select(group =>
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
