namespace MobilitySim.Radio.Propagation;

/// <summary>
/// The large-scale channel of one kind of user to a fixed set of stations: a function of place alone. All but guesses are
/// safe on any thread.
/// </summary>
internal interface IPropagation
{
    /// <summary>Fills in the linear gain to each station, antenna pattern and shadowing included.</summary>
    void Gains(Position user, Span<double> gains);

    bool HasLineOfSight(int station, Position user);

    /// <summary>
    /// A guess at one other place by someone who has measured only one. A model with no random part is its own guess.
    /// </summary>
    /// <param name="known">The place that was measured.</param>
    /// <param name="random">Null for the likeliest guess.</param>
    IPropagation GuessFrom(Position known, RandomStream? random) => this;
}

/// <summary>The paper's model, under which a UAV always has line of sight.</summary>
internal sealed class PowerLawPropagation(PowerLaw law, Position[] stations) : IPropagation
{
    public void Gains(Position user, Span<double> gains)
    {
        for (int station = 0; station < gains.Length; station++)
        {
            gains[station] = law.Gain(stations[station], user);
        }
    }

    public bool HasLineOfSight(int station, Position user) => true;
}
