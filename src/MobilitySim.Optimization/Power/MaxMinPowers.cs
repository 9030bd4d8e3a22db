using System.Numerics;
using MobilitySim.Radio;
using MobilitySim.Radio.Kernel;

namespace MobilitySim.Optimization.Power;

/// <summary>Stations and powers, and the least UAV SINR that they give.</summary>
/// <param name="Association">It may overfill a station.</param>
/// <param name="PowersMw">Each UAV's.</param>
/// <param name="LeastSinr">As a linear ratio.</param>
/// <param name="Bound">No powers on the allowed stations give more; infinite if the search stalled.</param>
internal sealed record PowerAnswer(int[] Association, double[] PowersMw, double LeastSinr, double Bound);

/// <summary>
/// The powers, beams and stations of the highest least UAV SINR, leaving the antenna limits aside. It alternates the best
/// beams and stations for the powers with the best powers for those. docs/power.md has the proof.
/// </summary>
internal sealed class MaxMinPowers
{
    public const double Tolerance = 1e-6;
    private const int MostRounds = 200;

    // Keeps a ground user that is put on its target from falling under it by rounding.
    private const double GroundMargin = 1 + 1e-9;
    private const double StartingLevel = 1e-6;

    // Where a UAV's station also decides who hears it, stations that follow the powers might never settle.
    private const int RoundsThatMoveStations = 3;

    private readonly Uplink _uplink;
    private readonly IMmseKernel _kernel;
    private readonly double _groundTarget;
    private readonly double[] _capsMw;
    private readonly int[] _protected;

    public MaxMinPowers(Problem problem, IMmseKernel kernel)
    {
        (_uplink, _kernel, _groundTarget) = (problem.Uplink, kernel, problem.GroundSinrTarget * GroundMargin);
        _capsMw = [.. Enumerable.Range(_uplink.GroundCount, _uplink.UavCount).Select(CapMw)];
        kernel.Load(_uplink);
        kernel.Factor(new double[_uplink.UavCount]);

        // A ground user who would miss anyway must not silence the UAVs.
        _protected =
        [
            .. Enumerable
                .Range(0, _uplink.GroundCount)
                .Where(user => _groundTarget > 0 && kernel.Sinr(_uplink.GroundStations[user], user) > _groundTarget),
        ];
    }

    public int Passes { get; private set; }

    /// <param name="allowed">Each UAV's stations, of which there is at least one.</param>
    public PowerAnswer Solve(int[][] allowed)
    {
        double[] powersMw = Array.ConvertAll(_capsMw, capMw => StartingLevel * capMw);
        PowerAnswer? best = null;
        for (int round = 0; round < MostRounds; round++)
        {
            Passes++;
            _kernel.Factor(powersMw);
            int[] association = [.. allowed.Select((stations, uav) => stations.MaxBy(station => SinrOf(uav, station)))];
            if (!_uplink.Access.AllHearAll)
            {
                allowed = round < RoundsThatMoveStations ? allowed : Array.ConvertAll(association, station => new[] { station });
                _kernel.Factor(powersMw, association);
            }

            double[] sinrs = [.. association.Select((station, uav) => SinrOf(uav, station))];
            var answer = new PowerAnswer(association, powersMw, sinrs.Min(), double.PositiveInfinity);
            bool hasStopped = answer.LeastSinr <= best?.LeastSinr * (1 + (Tolerance / 100));
            if (answer.LeastSinr == 0 || (hasStopped && sinrs.Max() <= answer.LeastSinr * (1 + Tolerance)))
            {
                return answer with { Bound = answer.LeastSinr * (1 + Tolerance) };
            }

            // The starting powers were not put at the limits, and may lie beyond them.
            best = round > 0 && !(best?.LeastSinr > answer.LeastSinr) ? answer : best;
            powersMw = Improve(association, powersMw);
        }

        return best ?? throw new InvalidOperationException("Every round but the first gives an answer.");
    }

    /// <summary>A UAV's SINR at a station, at the powers that were tried last.</summary>
    public double SinrOf(int uav, int station) => _kernel.Sinr(station, _uplink.GroundCount + uav);

    /// <summary>The strongest station gives the most blocks, so this cap holds at any other too.</summary>
    private double CapMw(int user) => _uplink.AirPower.Within(_uplink.PowerCapMw(user), _uplink.Channel.StrongestGain(user));

    private double[] Improve(int[] association, double[] uavPowersMw)
    {
        double[] powersMw = _uplink.TransmitPowersMw(association);
        uavPowersMw.CopyTo(powersMw, _uplink.GroundCount);
        Allocation allocation = _uplink.Allocate(association, _kernel.Shares);
        HeldLink Link(int user, double unit)
        {
            int station = _uplink.ServingStation(user, association);
            var shares = new double[association.Length];
            Span<Complex> beam = stackalloc Complex[_uplink.Channel.AntennaCount];
            _kernel.Beam(station, user, beam);
            double sinr = _kernel.Sinr(station, user);
            InterferenceShares.Of(beam, sinr, _uplink, powersMw, allocation, user, shares);
            return new HeldLink(sinr / unit, shares);
        }

        HeldLink[] uavs = [.. Enumerable.Range(_uplink.GroundCount, association.Length).Select(user => Link(user, unit: 1))];
        HeldLink[] ground = Array.ConvertAll(_protected, user => Link(user, _groundTarget));
        double[] headroom = [.. _capsMw.Zip(uavPowersMw, (capMw, powerMw) => capMw / powerMw)];
        return [.. new HeldBeamPowers(uavs, ground, headroom).Solve().Zip(uavPowersMw, (factor, powerMw) => factor * powerMw)];
    }
}
