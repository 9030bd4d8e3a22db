using MobilitySim.Input;

namespace MobilitySim.Trajectories.Tables;

/// <summary>Columns that could give a table's horizontal position.</summary>
/// <param name="Role">That of the first: the latitude, x, or a position in one cell.</param>
/// <param name="First">The first.</param>
/// <param name="Second">The longitude or y.</param>
internal sealed record Placement(Role Role, Column First, Column? Second = null)
{
    /// <summary>Whether its values showed it to be in radians, which its titles do not say.</summary>
    public bool IsRescaled { get; init; }

    public Role SecondRole => Role == Role.X ? Role.Y : Role.Longitude;

    public bool IsGeographic => Role != Role.X;

    public bool IsNamed => First.Match.Closeness == Closeness.Named || Second?.Match.Closeness == Closeness.Named;

    public bool IsGuess => !IsNamed && (First.IsGuess || Second?.IsGuess == true);

    /// <summary>How well the titles fit, best first. "Latitude" says more than "x", whatever stands beside it.</summary>
    public (int Kind, (Closeness, int, bool) First) Rank
    {
        get
        {
            bool isExact = First.Match.Closeness <= Closeness.Exact && Second?.Match.Closeness <= Closeness.Exact;
            int kind = (Role == Role.Position, IsGeographic) switch
            {
                (true, _) => 5,
                (_, true) when isExact => 0,
                (_, false) when isExact => 1,
                (_, true) => IsGuess ? 3 : 2,
                _ => IsGuess ? 6 : 4,
            };
            return (kind, First.Rank);
        }
    }

    /// <summary>Best first. Those that are named have no rivals.</summary>
    /// <param name="header">A row that may be the header.</param>
    /// <param name="loosely">Whether a title may have other words beside the coordinate's.</param>
    public static Placement[] AllIn(Header header, bool loosely = true)
    {
        string[]? context = loosely ? [] : null;
        IEnumerable<Placement> inOneCell = header
            .Candidates(Role.Position, context: null)
            .Select(column => new Placement(Role.Position, column))
            .Where(place => place.IsNamed || (loosely && header.Titles.Length > 1));
        Placement[] all =
        [
            .. (loosely ? InSixColumns(header) : null) ?? Pairs(header, Role.Latitude, Role.Longitude, context),
            .. Pairs(header, Role.X, Role.Y, context),
            .. inOneCell,
        ];
        Placement[] byUser = Array.FindAll(all, place =>
            place.IsNamed && place.Roles.Any(role => header.Options.Columns.ContainsKey(role.Name))
        );
        Placement[] named = byUser is [] ? Array.FindAll(all, place => place.IsNamed) : byUser;
        return [.. (named is [] ? all : named).OrderBy(place => place.Rank)];
    }

    public IEnumerable<Role> Roles => Second is null ? [Role] : [Role, SecondRole];

    public IEnumerable<Column> Columns => Second is null ? [First] : [First, Second];

    /// <summary>Degrees, minutes and seconds, each in a column.</summary>
    private static List<Placement>? InSixColumns(Header header) =>
        AngleColumns.Split(header, Role.Latitude) is AngleColumns latitude
        && AngleColumns.Split(header, Role.Longitude) is AngleColumns longitude
            ? [new Placement(Role.Latitude, latitude.Degrees, longitude.Degrees)]
            : null;

    /// <summary>Each first column with the second that is most like it, unless that one has a better partner.</summary>
    private static List<Placement> Pairs(Header header, Role role, Role secondRole, string[]? context)
    {
        // In a row of numbers, N and E are the sides of a position and no titles.
        Column[] firsts =
        [
            .. header.Candidates(role, context).Where(first => first.Meaning != "e" || header.Row.NumberCount == 0),
        ];
        Column[] seconds = firsts is [] ? [] : header.Candidates(secondRole, context);
        bool MayPair(Column first, Column second) =>
            first.Index != second.Index
            && (
                first.IsKinOf(second)
                || role != Role.X
                || !(first.IsGuess || second.IsGuess)
                || first.Match.Closeness == Closeness.Named
            );
        (bool, int, int) Unlikeness(Column first, Column second) =>
            (!first.IsKinOf(second), Wording.Distance(first.Title, second.Title), Math.Abs(second.Index - first.Index - 1));

        List<Placement> pairs = [];
        foreach (Column first in firsts.OrderBy(first => !seconds.Any(first.IsKinOf)))
        {
            Column? second = seconds.Where(second => MayPair(first, second)).MinBy(second => Unlikeness(first, second));
            bool isTaken = pairs.Exists(pair =>
                pair.Second == second && (pair.First.Rank != first.Rank || !pair.First.IsKinOf(first))
            );
            if (second is not null && !isTaken)
            {
                pairs.Add(new Placement(role, first, second));
            }
        }

        return pairs;
    }
}
