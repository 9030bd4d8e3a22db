using MobilitySim.Radio;
using MobilitySim.Scenarios.Places;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Exchange;

namespace MobilitySim.Simulation.Control.Estimation;

/// <summary>Estimates from pilots. They depend on no decision, so the world's own tracker makes them once for all controls.</summary>
internal sealed class PilotSource(IMeasurements measurements, Band band, RadioSettings radio) : IEstimateSource
{
    public Knowledge At(TimeSpan time)
    {
        Measurement measured = measurements.At(time);
        ChannelState estimates = measured.Fresh ?? throw new InvalidOperationException("Pilots give estimates at every instant.");
        return new Knowledge(time, measured.Flying, measured.Users, band.Over(estimates, measured.Pilots?.Rate), Source: this)
        {
            Pilots = measured.Pilots,
        };
    }

    public IOutlook Expect(Knowledge known, IRoutes routes) => new PilotOutlook(known, routes, radio);
}
