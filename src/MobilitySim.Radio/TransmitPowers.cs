using System.Runtime.CompilerServices;

namespace MobilitySim.Radio;

/// <summary>What the users of an uplink transmit on one block, by their power control and their gains.</summary>
internal static class TransmitPowers
{
    /// <summary>At open loop.</summary>
    public static double TransmitPowerMw(this Uplink uplink, int user, int station) =>
        (user < uplink.GroundCount ? uplink.GroundPower : uplink.AirPower).TransmitPowerMw(uplink.Channel.Gain(station, user));

    /// <summary>The most that a UAV may be told to send. The proof for joint powers needs it to be one for all stations.</summary>
    public static double PowerCapMw(this Uplink uplink, int user) =>
        Math.Min(
            uplink.AirPower.MaxPowerMw,
            uplink.MostBoost * uplink.AirPower.TransmitPowerMw(uplink.Channel.StrongestGain(user))
        );

    /// <summary>That cap, within what the UAV's blocks at a station allow.</summary>
    public static double PowerCapMw(this Uplink uplink, int user, int station) =>
        uplink.AirPower.Within(uplink.PowerCapMw(user), uplink.Channel.Gain(station, user));

    /// <summary>Every user's power, given each UAV's station and, if the network sets them, its level over open loop.</summary>
    public static double[] TransmitPowersMw(this Uplink uplink, ReadOnlySpan<int> association, double[]? levels = null)
    {
        var powersMw = new double[uplink.Channel.UserCount];
        uplink.GroundPowersMw(powersMw);
        uplink.UavPowersMw(association, levels, powersMw.AsSpan(uplink.GroundCount));
        return powersMw;
    }

    /// <summary>Fills in one power for each UAV.</summary>
    public static void UavPowersMw(this Uplink uplink, ReadOnlySpan<int> association, double[]? levels, Span<double> powersMw)
    {
        PowerControl air = uplink.AirPower;
        for (int uav = 0, user = uplink.GroundCount; uav < powersMw.Length; uav++, user++)
        {
            double gain = uplink.Channel.Gain(association[uav], user);
            double openLoopMw = air.TransmitPowerMw(gain);
            powersMw[uav] = levels is null
                ? openLoopMw
                : air.Within(Math.Min(levels[uav] * openLoopMw, uplink.PowerCapMw(user)), gain);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double GroundPowerMw(this Uplink uplink, int user) =>
        uplink.SteadyGroundPowersMw?[user]
        ?? uplink.GroundPower.TransmitPowerMw(uplink.Channel.Gain(uplink.GroundStations[user], user));

    /// <summary>Fills in the first places, one for each ground user.</summary>
    public static void GroundPowersMw(this Uplink uplink, Span<double> powersMw)
    {
        for (int user = 0; user < uplink.GroundCount; user++)
        {
            powersMw[user] = uplink.GroundPowerMw(user);
        }
    }

    /// <summary>A UAV's cap as a level over its open-loop power for a station.</summary>
    public static double MostLevel(this Uplink uplink, int user, int station) =>
        uplink.PowerCapMw(user, station) / uplink.TransmitPowerMw(user, station);
}
