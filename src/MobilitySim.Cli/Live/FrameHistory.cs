using System.Text;

namespace MobilitySim.Cli.Live;

/// <summary>
/// The most recent ticks as ready-made server-sent events, shared by all viewers. A viewer has only a cursor, so a slow
/// one costs no memory and holds nobody up: it skips what has been dropped.
/// </summary>
internal sealed class FrameHistory
{
    public const int MostFrames = 1200;
    private const int MostBytes = 16 << 20;

    private readonly Queue<(long Tick, byte[] Event)> _frames = new();
    private long _bytes;

    public void Add(long tick, string json)
    {
        byte[] message = Encoding.UTF8.GetBytes($"event: tick\nid: {tick}\ndata: {json}\n\n");
        lock (_frames)
        {
            _frames.Enqueue((tick, message));
            for (_bytes += message.Length; _frames.Count > 1 && (_frames.Count > MostFrames || _bytes > MostBytes); )
            {
                _bytes -= _frames.Dequeue().Event.Length;
            }
        }
    }

    /// <summary>All that is kept, if the cursor is from another run and lies ahead of this one.</summary>
    public List<(long Tick, byte[] Event)> After(long cursor)
    {
        lock (_frames)
        {
            return _frames.Any(frame => frame.Tick >= cursor) ? [.. _frames.Where(frame => frame.Tick > cursor)] : [.. _frames];
        }
    }
}
