namespace MobilitySim.Radio;

/// <summary>What LTE or NR adds to a band. One block is simulated, and stands for each that a UAV holds.</summary>
/// <param name="Load">The share of the time in which a ground user is on that block.</param>
/// <param name="Downlink">Which decides whether a link holds.</param>
internal sealed record Carrier(double Load, Downlink Downlink);
