using MobilitySim.Optimization;
using MobilitySim.Radio;
using MobilitySim.Simulation.Pipeline;
using MobilitySim.Simulation.Scenarios;
using MobilitySim.Simulation.Settings;

namespace MobilitySim.Simulation.Policies;

/// <summary>
/// The network's usual handover rule, event A3: hand over once a neighbour's filtered received power has exceeded the
/// serving station's by the offset for the time to trigger. It measures at every sounding and has no update period.
/// </summary>
internal sealed class A3Rule(Scenario scenario) : IUpdateRule
{
    private readonly HandoverSettings _settings = scenario.Settings.Handover;
    private Dictionary<int, Measured> _uavs = [];

    public UpdateCall? Check(TrackedFrame frame, TickResult? previous)
    {
        int[] room = frame.Estimate.UavCapacities();
        Measured[] flying = Array.ConvertAll(frame.Flying, uav => _uavs.GetValueOrDefault(uav.Uav) ?? new Measured(room.Length));
        _uavs = frame.Flying.Select(uav => uav.Uav).Zip(flying).ToDictionary();
        foreach (Measured uav in flying.Where(uav => uav.Station >= 0))
        {
            room[uav.Station]--;
        }

        bool changed = frame.Tick.Index == 0;
        foreach ((int index, Measured uav) in flying.Index().OrderBy(uav => uav.Item.Station >= 0))
        {
            int user = scenario.GroundCount + index;
            Filter(uav, frame.Estimate.Channel, user, frame.Soundings[user].Time);
            int target =
                uav.Station < 0
                    ? LowestPowerAssociation.StrongestWithRoom(frame.Estimate.Channel.Gains(user), room)
                    : Target(uav, frame.Tick.Time, room);
            if (target != uav.Station)
            {
                room[target]--;
                if (uav.Station >= 0)
                {
                    room[uav.Station]++;
                }

                (uav.Station, changed) = (target, true);
                Array.Clear(uav.StrongerSince);
            }
        }

        return changed
            ? new UpdateCall(UpdateCause.Handover, TimeSpan.Zero, _uavs.ToDictionary(uav => uav.Key, uav => uav.Value.Station))
            : null;
    }

    /// <summary>A first-order filter, in dB, on the gain times the fading's mean power over the antennas.</summary>
    private void Filter(Measured uav, ChannelState channel, int user, TimeSpan soundedAt)
    {
        if (uav.MeasuredAt == soundedAt)
        {
            return;
        }

        double weight = uav.MeasuredAt is TimeSpan before ? 1 - Math.Exp(-((soundedAt - before) / _settings.A3Filter.Value)) : 1;
        for (int station = 0; station < channel.StationCount; station++)
        {
            double powerDb = Decibels.FromLinear(
                channel.Gains(user)[station]
                    * ComplexSpans.SquaredNorm(channel.Estimate(station, user))
                    / channel.AntennaCounts[station]
            );
            uav.FilteredDb[station] += weight * (powerDb - uav.FilteredDb[station]);
        }

        uav.MeasuredAt = soundedAt;
    }

    private int Target(Measured uav, TimeSpan now, int[] room)
    {
        int target = uav.Station;
        for (int station = 0; station < room.Length; station++)
        {
            uav.StrongerSince[station] =
                uav.FilteredDb[station] > uav.FilteredDb[uav.Station] + _settings.A3OffsetDb
                    ? uav.StrongerSince[station] ?? now
                    : null;
            if (
                now - uav.StrongerSince[station] >= _settings.A3TimeToTrigger.Value
                && room[station] > 0
                && uav.FilteredDb[station] > uav.FilteredDb[target]
            )
            {
                target = station;
            }
        }

        return target;
    }

    private sealed class Measured(int stationCount)
    {
        public int Station { get; set; } = -1;

        public TimeSpan? MeasuredAt { get; set; }

        public double[] FilteredDb { get; } = new double[stationCount];

        public TimeSpan?[] StrongerSince { get; } = new TimeSpan?[stationCount];
    }
}
