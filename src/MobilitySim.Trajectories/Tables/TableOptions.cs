using System.Text;

namespace MobilitySim.Trajectories.Tables;

internal enum DecimalMark
{
    Point,
    Comma,
}

/// <summary>What the user says about a table where guessing would be unsafe.</summary>
internal sealed record TableOptions
{
    /// <summary>The header that holds each role, such as "time" → "Zeit".</summary>
    public IReadOnlyDictionary<string, string> Columns { get; init; } = new Dictionary<string, string>();

    /// <summary>The unit of each role, such as "z" → "ft".</summary>
    public IReadOnlyDictionary<string, string> Units { get; init; } = new Dictionary<string, string>();

    public DecimalMark? DecimalMark { get; init; }

    public Encoding? Encoding { get; init; }

    /// <summary>Whether any column is named by its number, counted from 1.</summary>
    public bool NumbersColumns => Columns.Values.Any(header => int.TryParse(header, out _));

    /// <summary>Whether the user says that no column has this role.</summary>
    public bool Declines(string role) =>
        string.Equals(Columns.GetValueOrDefault(role), "none", StringComparison.OrdinalIgnoreCase);
}
