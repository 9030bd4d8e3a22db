using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using MobilitySim.Radio;

namespace MobilitySim.Scenarios.Settings;

internal enum FadingKind
{
    Rician,
    Nakagami,
    Frozen,
}

internal enum PropagationKind
{
    PowerLaw,
    Uma,
    Umi,
    Rma,
    Map,
}

internal sealed record RadioSettings
{
    [Description("A real carrier, with Mbit/s, side lobes and lost links. Unset: the paper's narrow band.")]
    public Standard? Standard { get; set; }

    [Description(
        "The paper's power law, or 3GPP's urban macro, urban micro or rural macro model. Under a standard: uma. --map sets map."
    )]
    public PropagationKind Propagation { get; set; } = PropagationKind.PowerLaw;

    [Description("The small-scale fading model.")]
    public FadingKind Fading { get; set; } = FadingKind.Rician;

    [Description("The carrier frequency. Under nr it is 3.5 unless set.")]
    [Range(0.1, 100.0)]
    [Units("GHz")]
    [Units("MHz", InOwnUnits = 0.001)]
    public double CarrierGHz { get; set; } = 2;

    [Description("The shared band's width, for the noise power and for kbit/s.")]
    [Range(1.0, 1e6)]
    public double BandwidthKHz { get; set; } = 180;

    [Description("Noise density at the stations, noise figure included.")]
    [Range(-200.0, -100.0)]
    public double NoiseDbmPerHz { get; set; } = -174;

    [Description("The SINR that every ground user must keep, as a linear ratio.")]
    [Range(0.0, 1e6)]
    public double GroundSinrTarget { get; set; } = 1;

    [Description("Line-of-sight power over scattered power on air links, under rician fading.")]
    [Range(-60.0, 100.0)]
    public double RicianKDb { get; set; } = 15;

    [Description("Multiplies every Doppler shift; 0 holds the scatter still.")]
    [Range(0.0, 100.0)]
    public double DopplerScale { get; set; } = 1;

    [Description("The speed that gives ground users their Doppler shift. They do not change place.")]
    [Range(0.0, 1000.0)]
    public double GroundSpeedKmh { get; set; } = 3;

    public LinkSettings Air { get; set; } =
        new()
        {
            GainAt1m = 6e-3,
            Exponent = 2.09,
            TargetReceiveDbm = -110,
            NakagamiM = 3,
        };

    public LinkSettings Ground { get; set; } =
        new()
        {
            GainAt1m = 1e-3,
            Exponent = 3.75,
            TargetReceiveDbm = -109.2,
            NakagamiM = 1,
        };

    public double NoiseDbm() => NoiseDbmPerHz + Decibels.FromLinear(BandwidthKHz * 1e3);

    /// <summary>The path that drives a ground user's fading over this time.</summary>
    public double GroundPathM(TimeSpan time) => GroundSpeedKmh / 3.6 * time.TotalSeconds;

    /// <summary>The Doppler cycles that a metre of path is worth.</summary>
    public double WavelengthsPerM() => DopplerScale * CarrierGHz * 1e9 / 299_792_458;
}

internal sealed record LinkSettings
{
    public const double LeastGainAt1m = 1e-20,
        MostGainAt1m = 1e3,
        MostExponent = 10,
        LeastDbm = -300,
        MostDbm = 100;

    [Description("The power law's linear gain at 1 m.")]
    [Range(LeastGainAt1m, MostGainAt1m)]
    public double GainAt1m { get; set; }

    [Description("The power law's exponent.")]
    [Range(0.0, MostExponent)]
    public double Exponent { get; set; }

    [Description("The power per antenna that power control aims for at the serving station.")]
    [Range(LeastDbm, MostDbm)]
    public double TargetReceiveDbm { get; set; }

    [Description("The most that a user transmits.")]
    [Range(LeastDbm, MostDbm)]
    public double MaxPowerDbm { get; set; } = 23;

    [Description("The shape m under nakagami and frozen fading.")]
    [Range(0.5, 20.0)]
    public double NakagamiM { get; set; }

    public PowerLaw PowerLaw() => new(GainAt1m, Exponent);

    public PowerControl PowerControl() => Radio.PowerControl.FromDbm(TargetReceiveDbm, MaxPowerDbm);
}
