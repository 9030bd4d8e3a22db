namespace MobilitySim.Simulation.Scoring;

/// <summary>Which links a tick's result explains. Each costs a beam, and a pass over all users.</summary>
internal enum Explain
{
    Nothing,
    WeakestLink,
    EveryLink,
}
