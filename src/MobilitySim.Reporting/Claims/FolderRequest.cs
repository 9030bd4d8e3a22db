namespace MobilitySim.Reporting.Claims;

/// <summary>Where a command wants to put its results.</summary>
/// <param name="Location">The user's choice, or null for a folder under <c>results/</c>.</param>
/// <param name="Force">Whether earlier results may be removed.</param>
internal sealed record FolderRequest(string? Location, bool Force)
{
    /// <summary>The full paths of what the command reads, which must outlast the earlier results.</summary>
    public IReadOnlyCollection<string> Inputs { get; init; } = [];

    /// <summary>What to suggest if the folder holds results. Null for another folder or <c>--force</c>.</summary>
    public string? IfTaken { get; init; }

    /// <summary>Ends the wait for the folder, with nothing removed.</summary>
    public CancellationToken Stopping { get; init; }
}
