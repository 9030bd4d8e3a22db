using System.Numerics;
using MobilitySim.Radio;
using MobilitySim.Simulation.Exchange;

namespace MobilitySim.Simulation.Control.Estimation;

/// <summary>One draw of a forecast, and the room in which its users are drawn one after another.</summary>
internal readonly ref struct DrawUnderWay
{
    public required ChannelState Channel { get; init; }

    public required RandomStream Random { get; init; }

    public required FillSurprises Fill { get; init; }

    /// <summary>The last user's, with a place for every antenna of every station.</summary>
    public required Span<Complex> Surprises { get; init; }

    /// <summary>Of the last user's new scatter. This and the next have a place for every station.</summary>
    public required Span<double> Deviations { get; init; }

    public required Span<double> Powers { get; init; }

    /// <summary>Draws the next user's surprises.</summary>
    public ReadOnlySpan<Complex> Surprise(int count)
    {
        Fill(Random, Surprises[..count]);
        return Surprises[..count];
    }
}
