using MobilitySim.Input;

namespace MobilitySim.Trajectories.Tables;

/// <summary>A column that was found to have a role.</summary>
/// <param name="Index">Counted from 0.</param>
/// <param name="Title">As the file spells it.</param>
/// <param name="Match">How the title has the role.</param>
/// <param name="Unit">Null if neither the file nor the user gives one.</param>
/// <param name="Factor">To SI units or degrees.</param>
internal sealed record Column(int Index, string Title, TitleMatch Match, string? Unit, double Factor)
{
    public string? Meaning => Match.Meaning;

    /// <summary>A column that is read as it stands.</summary>
    public static Column Plain(int index, string title) =>
        new(index, title, new TitleMatch(null, null, Closeness.Exact, []), null, 1);
}

/// <summary>A row of titles, and which of them has which role.</summary>
internal sealed class Header
{
    private readonly Dictionary<Role, Candidate[]> _certain = [];

    /// <param name="row">The headers as messages quote them.</param>
    /// <param name="options">What the user says.</param>
    /// <param name="subject">What the table is about.</param>
    /// <param name="titles">What the headers mean, if that is more than they say.</param>
    /// <param name="export">The program that wrote the table, if the titles do not tell.</param>
    public Header(Row row, TableOptions options, Subject subject, Title[]? titles = null, Export? export = null)
    {
        Row = row;
        Options = options;
        Subject = subject;
        Titles = titles ?? Array.ConvertAll(row.Cells, cell => new Title(cell));
        Export = export
            ?? Array.Find(subject.Exports, known => known.Marks.Length > 0 && known.Marks.All(mark => IndexOf(mark) >= 0));
    }

    public Row Row { get; }

    public TableOptions Options { get; }

    public Subject Subject { get; }

    public Title[] Titles { get; }

    public Export? Export { get; }

    public int IndexOf(string squeezedName) => Array.FindIndex(Titles, title => title.EndsIn(squeezedName));

    /// <summary>How surely some title, in whatever unit, means this role; null if none does.</summary>
    public Closeness? Has(Role role, bool loosely = false) =>
        Candidates(role, loosely ? [] : null).FirstOrDefault()?.Match.Closeness;

    /// <param name="role">The role.</param>
    /// <param name="context">Words of the table's coordinates, which other titles may share. Null: exact titles only.</param>
    public int Count(Role role, string[]? context) => Candidates(role, context).Length;

    public Column? Find(Role role, string[]? context, Func<string, BadInputException> refuse)
    {
        Candidate[] candidates = Candidates(role, context);
        if (candidates.Length == 0)
        {
            return Options.Columns.TryGetValue(role.Name, out string? wanted) && !Options.Declines(role.Name)
                ? throw refuse($"{Subject.ColumnFlag} {role.Name}: there is no column {Wording.Quote(wanted)}; {Listing()}")
                : null;
        }

        Candidate best = candidates[0];
        string title = Row.Cells[best.Index];
        if (candidates is [_, Candidate second, ..] && second.Rank == best.Rank)
        {
            throw refuse(
                $"columns {Wording.Quote(title)} and {Wording.Quote(Row.Cells[second.Index])} both give {role.Name}; "
                    + $"choose with {Subject.ColumnFlag} {role.Name}={best.Index + 1} or {role.Name}={second.Index + 1}"
            );
        }

        string? unit = Options.Units.GetValueOrDefault(role.Name)?.ToLowerInvariant() ?? best.Match.Unit ?? Export?.UnitOf(role);
        if (unit is null || role.Units.Length == 0)
        {
            return new Column(best.Index, title, best.Match, null, 1);
        }

        string known = Wording.List(role.Units.DistinctBy(each => each.Factor).Select(each => each.Name));
        double factor = role.Factor(unit)
            ?? throw refuse(
                $"column {Wording.Quote(title)}: unknown unit {Wording.Quote(unit)}; "
                    + $"give one with {Subject.UnitFlag} {role.Name}=UNIT ({known})"
            );
        return new Column(best.Index, title, best.Match, unit, factor);
    }

    public string Listing() =>
        "the columns are " + Wording.List(Row.Cells.Where(title => title.Length > 0).Select(Wording.Quote));

    /// <summary>Best first.</summary>
    private Candidate[] Candidates(Role role, string[]? context)
    {
        if (!_certain.TryGetValue(role, out Candidate[]? certain))
        {
            certain = Named(role) ?? Matching(role, title => TitleMatch.Exact(title, role), []);
            _certain[role] = certain;
        }

        if (certain.Length > 0 || context is null || Options.Columns.ContainsKey(role.Name))
        {
            return certain;
        }

        string[] ownWords = [.. Subject.OwnWords, .. context];
        return Matching(role, title => TitleMatch.Loose(title, role, ownWords, Subject.ForeignWords), context);
    }

    private Candidate[] Matching(Role role, Func<Title, TitleMatch?> matchOf, string[] context)
    {
        List<Candidate> found = [];
        foreach ((int index, Title title) in Titles.Index())
        {
            if (matchOf(title) is TitleMatch match)
            {
                bool isApart = !match.OtherWords.All(context.Contains);
                found.Add(new Candidate(index, match, (match.Closeness, Array.IndexOf(role.Headers, match.Meaning), isApart)));
            }
        }

        return [.. found.OrderBy(candidate => candidate.Rank)];
    }

    /// <summary>Null unless the user or the export names the role's column.</summary>
    private Candidate[]? Named(Role role)
    {
        Candidate At(int index) => new(index, TitleMatch.Named(Titles[index], role, Subject.OwnWords), default);

        if (Options.Columns.TryGetValue(role.Name, out string? wanted))
        {
            bool IsWanted(int index) => Row.Cells[index].Equals(wanted.Trim(), StringComparison.OrdinalIgnoreCase);
            Candidate[] byTitle = [.. Enumerable.Range(0, Titles.Length).Where(IsWanted).Select(At)];
            bool isNumber = int.TryParse(wanted, out int number) && number >= 1 && number <= Titles.Length;
            return byTitle.Length == 0 && isNumber ? [At(number - 1)] : byTitle;
        }

        int exported = (Export?.Columns ?? [])
            .Where(column => column.Role == role.Name)
            .Select(column => IndexOf(Title.Squeeze(column.Header)))
            .FirstOrDefault(index => index >= 0, -1);
        return exported >= 0 ? [At(exported)] : null;
    }

    private sealed record Candidate(int Index, TitleMatch Match, (Closeness Closeness, int Meaning, bool IsApart) Rank);
}
