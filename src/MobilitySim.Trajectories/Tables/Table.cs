using MobilitySim.Input;

namespace MobilitySim.Trajectories.Tables;

/// <summary>Hands the rows below a table's header to a reader, from the start each time.</summary>
internal delegate void RowSource(Action<IEnumerable<Row>> read);

/// <summary>A table of places: a header that names coordinates, and rows that can be read any number of times.</summary>
internal sealed record Table(InputFile File, string Format, Header Header, RowSource Source)
{
    /// <summary>Null unless the table is delimited text.</summary>
    public char? Separator { get; init; }

    /// <summary>What messages call a row.</summary>
    public string RowNoun { get; init; } = "line";

    /// <summary>What was left out of the file to get this table.</summary>
    public string[] Notes { get; init; } = [];

    public TotalRows Totals { get; init; } = new();

    public TableOptions Options => Header.Options;

    public Subject Subject => Header.Subject;

    /// <summary>What messages call it: its file, with the path in that if there could be a doubt.</summary>
    public string Name { get; init; } = File.Name;

    /// <summary>As <see cref="Header.Candidates"/>, but a column that the user names must be there.</summary>
    public Column[] Candidates(Role role, string[]? context)
    {
        Column[] candidates = Header.Candidates(role, context);
        return candidates is [] && Options.Columns.TryGetValue(role.Name, out string? wanted) && !Options.Declines(role.Name)
            ? throw RefuseHeader(
                $"{Subject.ColumnFlag} {role.Name}: there is no column {Wording.Quote(wanted)}; {Header.Listing()}"
            )
            : candidates;
    }

    /// <summary>The role's column by its title alone. Two titles that fit as well are refused.</summary>
    public Column? Find(Role role, string[]? context = null) =>
        Candidates(role, context) switch
        {
            [Column best, Column second, ..] when best.Rank == second.Rank => throw RefuseTie(role, best, second),
            [Column best, ..] => WithKnownUnit(role, best),
            _ => null,
        };

    public Column WithKnownUnit(Role role, Column column)
    {
        IEnumerable<string> known = role.Units.DistinctBy(unit => unit.Factor).Select(unit => unit.Name);
        return double.IsNaN(column.Factor)
            ? throw RefuseHeader(
                $"column {Wording.Quote(column.Title)}: unknown unit {Wording.Quote(column.Unit ?? "")}; "
                    + $"give one with {Subject.UnitFlag} {role.Name}=UNIT ({Wording.List(known)})"
            )
            : column;
    }

    public BadInputException RefuseTie(Role role, Column first, Column second) =>
        RefuseHeader(
            $"columns {Wording.Quote(first.Title)} and {Wording.Quote(second.Title)} both give {role.Name}; "
                + $"choose with {Header.FlagFor(role, first)} or {Header.FlagFor(role, second)}"
        );

    /// <summary>Reads the data rows: not blank ones, comments, totals, or the header again where files were joined.</summary>
    public T Read<T>(Func<IEnumerable<Row>, T> reader)
    {
        List<T> result = [];
        Source(rows => result.Add(reader(Totals.Without(rows.Where(IsData)))));
        return result[0];
    }

    public void ForEachRow(Action<Row> visit) =>
        Read(rows =>
        {
            foreach (Row row in rows)
            {
                visit(row);
            }

            return true;
        });

    /// <summary>Takes a row of units below the header, if there is one, into the header.</summary>
    public Table WithUnitsRow()
    {
        string[] cells = Read(rows => rows.Select(row => row.Cells).FirstOrDefault([]));
        UnitText?[] units = Array.ConvertAll(cells, cell =>
            Cell.IsMissing(cell) ? null : UnitText.Of(cell.Trim('(', ')', '[', ']', '#', ' '))
        );

        // One unit may be a UAV's name or a hemisphere, but not in a row with no digits, which can be no position.
        int fewestUnits = cells.Any(cell => cell.Any(char.IsAsciiDigit)) ? 2 : 1;
        bool hasKnownUnits = units.Count(unit => unit?.IsKnown == true) >= fewestUnits;
        if (cells.Any(Cell.IsNumber) || !(hasKnownUnits || LabelsNumbers(new Row(0, cells))))
        {
            return this;
        }

        Title[] titles = [.. Header.Row.Cells.Select((title, index) => new Title(title, units.ElementAtOrDefault(index)))];
        RowSource all = Source;
        return this with
        {
            Header = new Header(Header.Row, Options, Subject, titles),
            Source = read => all(rows => read(rows.Where(row => !row.Cells.SequenceEqual(cells)))),
        };
    }

    public BadInputException RefuseHeader(string cause) => Header.Row.Line > 0 ? Refuse(Header.Row, cause) : new(Name, cause);

    public BadInputException Refuse(Row row, string cause) => new($"{Name}, {RowNoun} {row.Line}", cause);

    public BadInputException Refuse(Row row, Column column, string cause) =>
        Refuse(row, $"column {Wording.Quote(column.Title)}: {cause}");

    /// <summary>Whether it has no position, and only words above numbers. A note would stand in the first column.</summary>
    private bool LabelsNumbers(Row first)
    {
        Column[] filled =
        [
            .. first.Cells.Select((cell, index) => Column.Plain(index, cell)).Where(column => !Cell.IsMissing(first[column])),
        ];
        return filled is [.., { Index: > 0 }]
            && Placement.AllIn(Header).All(place => Cell.IsMissing(first[place.First]))
            && Read(rows => rows.Skip(1).Take(1).Any(next => filled.All(column => Cell.IsNumber(next[column]))));
    }

    private bool IsData(Row row)
    {
        string[] titles = Header.Row.Cells;
        bool isComment = row.IsComment && row.Cells.Length != titles.Length;
        if (row.IsBlank || isComment || (Header.Row.Line > 0 && row.Cells.AsSpan().SequenceEqual(titles)))
        {
            return false;
        }

        if (Separator is not null && Array.FindLastIndex(row.Cells, cell => cell.Length > 0) >= titles.Length)
        {
            string cause =
                Separator == DelimitedText.Spaces ? "a space in a name or a time" : "a decimal comma or a comma in a name";
            throw Refuse(row, $"has {row.Cells.Length} cells under {titles.Length} headers; {cause} needs quotes");
        }

        return true;
    }
}
