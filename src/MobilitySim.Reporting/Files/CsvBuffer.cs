using System.Buffers;
using System.Globalization;
using System.Text;
using MobilitySim.Input;

namespace MobilitySim.Reporting.Files;

/// <summary>CSV rows as UTF-8 in memory, so that a file only ever receives whole ones.</summary>
internal sealed class CsvBuffer
{
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\t\"\r\n");
    private static readonly long[] PowersOfTen = [1, 10, 100, 1_000, 10_000, 100_000, 1_000_000, 10_000_000];

    private readonly ArrayBufferWriter<byte> _bytes = new();
    private bool _rowIsOpen;

    public CsvBuffer(params string[] headers)
    {
        foreach (string header in headers)
        {
            Text(header);
        }

        EndRow();
    }

    public ReadOnlySpan<byte> Bytes => _bytes.WrittenSpan;

    /// <summary>A cell that a spreadsheet will show as text, never run as a formula.</summary>
    public static byte[] EncodeText(string text)
    {
        bool looksLikeFormula =
            text is ['=' or '+' or '-' or '@' or '\t' or '\r', ..]
            && !decimal.TryParse(
                text,
                NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint,
                CultureInfo.InvariantCulture,
                out _
            );
        string safe = looksLikeFormula ? "'" + text : text;
        return Encoding.UTF8.GetBytes(
            safe.AsSpan().ContainsAny(NeedQuotes) ? $"\"{safe.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : safe
        );
    }

    public void Clear() => _bytes.ResetWrittenCount();

    public CsvBuffer Text(string text) => Encoded(EncodeText(text));

    public CsvBuffer Encoded(ReadOnlySpan<byte> cell)
    {
        cell.CopyTo(Cell(cell.Length));
        return Advance(cell.Length);
    }

    public CsvBuffer Flag(bool value) => Integer(value ? 1 : 0);

    public CsvBuffer Integer(long value)
    {
        value.TryFormat(Cell(20), out int length, provider: CultureInfo.InvariantCulture);
        return Advance(length);
    }

    public CsvBuffer Seconds(TimeSpan? time) => time is TimeSpan known ? Scaled(known.Ticks, decimals: 7) : Encoded([]);

    /// <summary>As <see cref="UtcStamp"/> has it. Null is an empty cell.</summary>
    public CsvBuffer Utc(DateTime? moment)
    {
        if (moment is not DateTime known)
        {
            return Encoded([]);
        }

        // The round-trip format is much the fastest, and has four more digits before its Z.
        Span<byte> cell = Cell(32);
        UtcStamp.Rounded(known).TryFormat(cell, out _, "O", CultureInfo.InvariantCulture);
        cell[UtcStamp.Example.Length - 1] = (byte)'Z';
        return Advance(UtcStamp.Example.Length);
    }

    /// <summary>Every digit that is needed to read the same number back. Null is an empty cell.</summary>
    public CsvBuffer Exact(double? value) =>
        value is not double known ? Encoded([])
        : double.IsInfinity(known) ? Encoded(known > 0 ? "inf"u8 : "-inf"u8)
        : Advance(known.TryFormat(Cell(32), out int length, provider: CultureInfo.InvariantCulture) ? length : 0);

    /// <summary>Rounded, without trailing zeros. Null is an empty cell.</summary>
    public CsvBuffer Number(double? value, int decimals) =>
        value is double known && Math.Abs(known) < 1e11
            ? Scaled((long)Math.Round(known * PowersOfTen[decimals]), decimals)
            : Exact(value);

    public void EndRow()
    {
        _bytes.Write("\n"u8);
        _rowIsOpen = false;
    }

    // Formatting a whole number and placing the point is several times faster than formatting a double.
    private CsvBuffer Scaled(long units, int decimals)
    {
        Span<byte> cell = Cell(32);
        cell[0] = (byte)'-';
        int length = units < 0 ? 1 : 0;
        (long whole, long fraction) = Math.DivRem(Math.Abs(units), PowersOfTen[decimals]);
        whole.TryFormat(cell[length..], out int digits, provider: CultureInfo.InvariantCulture);
        length += digits;
        if (fraction > 0)
        {
            // The added power of ten keeps the leading zeros, and its 1 makes room for the point.
            (fraction + PowersOfTen[decimals]).TryFormat(cell[length..], out digits, provider: CultureInfo.InvariantCulture);
            cell[length] = (byte)'.';
            length = cell[..(length + digits)].LastIndexOfAnyExcept((byte)'0') + 1;
        }

        return Advance(length);
    }

    private Span<byte> Cell(int longest)
    {
        if (_rowIsOpen)
        {
            _bytes.Write(","u8);
        }

        _rowIsOpen = true;
        return _bytes.GetSpan(longest);
    }

    private CsvBuffer Advance(int length)
    {
        _bytes.Advance(length);
        return this;
    }
}
