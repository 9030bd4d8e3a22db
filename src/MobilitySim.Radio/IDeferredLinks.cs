using System.Numerics;

namespace MobilitySim.Radio;

/// <summary>
/// The links of a channel's first users, which are worked out when they are read. A large channel then need not pass through
/// main memory on its way to the kernel. It is safe on any thread.
/// </summary>
internal interface IDeferredLinks
{
    int UserCount { get; }

    /// <summary>Whether the link's fading is left out. Its estimate is then zero, and its stale variance is 1.</summary>
    bool IsMeanOnly(int station, int user);

    /// <summary>Works out the link's estimate, unless its own buffer has it already.</summary>
    void Complete(int station, int user, Span<Complex> stored);

    /// <summary>Works it out into any buffer.</summary>
    void Fill(int station, int user, Span<Complex> estimate);

    /// <summary>A hint that it will be asked for soon.</summary>
    void Prefetch(int station, int user);
}
