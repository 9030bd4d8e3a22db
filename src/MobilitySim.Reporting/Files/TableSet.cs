namespace MobilitySim.Reporting.Files;

/// <summary>CSV files that grow together. If a write fails, all go back to the last commit, so that their rows agree.</summary>
internal sealed class TableSet : IDisposable
{
    private readonly List<(Stream File, CsvBuffer Rows)> _tables = [];

    public int PendingBytes
    {
        get
        {
            int bytes = 0;
            foreach ((_, CsvBuffer rows) in _tables)
            {
                bytes += rows.Bytes.Length;
            }

            return bytes;
        }
    }

    /// <summary>Takes over an unbuffered stream, and returns where its rows go.</summary>
    public CsvBuffer Add(Stream file, params string[] headers)
    {
        _tables.Add((file, new CsvBuffer(headers)));
        return _tables[^1].Rows;
    }

    public void Commit()
    {
        long[] lengths = [.. _tables.Select(table => table.File.Position)];
        try
        {
            _tables.ForEach(table => ResultFolder.Write(table.File, table.Rows.Bytes));
        }
        catch (IOException)
        {
            foreach (((Stream file, _), long length) in _tables.Zip(lengths))
            {
                file.SetLength(length);
            }

            throw;
        }
        finally
        {
            _tables.ForEach(table => table.Rows.Clear());
        }
    }

    public void Dispose() => _tables.ForEach(table => table.File.Dispose());
}
