using MobilitySim.Radio;
using MobilitySim.Radio.Kernel;
using MobilitySim.Scenarios.Places;

namespace MobilitySim.Simulation.Exchange;

/// <summary>The network's means of finding things out, throughout a run.</summary>
/// <param name="Band">The users' numbers, the noise and power control.</param>
/// <param name="Stations">Where the stations stand.</param>
/// <param name="KnowledgeAt">Asks the tracker.</param>
/// <param name="GainsAt">Asks for the flying UAVs' gains alone.</param>
/// <param name="ReportAt">Asks what the links achieve; null before they have achieved anything.</param>
internal sealed record Sensors(
    Band Band,
    Position[] Stations,
    Func<TimeSpan, Knowledge> KnowledgeAt,
    Func<TimeSpan, ChannelState> GainsAt,
    Func<TimeSpan, LinkReport?> ReportAt
)
{
    /// <summary>Scores a controller's candidates.</summary>
    public VectorKernel Kernel { get; } = new();

    /// <inheritdoc cref="IMeasurements.FreshAirAt"/>
    public required Func<TimeSpan, ChannelState?> FreshAirAt { get; init; }

    /// <summary>Asks the receivers. Null unless a user's controller decides.</summary>
    public Func<TimeSpan, LinkReadings>? ReadingsBefore { get; init; }
}

/// <summary>How things stand at one of control's instants.</summary>
/// <param name="Time">Now.</param>
/// <param name="StartsTick">Whether now is a tick's own time.</param>
/// <param name="Flying">The UAVs in the air, in fleet order.</param>
/// <param name="Links">Those in force, by fleet index.</param>
/// <param name="InForce">The last update whose association took effect.</param>
/// <param name="HeldAt">When the controller last answered with a hold.</param>
/// <param name="Sensors">For anything more.</param>
internal sealed record Situation(
    TimeSpan Time,
    bool StartsTick,
    UavState[] Flying,
    Link?[] Links,
    Update? InForce,
    TimeSpan? HeldAt,
    Sensors Sensors
)
{
    public Knowledge Knowledge() => Sensors.KnowledgeAt(Time);

    /// <summary>Of a UAV by its place among those that fly. Null before its first link, and while that is down.</summary>
    public int? StationOf(int index) => Links[Flying[index].Uav] is { IsDown: false } link ? link.Station : null;
}
