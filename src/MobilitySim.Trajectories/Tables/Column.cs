namespace MobilitySim.Trajectories.Tables;

/// <summary>A column that may have a role.</summary>
/// <param name="Index">Counted from 0.</param>
/// <param name="Title">As the file spells it.</param>
/// <param name="Match">How the title has the role.</param>
/// <param name="Unit">Null if neither the file nor the user gives one.</param>
/// <param name="Factor">To SI units or degrees; NaN if the role has no such unit.</param>
internal sealed record Column(int Index, string Title, TitleMatch Match, string? Unit, double Factor)
{
    public string? Meaning => Match.Meaning;

    /// <summary>How well the title alone fits, best first.</summary>
    public (Closeness Closeness, int Meaning, bool IsApart) Rank { get; init; }

    /// <summary>Whether words that are not known stand beside the role's own.</summary>
    public bool IsGuess => Match.Closeness == Closeness.AmongUnknownWords;

    /// <summary>A column that is read as it stands.</summary>
    public static Column Plain(int index, string title) =>
        new(index, title, new TitleMatch(null, null, Closeness.Exact, []), null, 1);

    /// <summary>Whether both titles have the same words beside their roles', as "mocap_x" and "mocap_y" do.</summary>
    public bool IsKinOf(Column other) => Match.OtherWords.SequenceEqual(other.Match.OtherWords);
}
