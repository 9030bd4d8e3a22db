using MobilitySim.Radio;

namespace MobilitySim.Simulation.Exchange;

/// <param name="Sinrs">Linear: each ground user's, and then each flying UAV's.</param>
/// <param name="Shares">The UAVs' blocks. Null without a scheduler.</param>
internal readonly record struct LinkMeasures(double[] Sinrs, CellShares? Shares);

/// <summary>What the receivers can tell of their own links. It gives results, and never the channel behind them.</summary>
internal interface ILinkMonitor
{
    /// <summary>Null before the links have achieved anything.</summary>
    LinkReport? ReportAt(TimeSpan time);

    /// <summary>Under the service that is in force now. The next measurement may write over it.</summary>
    LinkMeasures MeasureAt(TimeSpan time, Service service);
}
