using System.Diagnostics;
using MobilitySim.Input;
using MobilitySim.Scenarios.Events;
using MobilitySim.Simulation.Live;
using MobilitySim.Trajectories.Mavlink;

namespace MobilitySim.Cli.Feeds;

/// <summary>Reads positions as JSON lines, until the stream ends. A bad line is counted and skipped.</summary>
internal sealed class LineFeed(Stream input, FeedLines lines, Inbox inbox) : IFeed
{
    private const int LongestLineBytes = 1 << 16;
    private const int MostNamedBadLines = 3;

    // So many positions in so little time are a file, and no feed.
    private const int FewestOfAFile = 20;
    private static readonly TimeSpan Instant = TimeSpan.FromSeconds(0.3);

    private long _lineNumber;
    private long _badCount;

    public string Address => "Feed       JSON lines on standard input";

    public bool CanOverflow => false;

    public void Start(Action<string> warn) => new Thread(() => ReadAll(warn)) { IsBackground = true, Name = "Feed" }.Start();

    /// <summary>On the caller's thread.</summary>
    public void ReadAll(Action<string> warn)
    {
        var reading = Stopwatch.StartNew();
        try
        {
            ForEachLine(warn);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            warn($"Standard input cannot be read any more, so the run ends: {failure.Message}");
        }

        if (_lineNumber - _badCount >= FewestOfAFile && reading.Elapsed < Instant)
        {
            warn(
                $"All {_lineNumber:N0} lines of the feed came at once. A line is stamped when it arrives, so send each at its "
                    + "own time; to replay a recorded flight, give its file to run."
            );
        }

        inbox.End();
    }

    public void Dispose()
    {
        // A read of standard input cannot be broken off. Its thread ends with the process.
    }

    private void ForEachLine(Action<string> warn)
    {
        using var buffered = new BufferedStream(input);
        var line = new byte[LongestLineBytes];
        long length = 0;
        for (int next = buffered.ReadByte(); next >= 0 || length > 0; next = next < 0 ? next : buffered.ReadByte())
        {
            if (next is '\n' or < 0)
            {
                Take(line.AsSpan(0, (int)Math.Min(length, line.Length)), isWhole: length <= line.Length, warn);
                length = 0;
            }
            else if (length++ < line.Length)
            {
                line[length - 1] = (byte)next;
            }
        }
    }

    private void Take(ReadOnlySpan<byte> line, bool isWhole, Action<string> warn)
    {
        string place = $"standard input, line {++_lineNumber}";
        line = (line.StartsWith("\uFEFF"u8) ? line["\uFEFF"u8.Length..] : line).Trim(" \t\r"u8);
        if (line.IsEmpty && isWhole)
        {
            return;
        }

        try
        {
            PositionReceived position = isWhole
                ? lines.Read(line, place)
                : throw new BadInputException(place, $"is longer than {LongestLineBytes >> 10} kB");
            inbox.Receive(position, lines.WithVelocity);
        }
        catch (BadInputException bad)
        {
            inbox.Metrics.Count(PacketFault.Damaged, 1);
            if (++_badCount <= MostNamedBadLines)
            {
                warn(
                    $"{bad.Message}. The line is skipped"
                        + (_badCount == MostNamedBadLines ? "; further bad ones are only counted." : ".")
                );
            }
        }
    }
}
