using System.CommandLine;
using System.Globalization;
using System.Text.Json;
using MobilitySim.Input;
using MobilitySim.Scenarios.Snapshots;

namespace MobilitySim.Cli.Flags;

/// <summary>The flags by which <c>solve</c> scores a user's answers, and searches for none.</summary>
internal sealed class ScoreFlags
{
    private static readonly string[] ChoosingFlags = ["--solver", "--heights", "--power", "--pass-budget"];

    private readonly Option<string> _association = new("--association")
    {
        Description = "Score these stations, counted from 0, in place of solving.",
        HelpName = "1,0,...",
    };
    private readonly Option<string> _powers = new("--powers-dbm")
    {
        Description = "With --association: the UAVs' transmit powers. Unset: open loop.",
        HelpName = "DBM,...",
    };
    private readonly Option<string> _file = new("--score")
    {
        Description = "Score a file with an answer for each snapshot, in the form that --json prints.",
        HelpName = "FILE",
    };

    public ScoreFlags(Command command) => Array.ForEach<Option>([_association, _powers, _file], command.Add);

    /// <summary>Null if the snapshots are to be solved.</summary>
    public GivenChoice[]? Read(ParseResult parsed, IReadOnlyList<Snapshot> snapshots)
    {
        (JsonField association, JsonField powers) = (ListOf(parsed, _association), ListOf(parsed, _powers));
        string? path = parsed.GetValue(_file);
        if (association.IsMissing && !powers.IsMissing)
        {
            throw powers.Refuse($"needs {_association.Name}");
        }

        if (association.IsMissing && path is null)
        {
            return null;
        }

        string[] clashing = path is null ? ChoosingFlags : [_association.Name, .. ChoosingFlags];
        if (Array.Find(clashing, name => parsed.GetResult(name) is not null) is string clash)
        {
            throw new BadInputException(
                clash,
                $"has no effect beside {(path is null ? _association : _file).Name}, which gives the answer"
            );
        }

        return path is null
            ? [.. snapshots.Select(snapshot => GivenChoice.Of(snapshot, association, powers))]
            : GivenChoice.ReadAll(InputFile.At(path, ifFolder: "name a file of answers"), snapshots);
    }

    private static JsonField ListOf(ParseResult parsed, Option<string> option)
    {
        double Number(string text) =>
            double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) && double.IsFinite(number)
                ? number
                : throw new BadInputException(option.Name, $"{Wording.Quote(text)} is not a number");

        double[]? numbers = parsed
            .GetValue(option)
            ?.Split([',', ' ', '[', ']'], StringSplitOptions.RemoveEmptyEntries)
            .Select(Number)
            .ToArray();
        return new JsonField(JsonSerializer.SerializeToElement(numbers), option.Name);
    }
}
