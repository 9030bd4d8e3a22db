using MobilitySim.Input;
using MobilitySim.Radio;
using MobilitySim.Reporting.Runs;
using MobilitySim.Scenarios;
using MobilitySim.Scenarios.Events;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Scoring;

namespace MobilitySim.Cli.Live;

/// <summary>What viewers are shown of a live run so far, over all its parts. Only the pipeline's thread adds to it.</summary>
internal sealed class LiveTotals
{
    private readonly GroundCost _cost = new();
    private readonly TimeSpan[] _heardAt = new TimeSpan[Limits.MostTelemetrySystems];
    private readonly Position?[] _heardPlaces = new Position?[Limits.MostTelemetrySystems];
    private GroundTally _ground;
    private GroundTally _groundInFlight;
    private GroundTally _nearestGround;
    private GroundTally _nearestGroundInFlight;
    private long _unmeasuredTicks;
    private long _ratedTicks;
    private long _ticksAtNeed;
    private long _failures;

    /// <summary>Null until the first tick.</summary>
    public LiveFrame? Latest { get; private set; }

    public long Ticks { get; private set; }

    public long Handovers { get; private set; }

    public long Dropouts { get; private set; }

    public LiveFrame Add(Scenario part, RowStamps stamps, TickResult result, TimeSpan lag)
    {
        TimeSpan now = part.Start + result.Tick.Time;
        foreach (PositionReceived position in result.Events.OfType<PositionReceived>())
        {
            _heardAt[position.Report.System] = now;
        }

        foreach (UavResult heard in result.Uavs.Where(uav => !part.HasPlan && _heardAt[uav.Uav] == now))
        {
            _heardPlaces[heard.Uav] = heard.Position;
        }

        Ticks++;
        Handovers += result.Handovers;
        Dropouts += result.Changes.Count(change => change.Kind == FleetChangeKind.Lost);
        _unmeasuredTicks += result.IsUnmeasured ? 1 : 0;
        double? needKbps = part.Settings.NeedKbps();
        _ratedTicks += result.MinUavKbps is null ? 0 : 1;
        _ticksAtNeed += result.MinUavKbps >= needKbps ? 1 : 0;
        _failures += result.LinkChanges.Count(change => change.IsFailure);
        double? PositionAgeS(int uav) => part.HasPlan ? null : (now - _heardAt[uav]).TotalSeconds;
        return Latest = LiveFrame.Of(part, result, AddHarm(result), lag, PositionAgeS) with
        {
            Utc = stamps.Utc(result.Tick.Time) is DateTime utc ? UtcStamp.Format(utc) : null,
            NeedMet = needKbps is null || _ratedTicks == 0 ? null : (double)_ticksAtNeed / _ratedTicks,
            Failures = part.Band.Downlink is null ? null : _failures,
            Lost = Array.ConvertAll(result.Lost, uav => Lost(uav, part.UavNames[uav], PositionAgeS(uav) ?? 0)),
            UnmeasuredS = part.TimeOf(_unmeasuredTicks).TotalSeconds,
        };
    }

    private LiveLost Lost(int uav, string name, double silentS) =>
        _heardPlaces[uav] is Position place
            ? new LiveLost(uav, name, silentS)
            {
                X = Math.Round(place.X, 3),
                Y = Math.Round(place.Y, 3),
                Z = Math.Round(place.Z, 3),
            }
            : new LiveLost(uav, name, silentS);

    private LiveHarm AddHarm(TickResult result)
    {
        _ground += result.Ground.Tally;
        _nearestGround += result.Nearest?.Ground ?? default;
        _cost.Add(result);
        if (result.Uavs.Length > 0)
        {
            _groundInFlight += result.Ground.Tally;
            _nearestGroundInFlight += result.Nearest?.Ground ?? default;
        }

        return new LiveHarm(
            _ground.Harm,
            _ground.FloorShare,
            _nearestGround.Harm,
            result.Power?.Budget,
            _cost.RateLoss,
            _cost.WorstHarm
        )
        {
            InFlight = _groundInFlight.Harm,
            FloorInFlight = _groundInFlight.FloorShare,
            NearestInFlight = _nearestGroundInFlight.Harm,
        };
    }
}
