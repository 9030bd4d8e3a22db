using System.Runtime.CompilerServices;

namespace MobilitySim.Radio;

/// <summary>
/// A SplitMix64 stream that forks by key. Each link draws from its own fork, so its channel does not depend on
/// which other links exist or on the order of drawing, and the numbers do not change with the runtime's version.
/// </summary>
internal sealed class RandomStream(ulong seed) : Random
{
    private const ulong GoldenGamma = 0x9E3779B97F4A7C15;
    private readonly ulong _seed = seed;
    private ulong _draws;

    /// <summary>An independent stream, the same however much of this one has been drawn.</summary>
    public RandomStream Fork(int key) => new(Mix(Mix(_seed + GoldenGamma) ^ (ulong)key));

    public override double NextDouble() => Sample();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong NextBits() => Mix(_seed + (++_draws * GoldenGamma));

    protected override double Sample() => (NextBits() >> 11) * (1.0 / (1UL << 53));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Mix(ulong bits)
    {
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }
}
