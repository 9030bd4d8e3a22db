using System.Numerics;

namespace MobilitySim.Radio.Kernel;

/// <summary>
/// MMSE reception from one factor per station of Q_i = σ² I + Σ_j w_ij (h̄ h̄^H + error covariance).
/// An instance keeps its buffers between problems and belongs to one thread.
/// </summary>
internal interface IMmseKernel
{
    /// <summary>The UAVs' blocks under the association that was factored last. Null without a scheduler.</summary>
    CellShares? Shares => null;

    /// <summary>Takes a new problem, which must not change while it is queried.</summary>
    void Load(Uplink uplink);

    /// <summary>
    /// A hint, given once after loading: no UAV will transmit less than this, and most will transmit just that. Those then cost a
    /// factoring nothing.
    /// </summary>
    void ExpectAtLeast(ReadOnlySpan<double> uavPowersMw) { }

    /// <summary>Factors every Q_i for these UAV powers. Ground users follow their own power control.</summary>
    void Factor(ReadOnlySpan<double> uavPowersMw);

    /// <summary>
    /// The same, where the SINRs of the ground users, and of these UAVs at these stations, will be asked for. On a carrier, it
    /// also says which UAVs a ground user does not hear.
    /// </summary>
    void Factor(ReadOnlySpan<double> uavPowersMw, ReadOnlySpan<int> association) => Factor(uavPowersMw);

    /// <summary>The SINR that the station's best beam gives the user, at the powers last factored.</summary>
    double Sinr(int station, int user);

    /// <summary>That beam, Q_i⁻¹ h̄, up to scale.</summary>
    void Beam(int station, int user, Span<Complex> beam);
}
