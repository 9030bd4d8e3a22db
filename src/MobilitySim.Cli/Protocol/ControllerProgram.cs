using MobilitySim.Input;
using MobilitySim.Scenarios;
using MobilitySim.Studies.Sweeps;

namespace MobilitySim.Cli.Protocol;

/// <summary>
/// A user's program for one command: a process for each run that goes on at the same time, used again and again.
/// </summary>
/// <param name="command">Starts it.</param>
/// <param name="patience">How long an answer may take.</param>
/// <param name="warn">Is told what is amiss but does no harm.</param>
/// <param name="stopping">Ends any waiting for it.</param>
internal sealed class ControllerProgram(
    ControllerCommand command,
    TimeSpan patience,
    Action<string> warn,
    CancellationToken stopping
) : IDisposable
{
    private static readonly TimeSpan LongestFarewell = TimeSpan.FromSeconds(5),
        HurriedFarewell = TimeSpan.FromSeconds(0.5);

    private readonly Lock _gate = new();
    private readonly UnknownFields _unknown = new(warn);

    // The first fault ends the waiting for all other processes too.
    private readonly CancellationTokenSource _ending = CancellationTokenSource.CreateLinkedTokenSource(stopping);
    private readonly List<ProgramPeer> _all = [];
    private readonly Stack<ProgramPeer> _idle = [];
    private Introduction? _unused;
    private byte[] _unusedStart = [];
    private string? _name;

    public string Command => command.Text;

    /// <summary>What results call it, in place of the name that it gives itself.</summary>
    public string? GivenName { get; set; } = command.Name;

    /// <summary>Sends <c>start</c>, and returns the run that follows.</summary>
    public Conversation Begin(Scenario scenario)
    {
        (ProgramPeer peer, Greeting greeting) = TakeUnused(scenario) ?? Introduce(scenario);
        return new Conversation(peer, scenario, greeting with { Name = GivenName ?? greeting.Name })
        {
            Finished = () => Release(peer),
        };
    }

    /// <summary>
    /// A study must know the name before it runs anything, and only a <c>start</c> brings that. It counts as the start of the
    /// first run that is like it.
    /// </summary>
    public StudyController ForStudy(Scenario firstRun)
    {
        // Before it starts, since it may write to a file that it names.
        string fingerprint = command.Fingerprint();
        _unused = Introduce(firstRun);
        _unusedStart = Messages.Start(firstRun);
        return new StudyController(GivenName ?? _unused.Greeting.Name, Begin) { Fingerprint = fingerprint };
    }

    /// <summary>Ends each process's input, gives them a while to finish, and kills whatever is left.</summary>
    public void Dispose()
    {
        _all.ForEach(peer => peer.CloseInput());
        bool isHurried = _ending.IsCancellationRequested;
        _ending.Dispose();
        DateTime deadline = DateTime.UtcNow + (isHurried ? HurriedFarewell : LongestFarewell);
        HashSet<int?> exitCodes = [];
        foreach (ProgramPeer peer in _all)
        {
            int? exitCode = peer.ExitCodeWithin(TimeSpan.FromTicks(Math.Max(0, (deadline - DateTime.UtcNow).Ticks)));
            exitCodes.Add(peer == _unused?.Peer ? 0 : exitCode);
            peer.Dispose();
        }

        foreach (int? exitCode in exitCodes.Where(exitCode => exitCode != 0 && !isHurried))
        {
            warn(
                exitCode is null
                    ? $"The controller was killed, because it still ran {LongestFarewell.TotalSeconds} s after its "
                        + "input had ended."
                    : $"The controller ended with exit code {exitCode} after its last answer."
            );
        }
    }

    private Introduction? TakeUnused(Scenario scenario)
    {
        lock (_gate)
        {
            Introduction? fitting = _unused is not null && _unusedStart.SequenceEqual(Messages.Start(scenario)) ? _unused : null;
            _unused = fitting is null ? _unused : null;
            return fitting;
        }
    }

    private Introduction Introduce(Scenario scenario)
    {
        ProgramPeer peer = Take();
        var greeting = Greeting.Ask(peer, scenario);
        _name ??= greeting.Name;
        return greeting.Name == _name
            ? new Introduction(peer, greeting)
            : throw new BadInputException(
                Peer.Place(scenario, "the start"),
                $"it is now called {Wording.Quote(greeting.Name)}, but was {Wording.Quote(_name)}; answer every start "
                    + "with one name"
            );
    }

    private ProgramPeer Take()
    {
        lock (_gate)
        {
            if (!_idle.TryPop(out ProgramPeer? peer))
            {
                _all.Add(peer = new ProgramPeer(command, patience, _unknown, _ending));
            }

            return peer;
        }
    }

    private void Release(ProgramPeer peer)
    {
        lock (_gate)
        {
            _idle.Push(peer);
        }
    }

    private sealed record Introduction(ProgramPeer Peer, Greeting Greeting);
}
