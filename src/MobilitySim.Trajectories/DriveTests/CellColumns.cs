using System.Text.RegularExpressions;
using MobilitySim.Input;
using MobilitySim.Trajectories.Tables;

namespace MobilitySim.Trajectories.DriveTests;

/// <summary>The columns that describe one cell of a row. A plain table has one such set, and a wide one also a set for each neighbour.</summary>
internal sealed partial record CellColumns(Column Cell, Column Level, Column? Carrier, Column? Technology, Column? Rssi)
{
    // What stands around a neighbour's quantity, as in NB1_PCI, NRxLev1 and "RSRP (LTE detected) - 1".
    private static readonly string[] NeighbourWords =
    [
        "",
        .. Role.Words("n nb nbr nc ncell cell neigh neighbor neighbour lten ltenb", "detected ltedetected nrdetected dbm"),
    ];

    // The same for the serving cell's, as in serving_pci and rsrp_lte_pcell.
    private static readonly string[] ServingWords = ["", .. Role.Words("serving servingcell serv sc pcell ltepcell lte nr")];

    public IEnumerable<Column> All => new[] { Cell, Level, Carrier, Technology }.OfType<Column>();

    /// <summary>The role of the levels, and every set: the serving cell's first, and then the neighbours' by their numbers.</summary>
    public static (Role Levels, CellColumns[] Sets) Of(Table table)
    {
        Role[] kinds = [SignalRoles.Level, SignalRoles.Loss, SignalRoles.Gain];
        Role levels = Array.Find(kinds, role =>
            table.Options.Columns.ContainsKey(role.Name) && !table.Options.Declines(role.Name)
        )
            ?? Array.Find(kinds, role => table.Header.Has(role) && (role == SignalRoles.Level || !NamesRsrp(table.Header)))
            ?? SignalRoles.Level;
        CellColumns[] numbered = [.. Numbered(table.Header, levels)];
        (Column Column, string Name)[] titles =
        [
            .. table.Header.Row.Cells.Select((title, index) => (Column.Plain(index, title), Title.Squeeze(title))),
        ];
        Column? Serving(Role role) => table.Find(role) ?? Among(titles, role, ServingWords, table.Options);

        (Column? cell, Column? level) = (Serving(SignalRoles.Cell), Serving(levels));
        if (cell is not null && level is not null)
        {
            Column? rssi = table.Candidates(SignalRoles.Rssi, context: null).FirstOrDefault() ?? Serving(SignalRoles.Rssi);
            return (
                levels,
                [new(cell, level, Serving(SignalRoles.Carrier), table.Find(SignalRoles.Technology), rssi), .. numbered]
            );
        }

        // Without such a column of its own, the serving cell is the first of the numbered ones.
        bool hasUnknownLevel = titles.Any(title =>
            title.Name.Contains("rsrp", StringComparison.Ordinal) && !title.Name.Any(char.IsAsciiDigit)
        );
        if (level is null && numbered.Length > 0 && !hasUnknownLevel)
        {
            return (
                levels,
                [numbered[0] with { Carrier = numbered[0].Carrier ?? table.Find(SignalRoles.Carrier) }, .. numbered[1..]]
            );
        }

        (string lacking, string flags) = level is null
            ? ("a level, such as rsrp_dbm, gain_db or path_loss_db", "--column level=HEADER, gain=HEADER or loss=HEADER")
            : ("the cell, such as cell or pci", "--column cell=HEADER");
        throw table.RefuseHeader($"no column gives {lacking}; {table.Header.Listing()}. Name it with {flags}");
    }

    /// <summary>What the choice of these columns leaves in doubt.</summary>
    public static IEnumerable<string> Doubts(Header header, IReadOnlyList<CellColumns> sets)
    {
        string[] unused =
        [
            .. header
                .Row.Cells.Where((title, index) => MentionsRsrp(title) && !sets.Any(set => set.Level.Index == index))
                .Select(Wording.Quote),
        ];
        if (unused.Length > 0)
        {
            yield return $"the levels in {Wording.List(unused)} are not used; neighbours are read from pairs such as NB1_PCI and NB1_RSRP";
        }

        static bool IsPhysical(Column cell) => ((string[])["pci", "physical", "psc"]).Any(Title.Squeeze(cell.Title).Contains);
        if (sets is [CellColumns serving, CellColumns neighbour, ..] && IsPhysical(neighbour.Cell) && !IsPhysical(serving.Cell))
        {
            yield return $"{Wording.Quote(serving.Cell.Title)} and {Wording.Quote(neighbour.Cell.Title)} may number cells differently, "
                + "which counts each twice (name the serving PCI with --column cell=HEADER)";
        }
    }

    private static bool MentionsRsrp(string title) => title.Contains("rsrp", StringComparison.OrdinalIgnoreCase);

    /// <summary>A modem's log may give a path loss too, which is not to be taken for a grid's.</summary>
    private static bool NamesRsrp(Header header) => header.Row.Cells.Any(MentionsRsrp);

    private static IEnumerable<CellColumns> Numbered(Header header, Role levels)
    {
        var sets = header
            .Row.Cells.Select(
                (title, index) => (Column: Column.Plain(index, title), Parts: OneNumber().Match(Title.Squeeze(title)))
            )
            .Where(title => title.Parts.Success)
            .GroupBy(
                title => (int)PlainText.NumberOrNaN(title.Parts.Groups["number"].Value),
                title => (title.Column, Name: title.Parts.Result("${before}${after}"))
            );
        foreach (var set in sets.OrderBy(set => set.Key))
        {
            Column? Find(Role role) => Among(set, role, NeighbourWords, header.Options);

            if ((Find(SignalRoles.Cell), Find(levels)) is (Column cell, Column level))
            {
                yield return new CellColumns(
                    cell,
                    level,
                    Find(SignalRoles.Carrier),
                    Find(SignalRoles.Technology),
                    Find(SignalRoles.Rssi)
                );
            }
        }
    }

    /// <summary>The column whose squeezed title is the role's best word, with at most one of these words on each side.</summary>
    private static Column? Among(
        IEnumerable<(Column Column, string Name)> titles,
        Role role,
        string[] around,
        TableOptions options
    )
    {
        bool Means(string name, string word) =>
            name.LastIndexOf(word, StringComparison.Ordinal) is int start and >= 0
            && around.Contains(name[..start])
            && around.Contains(name[(start + word.Length)..]);

        return options.Declines(role.Name)
            ? null
            : role
                .Headers.SelectMany(word => titles.Where(title => Means(title.Name, word)))
                .Select(title => title.Column)
                .FirstOrDefault();
    }

    [GeneratedRegex(@"^(?<before>[a-z]*)(?<number>[0-9]{1,2})(?<after>[a-z]*)$")]
    private static partial Regex OneNumber();
}
