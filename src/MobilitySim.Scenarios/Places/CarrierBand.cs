using MobilitySim.Radio;
using MobilitySim.Scenarios.Settings;

namespace MobilitySim.Scenarios.Places;

/// <summary>Puts a standard's noise, power control, access, rate curve and downlink in place of the narrow band's.</summary>
internal static class CarrierBand
{
    private const double ThermalNoiseDbmPerHz = -174;
    private const int GroundGrantBlocks = 6;

    public static Uplink OnCarrier(this Uplink narrow, ScenarioSettings settings)
    {
        CarrierSettings carrier = settings.Carrier;
        double noiseMw = NoiseMw(Standards.BlockKHz, carrier.StationNoiseFigureDb);
        PowerControl Control(LinkSettings link, double p0Dbm, int blocks) =>
            PowerControl.FromDbm(p0Dbm, link.MaxPowerDbm) with
            {
                Grant = new Grant(blocks, carrier.Alpha, noiseMw, Decibels.ToLinear(carrier.LeastPowerDbm)),
            };

        return narrow with
        {
            NoiseMw = noiseMw * settings.NoiseRise(),
            AirPower = Control(settings.Radio.Air, carrier.P0Dbm, settings.GrantBlocks()),
            GroundPower = Control(settings.Radio.Ground, carrier.GroundP0InForceDbm(), GroundGrantBlocks),
            Rate = new CurveRate(
                carrier.RateFactor,
                Decibels.ToLinear(carrier.LeastSinrDb),
                Decibels.ToLinear(carrier.MostSinrDb)
            ),
            Access = settings.Access(),
            Downlink = DownlinkOf(settings),
        };
    }

    /// <summary>What a station sends on one resource element, which is the RSRP at a gain of one.</summary>
    public static double ElementPowerMw(ScenarioSettings settings)
    {
        double subcarrierCount = settings.CarrierBlocks() * Standards.BlockKHz / settings.SubcarrierKHz();
        return Decibels.ToLinear(settings.Carrier.StationPowerDbm) / subcarrierCount;
    }

    private static Downlink DownlinkOf(ScenarioSettings settings)
    {
        CarrierSettings carrier = settings.Carrier;
        return new Downlink(
            ElementPowerMw(settings),
            NoiseMw(settings.SubcarrierKHz(), carrier.UavNoiseFigureDb),
            carrier.Load.Value,
            Decibels.ToLinear(carrier.QoutDb),
            Decibels.ToLinear(carrier.QinDb)
        );
    }

    private static double NoiseMw(double widthKHz, double noiseFigureDb) =>
        Decibels.ToLinear(ThermalNoiseDbmPerHz + noiseFigureDb) * widthKHz * 1e3;
}
