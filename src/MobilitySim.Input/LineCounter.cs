namespace MobilitySim.Input;

/// <summary>Turns rising byte offsets into line numbers, in one pass over the text.</summary>
internal sealed class LineCounter(byte[] utf8)
{
    private int _offset;
    private int _line = 1;

    public int LineAt(long offset)
    {
        _line += utf8.AsSpan(_offset, (int)offset - _offset).Count((byte)'\n');
        _offset = (int)offset;
        return _line;
    }
}
