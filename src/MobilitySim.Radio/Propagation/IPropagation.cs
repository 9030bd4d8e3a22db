namespace MobilitySim.Radio.Propagation;

/// <summary>
/// The large-scale channel of one kind of user to a fixed set of stations: a function of place alone, true or guessed. It is
/// safe on any thread.
/// </summary>
internal interface IPropagation
{
    /// <summary>Fills in the linear gain to each station, antenna pattern and shadowing included.</summary>
    void Gains(Position user, Span<double> gains);

    bool HasLineOfSight(int station, Position user);
}

/// <summary>The propagation as it really is, everywhere. Only the world may hold one.</summary>
internal interface ITruePropagation : IPropagation
{
    IExpectedPropagation KnownFrom(Position measured);
}

/// <summary>
/// What someone who has measured one place expects: exact there, and the likeliest shadowing and line of sight elsewhere.
/// </summary>
internal interface IExpectedPropagation : IPropagation
{
    /// <summary>
    /// What one other place might be like, given the measured one. It draws from a fork of the stream, if at all.
    /// </summary>
    IPropagation Draw(RandomStream random, int fork);
}
