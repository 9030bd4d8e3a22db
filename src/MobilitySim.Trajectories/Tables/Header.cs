using System.Text.RegularExpressions;
using MobilitySim.Input;

namespace MobilitySim.Trajectories.Tables;

/// <summary>A column that was found to have a role.</summary>
/// <param name="Index">Counted from 0.</param>
/// <param name="Title">As the file spells it.</param>
/// <param name="Meaning">The entry of the role's headers that it matched, if any.</param>
/// <param name="Unit">Null if neither the header nor the user gives one.</param>
/// <param name="Factor">To SI units or degrees.</param>
internal sealed record Column(int Index, string Title, string? Meaning, string? Unit, double Factor);

/// <summary>A row of titles, and which of them has which role.</summary>
internal sealed partial class Header(Row row, TableOptions options)
{
    public Row Row => row;

    /// <summary>Whether some title, in whatever unit, means this role.</summary>
    public bool Has(Role role) => Candidates(role).Any();

    public int Count(Role role) => Candidates(role).Count();

    public Column? Find(Role role, InputFile file)
    {
        var candidates = Candidates(role).ToList();
        if (candidates.Count == 0)
        {
            return options.Columns.TryGetValue(role.Name, out string? wanted)
                ? throw file.Refuse(row.Line, $"--column {role.Name}: there is no column {Wording.Quote(wanted)}; {Listing()}")
                : null;
        }

        (int index, string? meaning, string? unit) = candidates[0];
        if (candidates.Count > 1 && candidates[1].Meaning == meaning)
        {
            throw file.Refuse(
                row.Line,
                $"columns {Wording.Quote(row.Cells[index])} and {Wording.Quote(row.Cells[candidates[1].Index])} both give {role.Name}; "
                    + $"rename one, or choose with --column {role.Name}=HEADER"
            );
        }

        unit = role.Units.Count == 0 ? null : options.Units.GetValueOrDefault(role.Name)?.ToLowerInvariant() ?? unit;
        double factor = unit is null
            ? 1
            : role.Factor(unit)
                ?? throw file.Refuse(
                    row.Line,
                    $"column {Wording.Quote(row.Cells[index])}: unknown unit {Wording.Quote(unit)}; give one with --unit {role.Name}=UNIT "
                        + $"({Wording.List(role.Units.DistinctBy(known => known.Factor).Select(known => known.Name))})"
                );
        return new Column(index, row.Cells[index], meaning, unit, factor);
    }

    public string Listing() =>
        "the columns are " + Wording.List(row.Cells.Where(title => title.Length > 0).Select(Wording.Quote));

    private static string Squeezed(string title) => string.Concat(title.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    /// <summary>Splits "Height (ft)", "height [ft]", "height_ft" or "HeightFt" into the meaning and the unit.</summary>
    private static (string? Meaning, string? Unit) Interpret(string title, Role role)
    {
        Match bracketed = BracketedUnit().Match(title);
        string name = Squeezed(bracketed.Success ? title[..bracketed.Index] : title);
        string? unit = bracketed.Success ? bracketed.Groups[1].Value.Trim().ToLowerInvariant() : null;
        if (role.Headers.Contains(name))
        {
            return (name, unit);
        }

        foreach ((string suffix, _) in role.Units)
        {
            string squeezed = Squeezed(suffix);
            if (
                squeezed.Length > 0
                && name.EndsWith(squeezed, StringComparison.Ordinal)
                && role.Headers.Contains(name[..^squeezed.Length])
            )
            {
                return (name[..^squeezed.Length], unit ?? suffix);
            }
        }

        return (
            null,
            unit
                ?? role.Units.Select(known => known.Name)
                    .FirstOrDefault(known => title.EndsWith("_" + known, StringComparison.OrdinalIgnoreCase))
        );
    }

    [GeneratedRegex(@"[(\[]([^()\[\]]+)[)\]]\s*$")]
    private static partial Regex BracketedUnit();

    private IEnumerable<(int Index, string? Meaning, string? Unit)> Candidates(Role role)
    {
        var titles = row.Cells.Select(
            (title, index) =>
            {
                (string? meaning, string? unit) = Interpret(title, role);
                return (Index: index, Meaning: meaning, Unit: unit);
            }
        );
        return options.Columns.TryGetValue(role.Name, out string? wanted)
            ? titles.Where(title => row.Cells[title.Index].Equals(wanted.Trim(), StringComparison.OrdinalIgnoreCase))
            : titles.Where(title => title.Meaning is not null).OrderBy(title => Array.IndexOf(role.Headers, title.Meaning));
    }
}
