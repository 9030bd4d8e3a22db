using MobilitySim.Tests.Support;

[assembly: AssemblyFixture(typeof(Ballast))]

namespace MobilitySim.Tests.Support;

/// <summary>
/// Makes full garbage collections rare, since each stops every test. The runtime starts one when the pinned heap or the heap of
/// large objects has grown by a multiple of what lives there. Every new radio kernel pins its buffers, and little else lives
/// there. The arrays are never touched, so they take no real memory.
/// </summary>
public sealed class Ballast
{
    private const int Bytes = 64 << 20;

    public byte[] Pinned { get; } = GC.AllocateUninitializedArray<byte>(Bytes, pinned: true);

    public byte[] Large { get; } = GC.AllocateUninitializedArray<byte>(Bytes);
}
