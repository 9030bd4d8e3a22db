using System.Numerics;
using MobilitySim.Radio;
using MobilitySim.Scenarios.Places;
using MobilitySim.Simulation.Exchange;

namespace MobilitySim.Simulation.Control;

/// <summary>
/// Ages each estimate between soundings: the scattered part shrinks by its autocorrelation c, and (1 − c²) of that part's
/// power joins the error. Gains are always the present ones.
/// </summary>
internal sealed class CsiTracker(IMeasurements measurements, Band band)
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

    private ChannelState Age(Measurement measured)
    {
        ChannelState aged = _aged ??= band.NewChannel();
        aged.UserCount = measured.Users.Length;
        for (int user = 0; user < aged.UserCount; user++)
        {
            (KnownUser known, Sounding sounding) = (measured.Users[user], measured.Soundings[user]);
            double correlation = known.Fading.Autocorrelation(known.TravelledWavelengths - sounding.TravelledWavelengths);
            Shrink(sounding, correlation, aged.Estimates(user), aged.StaleVariances(user));
            if (user < band.GroundCount)
            {
                sounding.Gains.CopyTo(aged.Gains(user));
            }
            else
            {
                known.Surroundings.Gains(aged.Gains(user));
            }
        }

        return aged;
    }
}
