using System.Buffers;
using System.Collections.Concurrent;
using System.Diagnostics.CodeAnalysis;
using System.Text;

namespace MobilitySim.Cli.Protocol;

/// <param name="Text">Only its start, if it is too long.</param>
/// <param name="IsTooLong">Whether it is over the limit.</param>
internal sealed record ReceivedLine(string Text, bool IsTooLong = false);

/// <summary>Reads a stream's lines on a thread of its own, so that waiting for one can time out or be stopped.</summary>
[SuppressMessage("Design", "CA1001", Justification = "Its thread may never end, and its queue makes no wait handle.")]
internal sealed class LineReader
{
    public const int LongestMegabytes = 16;
    private const int HeadBytes = 256,
        MostWaiting = 8;

    private readonly BlockingCollection<ReceivedLine> _lines = new(MostWaiting);
    private readonly ArrayBufferWriter<byte> _line = new();
    private volatile string? _unfinished;
    private bool _skipsLine;

    /// <param name="stream">Empty lines in it are passed over.</param>
    /// <param name="ended">Runs on the reading thread, after the last line.</param>
    public LineReader(Stream stream, Action? ended = null) =>
        new Thread(() =>
        {
            ReadAll(stream);
            ended?.Invoke();
        })
        {
            IsBackground = true,
        }.Start();

    public bool HasEnded => _lines.IsCompleted;

    /// <summary>The start of a line that has begun but not ended.</summary>
    public string? Unfinished => _unfinished;

    /// <summary>Null at the end of the stream, or if no line came in time.</summary>
    public ReceivedLine? Take(TimeSpan patience, CancellationToken stopping) =>
        _lines.TryTake(out ReceivedLine? line, (int)Math.Min(patience.TotalMilliseconds, int.MaxValue), stopping) ? line : null;

    private void ReadAll(Stream stream)
    {
        var chunk = new byte[1 << 16];
        try
        {
            while (stream.Read(chunk) is int count and > 0)
            {
                Add(chunk.AsSpan(0, count));
            }
        }
        catch (Exception closed) when (closed is IOException or ObjectDisposedException)
        {
            // The other side has gone, which is an end too.
        }

        EndLine();
        _lines.CompleteAdding();
    }

    private void Add(ReadOnlySpan<byte> bytes)
    {
        for (int end; (end = bytes.IndexOf((byte)'\n')) >= 0; bytes = bytes[(end + 1)..])
        {
            Extend(bytes[..end]);
            EndLine();
        }

        Extend(bytes);
        _unfinished = _line.WrittenCount > 0 ? Head() : null;
    }

    private void Extend(ReadOnlySpan<byte> bytes)
    {
        _line.Write(_skipsLine ? [] : bytes);
        if (_line.WrittenCount > LongestMegabytes << 20)
        {
            _lines.Add(new ReceivedLine(Head(), IsTooLong: true));
            _line.ResetWrittenCount();
            _skipsLine = true;
        }
    }

    private void EndLine()
    {
        string text = Encoding.UTF8.GetString(_line.WrittenSpan).Trim().TrimStart('\uFEFF');
        _line.ResetWrittenCount();
        _skipsLine = false;
        if (text.Length > 0)
        {
            _lines.Add(new ReceivedLine(text));
        }
    }

    private string Head() => Encoding.UTF8.GetString(_line.WrittenSpan[..Math.Min(HeadBytes, _line.WrittenCount)]);
}
