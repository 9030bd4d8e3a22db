namespace MobilitySim;

/// <summary>Where the flying UAVs are at the start of a tick.</summary>
public sealed class PositionsReported : SimulationEvent
{
    private readonly IEnumerable<(int Uav, UavPosition Position)> _places;

    internal PositionsReported(TimeSpan time, IEnumerable<(int Uav, UavPosition Position)> places)
        : base(time) => _places = places;

    /// <summary>By each UAV's index in the fleet.</summary>
    public IReadOnlyDictionary<int, UavPosition> Positions => field ??= _places.ToDictionary().AsReadOnly();

    private protected override FormattableString Describe() => $"positions of {Positions.Count} flying";
}

/// <summary>A UAV starts to transmit, for the first time or again.</summary>
public sealed class UavJoined : SimulationEvent
{
    internal UavJoined(TimeSpan time, int uav, string name)
        : base(time) => (Uav, Name) = (uav, name);

    /// <summary>Its index in the fleet.</summary>
    public int Uav { get; }

    /// <summary>What its flight file calls it.</summary>
    public string Name { get; }

    private protected override FormattableString Describe() => $"UAV {Uav} joined";
}

/// <summary>A UAV that flew on the tick before flies no more. None comes for those still flying when the run ends.</summary>
public sealed class UavLeft : SimulationEvent
{
    internal UavLeft(TimeSpan time, int uav)
        : base(time) => Uav = uav;

    /// <summary>Its index in the fleet.</summary>
    public int Uav { get; }

    private protected override FormattableString Describe() => $"UAV {Uav} left";
}
