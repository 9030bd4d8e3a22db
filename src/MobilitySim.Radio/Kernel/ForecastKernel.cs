using MobilitySim.Radio.Vectors;

namespace MobilitySim.Radio.Kernel;

/// <summary>
/// The tuned kernel for several draws of one band at once. A table has a value for each link, user by user and then draw by draw.
/// </summary>
internal sealed class ForecastKernel
{
    private LaneKernel? _kernel;

    private LaneKernel Loaded => _kernel ?? throw new InvalidOperationException("Load a forecast first.");

    /// <summary>The draws differ in their channels alone, and must not change while they are queried.</summary>
    public void Load(ReadOnlySpan<Uplink> draws)
    {
        _kernel = LaneKernel.For(draws[0], takesDraws: true, Precision.Double, _kernel);
        _kernel.Load(draws);
    }

    /// <summary>Factors for a table of the UAVs' powers.</summary>
    /// <returns>
    /// A table of the SINRs of the ground users, and of the UAVs that have a station. It holds until the next call.
    /// </returns>
    public ReadOnlySpan<double> Receive(ReadOnlySpan<double> uavPowersMw, ReadOnlySpan<int> association) =>
        Loaded.Receive(uavPowersMw, association);

    /// <inheritdoc cref="LaneKernel.Shares"/>
    public CellShares? Shares(int draw) => Loaded.Shares(draw);

    /// <summary>Of any link, at the powers last factored.</summary>
    public double Sinr(int draw, int station, int user) => Loaded.Sinr(draw, station, user);

    /// <summary>
    /// Shares out what each link's log SINR is worth among the UAVs, by their <see cref="InterferenceShares"/>. It may be
    /// called once after each <see cref="Receive"/>.
    /// </summary>
    /// <param name="worths">A table. A link that is worth nothing may cost no work.</param>
    /// <param name="throughGround">Each UAV's part of the ground users' links is added to this.</param>
    /// <param name="throughUavs">Likewise for the UAVs' links.</param>
    public void Blame(double[] worths, Span<double> throughGround, Span<double> throughUavs) =>
        Loaded.Blame(worths, throughGround, throughUavs);
}
