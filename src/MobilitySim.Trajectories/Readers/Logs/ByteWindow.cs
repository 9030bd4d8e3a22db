using MobilitySim.Input;

namespace MobilitySim.Trajectories.Readers.Logs;

/// <summary>A sliding view of a binary log, which reads any size in a fixed buffer and can step over damage.</summary>
internal sealed class ByteWindow(Stream stream)
{
    private readonly byte[] _buffer = new byte[1 << 20];
    private int _start;
    private int _end;
    private bool _isExhausted;

    public long SkippedBytes { get; private set; }

    public IEnumerable<string> Warnings =>
        SkippedBytes == 0 ? [] : [$"skipped {Wording.Count(SkippedBytes, "byte")} where the log is damaged or cut short"];

    /// <summary>At least this many bytes from here on, or all that are left.</summary>
    public ReadOnlySpan<byte> Peek(int count)
    {
        if (_end - _start < count && !_isExhausted)
        {
            _buffer.AsSpan(_start.._end).CopyTo(_buffer);
            (_start, _end) = (0, _end - _start);
            _end += stream.ReadAtLeast(_buffer.AsSpan(_end), _buffer.Length - _end, throwOnEndOfStream: false);
            _isExhausted = _end < _buffer.Length;
        }

        return _buffer.AsSpan(_start.._end);
    }

    public void Consume(int count) => _start += count;

    public void SkipDamagedByte()
    {
        _start++;
        SkippedBytes++;
    }
}
