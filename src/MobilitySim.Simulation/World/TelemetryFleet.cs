using MobilitySim.Radio;
using MobilitySim.Scenarios.Events;
using MobilitySim.Scenarios.Places;
using MobilitySim.Simulation.Time;
using MobilitySim.Trajectories;
using MobilitySim.Trajectories.Mavlink;

namespace MobilitySim.Simulation.World;

/// <summary>
/// UAVs from telemetry, each numbered by its system id. One flies from its first report until it has been silent too
/// long, and again when it is heard. Between reports it carries on at its reported velocity, for a second at most.
/// </summary>
/// <param name="frame">Null to centre the network on the first position in degrees.</param>
/// <param name="longestSilence">After this, a vehicle is lost, unless it has landed.</param>
/// <param name="goneAfter">After this much silence, it has left.</param>
/// <param name="mostFlying">Further vehicles are ignored.</param>
/// <param name="ignored">Is told of each position that is.</param>
internal sealed class TelemetryFleet(
    LocalFrame? frame,
    TimeSpan longestSilence,
    TimeSpan goneAfter,
    int mostFlying,
    Action ignored
) : IPositionSource, ICarried
{
    private const double LongestCoastS = 1,
        HighestM = 100_000;

    private SortedDictionary<int, Vehicle> _vehicles = [];
    private TimeSpan _stallEndedAt;

    public LocalFrame? Frame { get; private set; } = frame;

    public int[] Lost { get; private set; } = [];

    public bool IsStalled { get; private set; }

    public UavState[] At(Tick tick, LiveEvent[] events)
    {
        foreach (Vehicle vehicle in _vehicles.Values)
        {
            vehicle.IsHeard &= tick.Time - vehicle.HeardAt <= longestSilence;
            if (vehicle.MayHaveLanded && !IsStalled && tick.Time - _stallEndedAt > longestSilence)
            {
                vehicle.Land();
            }
        }

        foreach (LiveEvent happened in events)
        {
            Take(happened, tick.Time);
        }

        Lost = [.. _vehicles.Where(entry => IsLost(entry.Value, tick.Time)).Select(entry => entry.Key)];
        return [.. _vehicles.Where(entry => entry.Value.IsHeard).Select(entry => entry.Value.Locate(entry.Key, tick.Time))];
    }

    public void HandOn(CarriedState state)
    {
        state.Put("vehicles", _vehicles.Where(entry => entry.Value.IsHeard || Lost.Contains(entry.Key)).ToDictionary());
        state.Put(Carryover.LostKey, Lost.OrderBy(uav => _vehicles[uav].HeardAt));
        state.Put("stalled", IsStalled);
        state.Put("stallEndedAt", _stallEndedAt);
    }

    public void TakeOver(CarriedState state)
    {
        _vehicles = new(state.Get<Dictionary<int, Vehicle>>("vehicles") ?? []);
        IsStalled = state.Get<bool>("stalled");
        _stallEndedAt = state.Get<TimeSpan>("stallEndedAt");
    }

    private bool IsLost(Vehicle vehicle, TimeSpan now) =>
        !vehicle.IsHeard
        && (vehicle.MayHaveLanded || now - vehicle.HeardAt <= goneAfter)
        && vehicle.Reported.Z > Track.AltitudeDriftM;

    private void Take(LiveEvent happened, TimeSpan now)
    {
        switch (happened)
        {
            case PositionReceived position:
                Hear(position, now);
                break;
            case StallBegan stall:
                BeginStall(mayHideLanding: stall.LengthS > longestSilence.TotalSeconds);
                break;
            case HeardInStall heard when _vehicles.TryGetValue(heard.Uav, out Vehicle? vehicle) && IsLost(vehicle, now):
                vehicle.HearInStall(heard.HasLanded, now);
                break;
            case StallEnded:
                (IsStalled, _stallEndedAt) = (false, now);
                break;
            case UavReplaced replaced:
                _vehicles.Remove(replaced.Uav);
                break;
        }
    }

    private void BeginStall(bool mayHideLanding)
    {
        IsStalled = true;
        foreach (Vehicle vehicle in _vehicles.Values.Where(vehicle => vehicle.IsHeard))
        {
            vehicle.MayHaveLanded = mayHideLanding;
            vehicle.IsHeard = false;
        }
    }

    private void Hear(PositionReceived position, TimeSpan now)
    {
        PositionReport report = position.Report;
        Vehicle vehicle = _vehicles.GetValueOrDefault(report.System) ?? new Vehicle();
        bool hasRoom = vehicle.IsHeard || _vehicles.Values.Count(other => other.IsHeard) < mostFlying;
        if (PlaceOf(position) is not var (x, y) || report.HeightM > HighestM || !hasRoom)
        {
            ignored();
            return;
        }

        vehicle.IsHeard = true;
        vehicle.HeardAt = now;
        vehicle.MayHaveLanded = false;
        vehicle.MeasuredAt = vehicle.Clock.MeasuredAt(report.BootMs, now);
        vehicle.Reported = new Position(x, y, report.HeightM);
        vehicle.VelocityMps = new Position(report.EastMps, report.NorthMps, report.UpMps);
        _vehicles[report.System] = vehicle;
    }

    /// <summary>Null if it is out of reach.</summary>
    private (double X, double Y)? PlaceOf(PositionReceived position)
    {
        if (position.Place is not GeoPoint place)
        {
            return position.LocalM;
        }

        Frame ??= new LocalFrame(place);
        return Frame.Reaches(place) ? Frame.ToLocal(place) : null;
    }

    private sealed class Vehicle
    {
        public bool IsHeard { get; set; }

        public TimeSpan HeardAt { get; set; }

        /// <summary>Whether its silence began with a long stall. Unless it is heard soon after, it landed in that.</summary>
        public bool MayHaveLanded { get; set; }

        public TimeSpan MeasuredAt { get; set; }

        public Position Reported { get; set; }

        public Position VelocityMps { get; set; }

        public VehicleClock Clock { get; init; } = new();

        public UavState? Last { get; set; }

        public void Land() => (Reported, MayHaveLanded) = (Reported with { Z = 0 }, false);

        public void HearInStall(bool hasLanded, TimeSpan now)
        {
            (HeardAt, MayHaveLanded) = (now, false);
            if (hasLanded)
            {
                Land();
            }
        }

        public UavState Locate(int uav, TimeSpan now)
        {
            double coastS = Math.Min(LongestCoastS, (now - MeasuredAt).TotalSeconds);
            var position = new Position(
                Reported.X + (VelocityMps.X * coastS),
                Reported.Y + (VelocityMps.Y * coastS),
                Math.Max(0, Reported.Z + (VelocityMps.Z * coastS))
            );
            Last = UavState.After(Last, uav, position);
            return Last.Value;
        }
    }
}
