using MobilitySim.Input;
using MobilitySim.Studies.Sweeps;

namespace MobilitySim.Cli.Cluster;

/// <summary>Every Nth piece of a sweep, from piece I on.</summary>
internal readonly record struct Shard(int Index, int Count)
{
    public static Shard Parse(string text) =>
        text.Split('/') is [string first, string second]
        && int.TryParse(first, out int index)
        && int.TryParse(second, out int count)
        && index >= 0
        && index < count
            ? new Shard(index, count)
            : throw new BadInputException(
                "--shard",
                $"{Wording.Quote(text)} is not I/N with I below N; shards count from 0, as in 0/4 to 3/4"
            );

    /// <summary>Which of so many shards holds a piece.</summary>
    public static int IndexOf(int pieceIndex, int shardCount) => pieceIndex % shardCount;

    public PieceId[] Of(SweepManifest manifest)
    {
        (int shardIndex, int shardCount) = this;
        return [.. manifest.Pieces().Where((_, index) => IndexOf(index, shardCount) == shardIndex)];
    }
}
