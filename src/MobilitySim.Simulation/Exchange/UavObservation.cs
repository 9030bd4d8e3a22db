using MobilitySim.Radio;
using MobilitySim.Scenarios.Places;
using MobilitySim.Simulation.Exchange;

namespace MobilitySim;

/// <summary>What the network knows of one flying UAV, apart from its channel.</summary>
public sealed class UavObservation
{
    private readonly UavState _state;
    private readonly Link? _link;

    internal UavObservation(UavState state, Link? link) => (_state, _link) = (state, link);

    /// <summary>Its index in the fleet, which lasts while other UAVs come and go.</summary>
    public int Uav => _state.Uav;

    /// <summary>Where it is.</summary>
    public UavPosition Position => UavPosition.Of(_state.Position);

    /// <summary>Over the last tick; zero on its first.</summary>
    public (double East, double North, double Up) VelocityMps =>
        (_state.VelocityMps.X, _state.VelocityMps.Y, _state.VelocityMps.Z);

    /// <summary>The station that serves it now; null if it has only just started.</summary>
    public int? Station => _link?.Station;

    /// <summary>The level that the decision in force gave it, before its cap and any power loop; 0 if it gave none.</summary>
    public double LevelDb => Decibels.FromLinear(_link?.Level ?? 1);
}
