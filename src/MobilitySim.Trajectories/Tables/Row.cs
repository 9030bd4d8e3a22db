namespace MobilitySim.Trajectories.Tables;

/// <summary>A table's row: its line in the file, counted from 1, and its trimmed cells.</summary>
internal readonly record struct Row(int Line, string[] Cells)
{
    public bool IsBlank => Array.TrueForAll(Cells, cell => cell.Length == 0);

    public string this[Column column] => column.Index < Cells.Length ? Cells[column.Index] : "";
}
