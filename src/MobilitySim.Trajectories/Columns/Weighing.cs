using MobilitySim.Input;
using MobilitySim.Trajectories.Tables;

namespace MobilitySim.Trajectories.Columns;

/// <summary>One way to fill a role, tried out on a sample.</summary>
internal interface IReading<TSelf>
{
    /// <summary>What a message names, with the role of each.</summary>
    (Role Role, Column Column)[] Columns { get; }

    /// <summary>How much its title says, best first.</summary>
    IComparable Rank { get; }

    bool IsReadable { get; }

    /// <summary>Whether its values change as those of a flight do.</summary>
    bool Moves { get; }

    /// <summary>Whether its title says so little that it counts only if it moves.</summary>
    bool IsGuess { get; }

    /// <summary>Whether its title leaves no doubt, so that other columns need no mention.</summary>
    bool IsTelling => false;

    /// <summary>Whether most rows lack it, and would be filled in.</summary>
    bool IsSparse => false;

    /// <summary>Whether both give the same flight.</summary>
    bool IsSameAs(TSelf other);

    /// <summary>Whether the values rule the other out, whatever the titles say. Both are readable.</summary>
    bool Beats(TSelf other);
}

/// <summary>
/// The one way in which a flight's position, height and time are each chosen among the columns that could give them.
/// </summary>
internal sealed class Weighing(Table table)
{
    private readonly Sample _head = Sample.HeadOf(table);
    private readonly Lazy<Sample> _spread = new(() => Sample.SpreadOver(table));
    private readonly List<string> _notes = [];

    /// <summary>Where there was a choice.</summary>
    public IReadOnlyList<string> Notes => _notes;

    /// <summary>Null if nothing could fill the role. Two that are as good, and give different flights, are refused.</summary>
    /// <param name="what">The role in words.</param>
    /// <param name="readingsOf">All ways to fill it.</param>
    public T? Choose<T>(string what, Func<Sample, IEnumerable<T>> readingsOf)
        where T : class, IReading<T>
    {
        T[] readings = [.. readingsOf(_head).OrderBy(reading => reading.Rank)];
        if (_head.IsHead && !IsPlain(readings))
        {
            readings = [.. readingsOf(_spread.Value).OrderBy(reading => reading.Rank)];
        }

        if (Standing(readings) is not [T best, .. T[] others])
        {
            return null;
        }

        if (Array.Find(others, other => Ties(best, other)) is T twin)
        {
            throw table.RefuseHeader(
                $"{Titles(best)} and {Titles(twin)} could each give the {what}, and they differ; "
                    + $"choose with {Flags(best)} or {Flags(twin)}"
            );
        }

        if (Array.Find(readings, other => other != best && IsWorthNaming(other, best)) is T rival)
        {
            _notes.Add(
                $"several columns could give the {what}, and {Titles(best)} is used, not {Titles(rival)} (change with "
                    + $"{Flags(rival)})"
            );
        }

        return best;
    }

    /// <summary>Best first. If none can be read, they all stand, so that the best title gets its own refusal.</summary>
    public static T[] Standing<T>(T[] readings)
        where T : IReading<T>
    {
        T[] credible = Array.FindAll(readings, reading => !reading.IsGuess || (reading.IsReadable && reading.Moves));
        T[] readable = Array.FindAll(credible, reading => reading.IsReadable);
        T[] unbeaten = Array.FindAll(readable, reading => !readable.Any(other => other.Beats(reading)));
        return Array.Find([unbeaten, readable], left => left.Length > 0) ?? credible;
    }

    private static bool Ties<T>(T best, T other)
        where T : IReading<T> => other.Rank.Equals(best.Rank) && best.IsReadable && !best.IsSameAs(other);

    /// <summary>Whether the first rows bear out the best title, so that the rest need not be looked at.</summary>
    private static bool IsPlain<T>(T[] readings)
        where T : class, IReading<T> =>
        readings switch
        {
            [] or [{ IsGuess: false, IsReadable: true }] => true,
            [T first, .. T[] others] => first.IsReadable
                && (first.Moves || first.IsTelling)
                && Standing(readings).FirstOrDefault() == first
                && !others.Any(other => Ties(first, other)),
        };

    private static bool IsWorthNaming<T>(T rival, T best)
        where T : IReading<T>
    {
        if (rival.IsReadable && best.IsSparse && !rival.IsSparse)
        {
            return true;
        }

        // That a few values agree says nothing of the rows between them.
        if (rival.IsReadable && rival.IsSparse == best.IsSparse && best.IsSameAs(rival))
        {
            return false;
        }

        // Going by the titles alone, a reader would expect the rival.
        ((Role role, Column column), (Role bestRole, Column bestColumn)) = (rival.Columns[0], best.Columns[0]);
        bool hasPlainerTitle = role == bestRole && column.Rank.CompareTo(bestColumn.Rank) < 0;
        if (hasPlainerTitle || (rival.Rank.CompareTo(best.Rank) < 0 && !rival.IsGuess))
        {
            return true;
        }

        // The rival is a flight too. A mere guess matters only where the choice does not move.
        return rival.Moves && !best.IsTelling && (!rival.IsGuess || !best.Moves);
    }

    private static string Titles<T>(T reading)
        where T : IReading<T> => string.Join('/', reading.Columns.Select(entry => Wording.Quote(entry.Column.Title)));

    private string Flags<T>(T reading)
        where T : IReading<T> =>
        string.Join(' ', reading.Columns.Select(entry => table.Header.FlagFor(entry.Role, entry.Column)));
}
