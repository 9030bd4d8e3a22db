namespace MobilitySim.Trajectories.Tables;

/// <summary>What a table is expected to be about, which decides whose position "home_lat" or "site_lat" is.</summary>
/// <param name="ColumnFlag">What messages advise for naming a column.</param>
/// <param name="UnitFlag">What messages advise for giving a unit.</param>
/// <param name="OwnWords">Words beside a header that leave its meaning alone.</param>
/// <param name="ForeignWords">Words that make a coordinate something else's.</param>
/// <param name="Exports">The programs whose tables are known. The first that fits is taken.</param>
internal sealed record Subject(string ColumnFlag, string UnitFlag, string[] OwnWords, string[] ForeignWords, Export[] Exports)
{
    /// <summary>An example of naming columns by number.</summary>
    public required string NumberingExample { get; init; }

    /// <summary>Null for a subject that has no times.</summary>
    public Role? Time { get; init; }

    /// <summary>Words in JSON's keys for a list of this subject, and for a list of something else.</summary>
    public required (string[] Own, string[] Foreign) ListKeys { get; init; }

    /// <summary>What to do with a file in a format that cannot be read.</summary>
    public required string ExportAdvice { get; init; }
}

/// <summary>What is known of one program's tables.</summary>
/// <param name="Name">What messages call it.</param>
/// <param name="Marks">Squeezed headers that its tables all have.</param>
internal record Export(string Name, params string[] Marks)
{
    /// <summary>The headers of roles that their names do not give away. The first that is there is taken.</summary>
    public (string Role, string Header)[] Columns { get; init; } = [];

    /// <summary>Units that the headers leave out.</summary>
    public (string Role, string Unit)[] Units { get; init; } = [];

    /// <summary>For a program that writes no header: the headers for a row of its own, and null for any other row.</summary>
    public Func<string[], string[]?>? TitlesFor { get; init; }

    public string? UnitOf(Role role) => Array.Find(Units, known => known.Role == role.Name).Unit;
}
