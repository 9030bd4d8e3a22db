namespace MobilitySim.Trajectories.Tables;

/// <summary>A table's row: its line in the file, counted from 1, and its trimmed cells.</summary>
internal readonly record struct Row(int Line, string[] Cells)
{
    public bool IsBlank => Array.TrueForAll(Cells, cell => cell.Length == 0);

    public bool IsComment => Cells is [['#', ..], ..];

    public int NumberCount => Cells.Count(Cell.IsNumber);

    /// <summary>Whether this looks like data rather than titles.</summary>
    public bool IsNumbers => !IsComment && NumberCount >= Math.Max(2, Cells.Count(cell => cell.Length > 0) / 3);

    /// <summary>Whether the cells are 0, 1, 2 and so on.</summary>
    public bool IsCounting => Cells.SkipWhile(cell => cell.Length == 0).Index().All(cell => cell.Item == $"{cell.Index}");

    public string this[Column column] => column.Index < Cells.Length ? Cells[column.Index] : "";
}
