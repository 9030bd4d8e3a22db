namespace MobilitySim.Simulation.Time;

/// <summary>One row of the log. It stands for the time from its own to the next tick's.</summary>
internal readonly record struct Tick(long Index, TimeSpan Time);
