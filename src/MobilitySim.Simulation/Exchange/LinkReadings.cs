namespace MobilitySim.Simulation.Exchange;

/// <param name="Sinr">Linear; null while its link is down.</param>
/// <param name="Level">Its power over open loop, after any power loop and before its cap.</param>
internal readonly record struct UavReading(double? Sinr, double Level);

/// <summary>What the receivers measured just before an instant, under the links that were then in force.</summary>
/// <param name="GroundSinrs">Linear.</param>
/// <param name="Uavs">By fleet index, for those that had a link.</param>
internal sealed record LinkReadings(double[] GroundSinrs, Dictionary<int, UavReading> Uavs);
