using System.Numerics;
using MobilitySim.Optimization;
using MobilitySim.Radio;
using MobilitySim.Simulation.Exchange;

namespace MobilitySim;

/// <summary>
/// All that the network knows at an update. A UAV's number here is its place in <see cref="Uavs"/>. The gains, the estimates
/// and <see cref="Evaluate"/> can be used only while the controller decides.
/// </summary>
public sealed class Observation
{
    private Knowledge? _known;
    private LinkReadings? _readings;
    private bool _isOver;

    internal Observation(Situation now, Trigger trigger) => (Now, Trigger) = (now, trigger);

    /// <summary>Simulated time since the start.</summary>
    public TimeSpan Time => Now.Time;

    /// <summary>What called for this update.</summary>
    public UpdateCause Cause => Trigger.Cause;

    /// <summary>How long the decision is expected to stay in force; <see cref="TimeSpan.MaxValue"/> for ever.</summary>
    public TimeSpan ExpectedHold => Trigger.HeldFor;

    /// <summary>The UAVs in the air, in fleet order. There may be none.</summary>
    public IReadOnlyList<UavObservation> Uavs =>
        field ??= Array.ConvertAll(Now.Flying, uav => new UavObservation(uav, Now.Links[uav.Uav]));

    /// <summary>Where each station stands.</summary>
    public IReadOnlyList<UavPosition> Stations => field ??= Array.ConvertAll(Now.Sensors.Stations, UavPosition.Of);

    /// <summary>How many UAVs each station can serve.</summary>
    public IReadOnlyList<int> Capacities => field ??= Now.Sensors.Band.UavCapacities();

    /// <summary>The SINR that every ground user should keep.</summary>
    public double GroundTargetDb => Decibels.FromLinear(Now.Sensors.Band.GroundSinrTarget);

    internal Situation Now { get; }

    internal Trigger Trigger { get; }

    /// <summary>What the receivers measured. Ask for it before any gain or estimate, whose buffers it writes over.</summary>
    internal LinkReadings? Readings => _readings ??= Now.Sensors.ReadingsBefore?.Invoke(Time);

    /// <summary>The tracker's estimates, which are worked out only if they are asked for.</summary>
    internal Knowledge Known => _known ??= Now.Knowledge();

    /// <summary>A channel with the gains and perhaps no more, which costs far less than the estimates.</summary>
    internal ChannelState Gains => _known?.Estimate.Channel ?? Now.Sensors.GainsAt(Time);

    /// <summary>The link's large-scale power gain, as a linear ratio.</summary>
    public double Gain(int uav, int station)
    {
        int user = UserOf(uav, station);
        return Gains.Gain(station, user);
    }

    /// <summary>The UAV's cap, as a level over its open-loop power for this station. A higher level is cut to it.</summary>
    public double MostLevelDb(int uav, int station)
    {
        int user = UserOf(uav, station);
        return Decibels.FromLinear(Now.Sensors.Band.Over(Gains).MostLevel(user, station));
    }

    /// <summary>The downlink's SINR from this station, without fading; null without a standard.</summary>
    public double? DownlinkSinrDb(int uav, int station)
    {
        int user = UserOf(uav, station);
        return Now.Sensors.Band.Downlink?.Levels(Gains.Gains(user), station).SinrDb;
    }

    /// <summary>
    /// Whether a built-in solver may choose the link: the station is the strongest, or its downlink is over Q_in.
    /// </summary>
    public bool DownlinkHolds(int uav, int station)
    {
        int user = UserOf(uav, station);
        return Now.Sensors.Band.Downlink?.Holding(Gains.Gains(user))[station] ?? true;
    }

    /// <summary>The share of each station's grant that the UAVs hold under the links in force; null without a scheduler.</summary>
    public IReadOnlyList<double>? StationLoads()
    {
        RequireOpen();
        if (Now.Sensors.Band.Access.Cells is null)
        {
            return null;
        }

        Link?[] links = Array.ConvertAll(Now.Flying, uav => Now.Links[uav.Uav]);
        double LevelOf(Link? link, int index) =>
            link is not { IsDown: false } up ? 0
            : _readings?.Uavs.TryGetValue(Now.Flying[index].Uav, out UavReading read) == true ? read.Level
            : up.Level ?? 1;

        // The planned rates need the antennas and the ground users too, which the bare gains lack.
        Uplink uplink = Known.Estimate;
        int[] association = Array.ConvertAll(links, link => link?.Station ?? 0);
        double[] levels = [.. links.Select(LevelOf)];
        double[] powersMw = uplink.TransmitPowersMw(association, levels);
        double[] uavPowersMw = [.. levels.Select((level, uav) => level > 0 ? powersMw[uplink.GroundCount + uav] : 0)];
        return CellShares.Of(uplink, association, uavPowersMw)?.Loads(association, uplink.Channel.StationCount);
    }

    /// <summary>The link's small-scale estimate, one entry per antenna.</summary>
    public ReadOnlySpan<Complex> Estimate(int uav, int station)
    {
        int user = UserOf(uav, station);
        return Known.Estimate.Channel.EstimateByAntenna(station, user);
    }

    /// <summary>Scores a candidate on the estimates.</summary>
    /// <param name="stations">Each UAV's, within the capacities.</param>
    /// <param name="levelsDb">Each UAV's power over open loop; null for open loop.</param>
    public Promise Evaluate(IReadOnlyList<int> stations, IReadOnlyList<double>? levelsDb = null)
    {
        RequireOpen();
        int[] association = DecisionChecks.Stations(stations, Now.Flying.Length, Capacities);
        return PromiseOf(association, levelsDb is null ? null : DecisionChecks.Levels(levelsDb, association.Length));
    }

    internal Promise PromiseOf(int[] association, double[]? levels)
    {
        Solution scored = Score(association, levels);
        return new Promise(scored, Promises.LeastKbps(Known.Estimate, scored, Now.Sensors.Kernel.Shares));
    }

    internal Solution Score(int[] association, double[]? levels) =>
        Promises.UnderMmse(
            new Problem(Known.Estimate, Now.Sensors.Band.GroundSinrTarget),
            association,
            Now.Sensors.Kernel,
            levels
        );

    /// <summary>A copy with estimates of its own, for another thread.</summary>
    internal Observation Copy() => new(Now, Trigger) { _readings = Readings, _known = Known.Copy() };

    /// <summary>The same knowledge, for a controller that is called in another way.</summary>
    internal Observation For(Trigger trigger) => new(Now, trigger) { _known = Known };

    /// <summary>Ends the controller's access to the channel, whose buffers are about to be used again.</summary>
    internal void Close() => _isOver = true;

    private void RequireOpen()
    {
        if (_isOver)
        {
            throw new InvalidOperationException(
                $"The observation of {Time.TotalSeconds} s is over. Copy what you need of its channel while you decide."
            );
        }
    }

    private int UserOf(int uav, int station)
    {
        RequireOpen();
        ArgumentOutOfRangeException.ThrowIfNegative(uav);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(uav, Now.Flying.Length);
        ArgumentOutOfRangeException.ThrowIfNegative(station);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(station, Capacities.Count);
        return Now.Sensors.Band.GroundCount + uav;
    }
}
