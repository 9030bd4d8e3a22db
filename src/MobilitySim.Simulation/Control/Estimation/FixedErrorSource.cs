using System.Numerics;
using MobilitySim.Radio;
using MobilitySim.Radio.Fading;
using MobilitySim.Scenarios.Places;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Exchange;

namespace MobilitySim.Simulation.Control.Estimation;

/// <summary>
/// Estimates whose error, when they are fresh, is the band's constant. Between soundings, what <see cref="Ageing"/> makes unknown
/// joins the error. The line of sight turns with the known motion. Gains are always the present ones.
/// </summary>
/// <param name="measurements">The soundings.</param>
/// <param name="band">The users' numbers, the noise and the error of a fresh estimate.</param>
/// <param name="radio">Has the speeds and the wavelength.</param>
/// <param name="followsSteering">False to hold the line of sight as it was sounded.</param>
internal sealed class FixedErrorSource(IMeasurements measurements, Band band, RadioSettings radio, bool followsSteering)
    : IEstimateSource
{
    private ChannelState? _aged;

    public Knowledge At(TimeSpan time)
    {
        Measurement measured = measurements.At(time);
        return new Knowledge(time, measured.Flying, measured.Users, band.Over(measured.Fresh ?? Age(measured)), Source: this);
    }

    public IOutlook Expect(Knowledge known, IRoutes routes) => new FixedErrorOutlook(known, routes, radio);

    private static void Shrink(Sounding sounding, double correlation, Span<Complex> estimates, Span<double> staleVariances)
    {
        for (int element = 0; element < estimates.Length; element++)
        {
            estimates[element] = sounding.Estimates[element] - ((1 - correlation) * sounding.Scattered[element]);
        }

        for (int station = 0; station < staleVariances.Length; station++)
        {
            staleVariances[station] = new Ageing(correlation, PowerAfter: sounding.ScatteredPowers[station]).UnknownPower();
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
            var ageing = new Ageing(correlation, sounding.ScatteredPowers[station], scatteredPowers[station]);
            double carried = ageing.Carried;
            aged.StaleVariances(user)[station] = ageing.UnknownPower();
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
