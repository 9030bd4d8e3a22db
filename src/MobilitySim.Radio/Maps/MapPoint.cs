namespace MobilitySim.Radio.Maps;

/// <summary>One cell's level: an RSRP in dBm, or a gain in dB.</summary>
internal readonly record struct CellLevel(int Cell, double LevelDb);

/// <summary>The cells that were heard at one place and time.</summary>
internal sealed record Scan(Position Place, CellLevel[] Heard);

/// <summary>The mean of the scans in one small box. It has a level for every cell, but most share one.</summary>
/// <param name="Place">The scans' mean place.</param>
/// <param name="UnheardDb">The level of each cell that none of them heard.</param>
/// <param name="Heard">The other cells' levels.</param>
internal sealed record MapPoint(Position Place, double UnheardDb, CellLevel[] Heard)
{
    public void Levels(Span<double> levelsDb)
    {
        levelsDb.Fill(UnheardDb);
        foreach (CellLevel heard in Heard)
        {
            levelsDb[heard.Cell] = heard.LevelDb;
        }
    }
}
