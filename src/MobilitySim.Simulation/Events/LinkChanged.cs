namespace MobilitySim;

/// <summary>Under a standard: a link is in trouble, fails, or comes back.</summary>
public sealed class LinkChanged : SimulationEvent
{
    internal LinkChanged(TimeSpan time, int uav, LinkChange change, int station, string cause)
        : base(time) => (Uav, Change, Station, Cause) = (uav, change, station, cause);

    /// <summary>Its index in the fleet.</summary>
    public int Uav { get; }

    /// <summary>What happens.</summary>
    public LinkChange Change { get; }

    /// <summary>The serving station. For a failed handover it is the target.</summary>
    public int Station { get; }

    /// <summary>Why, in words; empty where there is no more to say.</summary>
    public string Cause { get; }

    internal bool IsFailure => Change is LinkChange.LinkFailure or LinkChange.HandoverFailure;

    private protected override FormattableString Describe() => $"UAV {Uav}, station {Station}: {Change}";
}
