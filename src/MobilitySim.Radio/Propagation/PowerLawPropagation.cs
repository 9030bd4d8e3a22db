namespace MobilitySim.Radio.Propagation;

/// <summary>One power law, with line of sight everywhere. Nothing in it is random, so the network knows it exactly.</summary>
internal sealed class PowerLawPropagation(PowerLaw law, Position[] stations) : ITruePropagation, IExpectedPropagation
{
    public void Gains(Position user, Span<double> gains)
    {
        for (int station = 0; station < gains.Length; station++)
        {
            gains[station] = law.Gain(stations[station], user);
        }
    }

    public bool HasLineOfSight(int station, Position user) => true;

    public IExpectedPropagation KnownFrom(Position measured) => this;

    public IPropagation Draw(RandomStream random, int fork) => this;
}
