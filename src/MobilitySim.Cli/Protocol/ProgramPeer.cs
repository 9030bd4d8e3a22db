using System.Collections.Concurrent;
using System.Diagnostics;
using MobilitySim.Input;

namespace MobilitySim.Cli.Protocol;

/// <summary>One process of a user's program. Any fault of it ends the command.</summary>
internal sealed class ProgramPeer : Peer, IDisposable
{
    // A child of the program may keep its output open, so the program itself is looked after this often.
    private static readonly TimeSpan LookInterval = TimeSpan.FromMilliseconds(100);

    // A service manager signals all of a service's processes, so the program may die just before we hear the request to stop.
    private static readonly TimeSpan LongestSignalGap = TimeSpan.FromMilliseconds(500);

    private readonly ChildProcess _process;
    private readonly LineReader _lines;
    private readonly BlockingCollection<byte[]> _unsent = [];
    private readonly TimeSpan _patience;
    private readonly CancellationTokenSource _ending;
    private readonly CancellationToken _stopping;
    private int _endCount;
    private bool _hasJustEnded;
    private bool _hasSent;

    public ProgramPeer(ControllerCommand command, TimeSpan patience, UnknownFields unknown, CancellationTokenSource ending)
        : base(unknown)
    {
        (_process, _patience, _ending, _stopping) = (new ChildProcess(command), patience, ending, ending.Token);
        _lines = new LineReader(_process.Output);

        // A program that does not read would block a write for ever.
        new Thread(WriteAll) { IsBackground = true }.Start();
    }

    public override void Send(byte[] message, string place)
    {
        // An answer to end would put every later one out of step. A program that gives one does so the first time.
        TimeSpan wait = _hasJustEnded && _endCount == 1 ? LookInterval : TimeSpan.Zero;
        _hasJustEnded = false;
        if (_hasSent && _lines.Take(wait, _stopping) is ReceivedLine stray)
        {
            throw Fault(
                place,
                $"it wrote {Wording.Quote(stray.Text)} unasked. Answer start, decide and scores with one line each, and end "
                    + "with none; print anything else to standard error"
            );
        }

        _hasSent = true;
        _unsent.Add(message, CancellationToken.None);
    }

    public override void SendEnd(byte[] message)
    {
        (_hasJustEnded, _endCount) = (true, _endCount + 1);
        _unsent.Add(message, CancellationToken.None);
    }

    /// <summary>The end of its input tells the program to finish.</summary>
    public void CloseInput() => _unsent.CompleteAdding();

    public int? ExitCodeWithin(TimeSpan patience) => _process.ExitCodeWithin(patience);

    public void Dispose()
    {
        CloseInput();
        _process.Dispose();
    }

    protected override ReceivedLine Receive(string place)
    {
        long started = Stopwatch.GetTimestamp();
        for (bool hasDied = false; ; hasDied = _process.ExitCodeWithin(TimeSpan.Zero) is not null)
        {
            bool isLate = Stopwatch.GetElapsedTime(started) > _patience;
            if (_lines.Take(LookInterval, _stopping) is ReceivedLine line)
            {
                return line;
            }

            if (hasDied || _lines.HasEnded)
            {
                _stopping.WaitHandle.WaitOne(LongestSignalGap);
                throw Fault(place, HowItEnded());
            }

            if (isLate)
            {
                throw Fault(place, Silence());
            }
        }
    }

    protected override void Refuse(BadInputException fault, string place)
    {
        _stopping.ThrowIfCancellationRequested();
        _ending.Cancel();
        throw fault;
    }

    protected override Exception Reset(JsonField request) => request.Refuse("is for serve; this command chooses its own runs");

    private BadInputException Fault(string place, string cause)
    {
        // What a program does once both of us were told to stop is no fault of it.
        _stopping.ThrowIfCancellationRequested();
        _ending.Cancel();
        return new BadInputException(place, cause);
    }

    private string HowItEnded() =>
        _process.ExitCodeWithin(TimeSpan.FromSeconds(1)) switch
        {
            null => "it closed its standard output without an answer",
            int code and > 128 and < 160 => $"it was killed by signal {code - 128} without an answer",
            int code => $"it ended with exit code {code} without an answer",
        };

    private string Silence() =>
        (
            _lines.Unfinished is string begun
                ? $"after {_patience.TotalSeconds} s it has written only {Wording.Quote(begun)}"
                : $"it has been silent for {_patience.TotalSeconds} s"
        )
        + ". End each answer with a newline and flush the output, as in print(answer, flush=True); if it needs longer, "
        + "raise --controller-timeout";

    private void WriteAll()
    {
        try
        {
            using Stream input = _process.Input;
            foreach (byte[] message in _unsent.GetConsumingEnumerable(CancellationToken.None))
            {
                input.Write(message);
                input.Flush();
            }
        }
        catch (Exception closed) when (closed is IOException or ObjectDisposedException)
        {
            // Whoever waits for the answer tells what became of the program.
        }
    }
}
