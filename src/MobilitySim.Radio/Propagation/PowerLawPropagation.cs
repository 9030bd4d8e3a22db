namespace MobilitySim.Radio.Propagation;

/// <summary>The paper's model, under which a UAV always has line of sight. With no random part, it has no secret.</summary>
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
