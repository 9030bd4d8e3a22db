using MobilitySim.Input;

namespace MobilitySim.Trajectories.Tables;

/// <summary>A table within a JSON file.</summary>
/// <param name="Path">Such as "fleet[0].path"; empty for the whole file.</param>
/// <param name="Owner">The name or key of what it belongs to.</param>
/// <param name="IsAtTop">Whether it is the whole file, or a member of it.</param>
/// <param name="Table">Its header names coordinates.</param>
internal sealed record JsonFind(string Path, string Owner, bool IsAtTop, Table Table)
{
    public int RowCount { get; } = Table.Read(rows => rows.Count());

    /// <summary>What messages call it.</summary>
    public string Name => Path.Length > 0 ? Wording.Quote(Path) : "the outer list";

    /// <summary>1 if its keys speak of the table's subject, -1 if they speak of something else, and else 0.</summary>
    public int KeyFit
    {
        get
        {
            string[] words = [.. new Title(Path).Words.SelectMany(word => new[] { word, word.TrimEnd('s') })];
            (string[] own, string[] foreign) = Table.Subject.ListKeys;
            return words.Intersect(foreign).Any() ? -1
                : words.Intersect(own).Any() ? 1
                : 0;
        }
    }

    /// <summary>Lists of something else count only where no key speaks of the subject.</summary>
    public static List<JsonFind> Credible(List<JsonFind> finds) =>
        finds.Exists(find => find.KeyFit > 0) ? finds.FindAll(find => find.KeyFit >= 0) : finds;
}
