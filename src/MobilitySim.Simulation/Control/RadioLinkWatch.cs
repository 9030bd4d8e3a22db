using MobilitySim.Optimization;
using MobilitySim.Radio;
using MobilitySim.Scenarios.Events;
using MobilitySim.Scenarios.Places;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Exchange;
using MobilitySim.Simulation.Time;

namespace MobilitySim.Simulation.Control;

/// <summary>
/// Each UAV's watch on its downlink, after TR 36.839: it lets links and handovers fail, and reconnects. It changes the links
/// that it is given, by fleet index.
/// </summary>
internal sealed class RadioLinkWatch(ControlSetup setup, Downlink downlink, IMeasurements measurements, IControlObserver observer)
    : ICarried
{
    // The windows are ns-3's.
    private static readonly TimeSpan OutOfSyncWindow = TimeSpan.FromMilliseconds(200);
    private static readonly TimeSpan InSyncWindow = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan ReconnectionDelay = TimeSpan.FromMilliseconds(200);

    private readonly Cadence _checks = setup.Time.Checks(Duration.FromSeconds(0.1));
    private readonly CarrierSettings _carrier = setup.Settings.Carrier;
    private readonly Sync?[] _syncs = new Sync?[setup.Band.FleetSize];

    public TimeSpan NextEvent(TimeSpan after, UavState[] flying, Link?[] links)
    {
        TimeSpan next = _checks.Next(after);
        foreach (UavState uav in flying)
        {
            TimeSpan? due = links[uav.Uav]?.DownSince + ReconnectionDelay ?? _syncs[uav.Uav]?.TimerSince + _carrier.T310.Value;
            next = due > after && setup.Time.When(due.Value) < next ? setup.Time.When(due.Value) : next;
        }

        return next;
    }

    /// <summary>Fails each handover that came too late or goes nowhere. A new link starts in sync.</summary>
    public void JudgeHandovers(TimeSpan time, UavState[] flying, Link?[] before, Link?[] links)
    {
        foreach ((int index, UavState uav) in flying.Index())
        {
            if (links[uav.Uav] is not Link link || before[uav.Uav]?.Station == link.Station)
            {
                continue;
            }

            if (before[uav.Uav] is Link left && HandoverFault(time, index, uav.Uav, link.Station) is string cause)
            {
                links[uav.Uav] = left with { DownSince = time };
                observer.LinkChanged(time, uav.Uav, LinkChange.HandoverFailure, link.Station, cause);
            }

            _syncs[uav.Uav] = null;
        }
    }

    /// <summary>Does what is due, and returns the UAVs whose links have failed or come back. Null if there is none.</summary>
    public List<int>? Step(TimeSpan time, UavState[] flying, Link?[] links)
    {
        List<int>? changed = null;
        bool isCheck = _checks.IsDue(time);
        for (int index = 0; index < flying.Length; index++)
        {
            int uav = flying[index].Uav;
            Link link = links[uav].GetValueOrDefault();
            Link? after = link.DownSince is TimeSpan since
                ? Reconnect(time, index, uav, links, isDue: IsRetryDue(time, since, isCheck))
                : Watch(time, index, uav, link, isCheck);
            if (after is not null)
            {
                (links[uav], _syncs[uav]) = (after, null);
                (changed ??= []).Add(uav);
            }
        }

        return changed;
    }

    public void HandOn(CarriedState state) => state.PutByUav("sync", _syncs);

    public void TakeOver(CarriedState state) => state.GetByUav("sync", _syncs);

    private bool IsRetryDue(TimeSpan time, TimeSpan downSince, bool isCheck)
    {
        TimeSpan earliest = setup.Time.When(downSince + ReconnectionDelay);
        return time == earliest || (time > earliest && isCheck);
    }

    private ReadOnlySpan<double> GainsOf(TimeSpan time, int index) =>
        measurements.GainsAt(time).Gains(setup.Band.GroundCount + index);

    private string Level(TimeSpan time, int index, int station)
    {
        ReadOnlySpan<double> gains = GainsOf(time, index);
        string why = downlink.IsLimitedByNoise(gains, station) ? "a weak signal" : "other cells' interference";
        return FormattableString.Invariant(
            $"downlink SINR {Decibels.FromLinear(downlink.Sinr(gains, station)):0.0} dB from {why}"
        );
    }

    private string? HandoverFault(TimeSpan time, int index, int uav, int target) =>
        _syncs[uav]?.TimerSince is not null ? "too late: the old link was out of sync before the move to this station"
        : downlink.Sinr(GainsOf(time, index), target) < downlink.OutOfSyncSinr
            ? $"this target station has {Level(time, index, target)}"
        : null;

    /// <summary>Null unless the link fails now.</summary>
    private Link? Watch(TimeSpan time, int index, int uav, Link link, bool isCheck)
    {
        if (isCheck)
        {
            Check(time, index, uav, link.Station);
        }

        if (!(time - _syncs[uav]?.TimerSince >= _carrier.T310.Value))
        {
            return null;
        }

        observer.LinkChanged(time, uav, LinkChange.LinkFailure, link.Station, Level(time, index, link.Station));
        return link with { DownSince = time };
    }

    private void Check(TimeSpan time, int index, int uav, int station)
    {
        double sinr = downlink.Sinr(GainsOf(time, index), station);
        Sync sync = _syncs[uav] ?? default;
        bool isRunning = sync.TimerSince is not null;
        bool counts = isRunning ? sinr > downlink.InSyncSinr : sinr < downlink.OutOfSyncSinr;
        sync = sync with { SpellSince = counts ? sync.SpellSince ?? time : null };
        if (time - sync.SpellSince >= (isRunning ? InSyncWindow : _carrier.N310 * OutOfSyncWindow))
        {
            sync = new Sync(SpellSince: null, TimerSince: isRunning ? null : time);
            LinkChange change = isRunning ? LinkChange.TimerStops : LinkChange.TimerStarts;
            observer.LinkChanged(time, uav, change, station, isRunning ? "" : Level(time, index, station));
        }

        _syncs[uav] = sync == default ? null : sync;
    }

    /// <summary>Null while it stays silent. It keeps its level over open loop.</summary>
    private Link? Reconnect(TimeSpan time, int index, int uav, Link?[] links, bool isDue)
    {
        if (!isDue)
        {
            return null;
        }

        int[] room = setup.Band.UavCapacities();
        foreach (Link other in links.OfType<Link>().Where(other => !other.IsDown))
        {
            room[other.Station]--;
        }

        int station = LowestPowerAssociation.StrongestWithRoom(GainsOf(time, index), room);
        if (downlink.Sinr(GainsOf(time, index), station) <= downlink.OutOfSyncSinr)
        {
            return null;
        }

        observer.LinkChanged(time, uav, LinkChange.Reconnected, station, "");
        return new Link(station, time, links[uav]?.Level) { ReconnectedAt = time };
    }

    /// <param name="SpellSince">Since when the SINR has been under Q_out or, while the timer runs, over Q_in.</param>
    /// <param name="TimerSince">When T310 started.</param>
    private readonly record struct Sync(TimeSpan? SpellSince, TimeSpan? TimerSince);
}
