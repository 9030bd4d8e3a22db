namespace MobilitySim.Input;

/// <summary>Reads a stream up to a number of bytes. Past them it refuses the named file or, given no name, ends.</summary>
internal sealed class BoundedStream(Stream inner, long largestBytes, string? name) : Stream
{
    private long _readBytes;

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => _readBytes;
        set => throw new NotSupportedException();
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override int Read(Span<byte> buffer)
    {
        int count = inner.Read(name is null ? buffer[..(int)Math.Min(buffer.Length, largestBytes - _readBytes)] : buffer);
        _readBytes += count;
        return name is not null && _readBytes > largestBytes
            ? throw new BadInputException(name, $"holds more than {largestBytes >> 20:N0} MB, the limit for such a file")
            : count;
    }

    public override void Flush() { }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            inner.Dispose();
        }

        base.Dispose(disposing);
    }
}
