using System.Runtime.CompilerServices;
using MobilitySim.Radio.Vectors;

namespace MobilitySim.Radio.Kernel;

/// <summary>How far s = w h̄^H Q⁻¹ h̄ can be trusted, which gives the SINR as s / (1 − s).</summary>
internal static class SignalShare
{
    private const double MostSingleCondition = 25_000;

    /// <summary>Under this, 1 − s has lost too many digits, and the SINR is taken from the beam instead.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double LeastTrustedRemainder(Precision precision) => precision == Precision.Single ? 2e-3 : 1e-4;

    /// <summary>
    /// Whether floats are enough. Q's largest eigenvalue is about N times the power received, and the estimation error keeps its
    /// least over σ_e² (1 − ρ) / (1 + ρ) times that power. So their ratio is bounded, however strong the users are.
    /// </summary>
    public static bool HoldsInSingle(EstimationError error, int antennaCount) =>
        antennaCount <= MostSingleCondition * error.LeastEigenvalue;
}
