using System.Numerics;
using MobilitySim.Radio;
using MobilitySim.Scenarios.Places;
using MobilitySim.Simulation.Exchange;

namespace MobilitySim.Simulation.Control;

/// <summary>
/// Ages each estimate between soundings: the scattered part shrinks by its autocorrelation c, and (1 − c²) of that part's
/// power joins the error. The line of sight turns with the known motion. Gains are always the present ones.
/// </summary>
/// <param name="measurements">The soundings.</param>
/// <param name="band">The users' numbers, the noise and the error of a fresh estimate.</param>
/// <param name="followsSteering">False to hold the line of sight as it was sounded.</param>
internal sealed class CsiTracker(IMeasurements measurements, Band band, bool followsSteering)
{
    private ChannelState? _aged;

    /// <summary>It holds until the tracker or the world is next asked.</summary>
    public Knowledge At(TimeSpan time)
    {
        Measurement measured = measurements.At(time);
        return new Knowledge(time, measured.Flying, measured.Users, band.Over(measured.Fresh ?? Age(measured)));
    }

    private static void Shrink(Sounding sounding, double correlation, Span<Complex> estimates, Span<double> staleVariances)
    {
        for (int element = 0; element < estimates.Length; element++)
        {
            estimates[element] = sounding.Estimates[element] - ((1 - correlation) * sounding.Scattered[element]);
        }

        for (int station = 0; station < staleVariances.Length; station++)
        {
            staleVariances[station] = Math.Max(0, 1 - (correlation * correlation)) * sounding.ScatteredPowers[station];
        }
    }

    /// <summary>The steady part as it is where the UAV is now, plus what is left of the sounded scatter.</summary>
    private static void Turn(KnownUser uav, Sounding sounding, double correlation, ChannelState aged, int user)
    {
        Span<Complex> estimates = aged.Estimates(user);
        Span<double> scatteredPowers = stackalloc double[aged.StationCount];
        uav.Fading.Describe(uav.Place, uav.Propagation, estimates, scatteredPowers);
        for (int station = 0, element = 0; station < aged.StationCount; station++)
        {
            // The scatter's power changes where line of sight is won or lost.
            double soundedPower = sounding.ScatteredPowers[station];
            double carried = soundedPower > 0 ? correlation * Math.Sqrt(scatteredPowers[station] / soundedPower) : 0;
            aged.StaleVariances(user)[station] = Math.Max(0, 1 - (correlation * correlation)) * scatteredPowers[station];
            for (int antenna = 0; antenna < aged.AntennaCount; antenna++, element++)
            {
                bool exists = antenna < aged.AntennaCounts[station];
                estimates[element] = exists ? estimates[element] + (carried * sounding.Scattered[element]) : default;
            }
        }
    }

    private ChannelState Age(Measurement measured)
    {
        ChannelState aged = _aged ??= band.NewChannel();
        aged.UserCount = measured.Users.Length;
        for (int user = 0; user < aged.UserCount; user++)
        {
            (KnownUser known, Sounding sounding) = (measured.Users[user], measured.Soundings[user]);
            double correlation = known.Fading.Autocorrelation(known.TravelledWavelengths - sounding.TravelledWavelengths);
            if (followsSteering && user >= band.GroundCount)
            {
                Turn(known, sounding, correlation, aged, user);
            }
            else
            {
                Shrink(sounding, correlation, aged.Estimates(user), aged.StaleVariances(user));
            }

            if (user < band.GroundCount)
            {
                sounding.Gains.CopyTo(aged.Gains(user));
            }
            else
            {
                known.Propagation.Gains(known.Place, aged.Gains(user));
            }
        }

        return aged;
    }
}
