namespace MobilitySim.Cli.Feeds;

/// <summary>A source of positions, which leaves them in the inbox from a thread of its own.</summary>
internal interface IFeed : IDisposable
{
    /// <summary>The line that says where it listens.</summary>
    string Address { get; }

    /// <summary>Whether positions that are not read in time are lost. Otherwise their sender has to wait.</summary>
    bool CanOverflow { get; }

    /// <summary>Starts to pass positions on.</summary>
    /// <param name="warn">Is told, on the feed's thread, what was noticed about it.</param>
    void Start(Action<string> warn);
}
