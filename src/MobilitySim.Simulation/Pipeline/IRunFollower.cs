using MobilitySim.Simulation.Scoring;

namespace MobilitySim.Simulation.Pipeline;

/// <summary>A controller that also learns how its run goes, as a program does.</summary>
internal interface IRunFollower
{
    /// <summary>The fleet's names, which a feed fills in as its UAVs appear. Each part of a log has its own list.</summary>
    void Begin(IReadOnlyList<string> uavNames);

    /// <summary>A row has just been scored. It comes before any later decision.</summary>
    void Scored(TickResult row);

    /// <summary>That row's tick is over, and all that control did in it has been added.</summary>
    void Closed(TickResult result);

    /// <summary>Whoever runs it says when it is over, since one part of a log is not the whole.</summary>
    void End(bool isComplete);
}
