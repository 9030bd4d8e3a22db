using MobilitySim.Radio;
using MobilitySim.Radio.Propagation;

namespace MobilitySim.Simulation.Exchange;

/// <summary>The propagation as it is known from where a user is: exact there, and a guess anywhere else.</summary>
internal readonly struct Surroundings(Position place, IPropagation propagation, bool revealsAll)
{
    public Position Place => place;

    /// <summary>The likeliest shadowing and line of sight. Format 1 took the true ones as known everywhere.</summary>
    public IPropagation Expected => revealsAll ? propagation : propagation.GuessFrom(place, random: null);

    /// <summary>The present gain to each station.</summary>
    public void Gains(Span<double> gains) => propagation.Gains(place, gains);
}
