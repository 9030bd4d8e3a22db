namespace MobilitySim.Simulation.Exchange;

/// <summary>What the receivers can tell of their own links. It gives results, and never the channel behind them.</summary>
internal interface ILinkMonitor
{
    /// <summary>Null before the links have achieved anything.</summary>
    LinkReport? ReportAt(TimeSpan time);

    /// <summary>The linear SINR of each ground user and then each flying UAV, under the service that is in force now.</summary>
    double[] SinrsAt(TimeSpan time, Service service);
}
