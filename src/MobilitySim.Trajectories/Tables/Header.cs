using MobilitySim.Input;

namespace MobilitySim.Trajectories.Tables;

/// <summary>A row of titles, and which of them has which role.</summary>
internal sealed class Header
{
    private readonly Dictionary<Role, Column[]> _certain = [];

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

    /// <summary>The first column with this squeezed name, to be read as it stands. Null if there is none.</summary>
    public Column? Titled(string squeezedName) =>
        IndexOf(squeezedName) is int index and >= 0 ? Column.Plain(index, Row.Cells[index]) : null;

    /// <param name="role">The role, in whatever unit.</param>
    /// <param name="loosely">Whether a title may have other words beside the role's.</param>
    public bool Has(Role role, bool loosely = false) => Candidates(role, loosely ? [] : null).Length > 0;

    /// <summary>Every column that could fill the role, best title first. One that is named has no rivals.</summary>
    /// <param name="role">The role.</param>
    /// <param name="context">Words of the table's coordinates, which other titles may share. Null: exact titles only.</param>
    public Column[] Candidates(Role role, string[]? context)
    {
        if (!_certain.TryGetValue(role, out Column[]? certain))
        {
            certain = Named(role) ?? Matching(role, title => TitleMatch.Exact(title, role), []);
            _certain[role] = certain;
        }

        if (context is null || Options.Columns.ContainsKey(role.Name) || certain is [{ Match.Closeness: Closeness.Named }])
        {
            return certain;
        }

        string[] ownWords = [.. Subject.OwnWords, .. context];
        string[] foreignWords = role.ForeignWords ?? Subject.ForeignWords;
        return Matching(
            role,
            title => TitleMatch.Exact(title, role) ?? TitleMatch.Loose(title, role, ownWords, foreignWords),
            context
        );
    }

    /// <summary>The column as one of the role, with the unit that the user, the title or the export gives it.</summary>
    public Column ColumnFor(Role role, int index, TitleMatch match)
    {
        string? unit = Options.Units.GetValueOrDefault(role.Name)?.ToLowerInvariant() ?? match.Unit ?? Export?.UnitOf(role);
        return unit is null || role.Units.Length == 0
            ? new Column(index, Row.Cells[index], match, null, 1)
            : new Column(index, Row.Cells[index], match, unit, role.Factor(unit) ?? double.NaN);
    }

    /// <summary>The flag that gives the role to this column, safe to paste into a shell.</summary>
    public string FlagFor(Role role, Column column)
    {
        bool isPlain =
            column.Title.Any(char.IsLetter)
            && column.Title.All(letter => char.IsLetterOrDigit(letter) || "_./:-".Contains(letter));
        bool isOnly = Row.Cells.Count(title => title.Equals(column.Title, StringComparison.OrdinalIgnoreCase)) == 1;
        string name = isPlain && isOnly && column.Title != "none" ? column.Title : $"{column.Index + 1}";
        return $"{Subject.ColumnFlag} {role.Name}={name}";
    }

    public string Listing() =>
        "the columns are " + Wording.List(Row.Cells.Where(title => title.Length > 0).Select(Wording.Quote));

    private Column[] Matching(Role role, Func<Title, TitleMatch?> matchOf, string[] context)
    {
        List<Column> found = [];
        foreach ((int index, Title title) in Titles.Index())
        {
            if (matchOf(title) is TitleMatch match)
            {
                bool isApart = !match.OtherWords.All(context.Contains);
                var rank = (match.Closeness, Array.IndexOf(role.Headers, match.Meaning), isApart);
                found.Add(ColumnFor(role, index, match) with { Rank = rank });
            }
        }

        return [.. found.OrderBy(column => column.Rank)];
    }

    /// <summary>Null unless the user or the export names the role's column.</summary>
    private Column[]? Named(Role role)
    {
        Column At(int index) => ColumnFor(role, index, TitleMatch.Named(Titles[index], role, Subject.OwnWords));

        if (Options.Columns.TryGetValue(role.Name, out string? wanted))
        {
            bool IsWanted(int index) => Row.Cells[index].Equals(wanted.Trim(), StringComparison.OrdinalIgnoreCase);
            Column[] byTitle = [.. Enumerable.Range(0, Titles.Length).Where(IsWanted).Select(At)];
            bool isNumber = int.TryParse(wanted, out int number) && number >= 1 && number <= Titles.Length;
            return byTitle.Length == 0 && isNumber ? [At(number - 1)] : byTitle;
        }

        int exported = (Export?.Columns ?? [])
            .Where(column => column.Role == role.Name)
            .Select(column => IndexOf(Title.Squeeze(column.Header)))
            .FirstOrDefault(index => index >= 0, -1);
        return exported >= 0 ? [At(exported)] : null;
    }
}
