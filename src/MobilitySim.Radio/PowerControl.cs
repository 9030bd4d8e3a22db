namespace MobilitySim.Radio;

/// <summary>Channel-inverting power control on the large-scale gain: p = min(P_max, P_0 / β).</summary>
internal readonly record struct PowerControl(double TargetReceiveMw, double MaxPowerMw)
{
    public static PowerControl FromDbm(double targetReceiveDbm, double maxPowerDbm) =>
        new(Decibels.ToLinear(targetReceiveDbm), Decibels.ToLinear(maxPowerDbm));

    public double TransmitPowerMw(double servingGain) => double.MinNative(MaxPowerMw, TargetReceiveMw / servingGain);
}
