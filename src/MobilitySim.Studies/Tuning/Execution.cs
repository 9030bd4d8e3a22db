using MobilitySim.Studies.Sweeps;

namespace MobilitySim.Studies.Tuning;

/// <summary>
/// Keeps a tuning's finished pieces, so that it can resume. The same tuning asks for the same rounds in the same order.
/// </summary>
internal interface IRoundStore
{
    /// <summary>The pieces of this round that are done, and where to put further ones.</summary>
    (Dictionary<PieceId, SweepPiece> Done, Action<SweepPiece> Save) Open(int round, SweepManifest manifest);
}

/// <summary>How a study is run. None of it changes a figure.</summary>
/// <param name="ThreadCount">How many cores to use.</param>
/// <param name="Stopping">Ends the study with an <see cref="OperationCanceledException"/>.</param>
internal sealed record Execution(int ThreadCount, CancellationToken Stopping)
{
    public IRoundStore? Store { get; init; }

    /// <summary>
    /// Is told the present step and about how many runs are done, on any thread. How many are left depends on what they show.
    /// </summary>
    public Action<string, int>? Progress { get; init; }

    /// <summary>Is told once, on any thread, roughly how much longer the answer may take.</summary>
    public Action<TimeSpan>? Estimated { get; init; }
}
