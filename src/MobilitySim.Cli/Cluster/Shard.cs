using MobilitySim.Input;
using MobilitySim.Simulation.Sweeps;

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

    public bool Holds(int pieceIndex) => pieceIndex % Count == Index;

    public PieceId[] Of(SweepManifest manifest)
    {
        Shard shard = this;
        return [.. manifest.Pieces().Where((_, index) => shard.Holds(index))];
    }
}
