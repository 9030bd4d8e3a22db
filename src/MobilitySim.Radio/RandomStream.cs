using System.Numerics;
using System.Runtime.CompilerServices;

namespace MobilitySim.Radio;

/// <summary>
/// A SplitMix64 stream that forks by key. Each link draws from its own fork, so its channel does not depend on
/// which other links exist or on the order of drawing, and the numbers do not change with the runtime's version.
/// </summary>
internal sealed class RandomStream(ulong seed) : Random
{
    private const ulong GoldenGamma = 0x9E3779B97F4A7C15;
    private const ulong FirstMultiplier = 0xBF58476D1CE4E5B9;
    private const ulong SecondMultiplier = 0x94D049BB133111EB;

    private readonly ulong _seed = seed;
    private ulong _draws;

    /// <summary>An independent stream, the same however much of this one has been drawn.</summary>
    public RandomStream Fork(int key) => new(SeedOfFork(_seed, key));

    /// <summary>A fork of a fork, and so on.</summary>
    public RandomStream Fork(ReadOnlySpan<int> keys)
    {
        ulong forked = _seed;
        foreach (int key in keys)
        {
            forked = SeedOfFork(forked, key);
        }

        return new(forked);
    }

    public override double NextDouble() => Sample();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong NextBits() => Mix(_seed + (++_draws * GoldenGamma));

    /// <summary>Fills in the next numbers, a vector at a time. The span needs room for whole vectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void NextBits(int count, Span<ulong> bits)
    {
        Vector<ulong> states = Vector.CreateSequence(_seed + ((_draws + 1) * GoldenGamma), GoldenGamma);
        _draws += (ulong)count;
        for (int index = 0; index < count; index += Vector<ulong>.Count)
        {
            Vector<ulong> mixed = (states ^ (states >> 30)) * FirstMultiplier;
            mixed = (mixed ^ (mixed >> 27)) * SecondMultiplier;
            (mixed ^ (mixed >> 31)).CopyTo(bits[index..]);
            states += new Vector<ulong>(unchecked(GoldenGamma * (ulong)Vector<ulong>.Count));
        }
    }

    protected override double Sample() => (NextBits() >> 11) * (1.0 / (1UL << 53));

    private static ulong SeedOfFork(ulong parent, int key) => Mix(Mix(parent + GoldenGamma) ^ (ulong)key);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Mix(ulong bits)
    {
        bits = (bits ^ (bits >> 30)) * FirstMultiplier;
        bits = (bits ^ (bits >> 27)) * SecondMultiplier;
        return bits ^ (bits >> 31);
    }
}
