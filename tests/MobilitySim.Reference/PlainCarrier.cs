using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MobilitySim.Optimization;
using MobilitySim.Radio;

namespace MobilitySim.Reference;

/// <summary>
/// A carrier's uplink, with one covariance written out for each user. It shares no code with the kernel or the solvers.
/// </summary>
internal static class PlainCarrier
{
    /// <summary>Ground users first.</summary>
    public static double[] Sinrs(Uplink uplink, int[] association, double firstUavFactor = 1)
    {
        int[] stations = [.. uplink.GroundStations, .. association];
        double[] heldShares = uplink.Access.Cells is null
            ? null
            : [.. PlainScheduler.Blocks(uplink, association).Select(blocks => blocks.Held / uplink.Access.Cells.GrantBlocks)];
        return [.. stations.Select((_, user) => Sinr(uplink, stations, user, firstUavFactor, heldShares))];
    }

    /// <summary>
    /// The best least UAV SINR over the stations whose downlink holds, or null if none meets the ground target.
    /// </summary>
    public static double? BestLeastSinr(Problem problem)
    {
        Uplink uplink = problem.Uplink;
        IEnumerable<int[]> associations =
        [
            [],
        ];
        foreach (int user in Enumerable.Range(uplink.GroundCount, uplink.UavCount))
        {
            int[] holding = Holding(uplink.Downlink, uplink.Channel.Gains(user).ToArray());
            associations = [.. associations.SelectMany(_ => holding, (first, station) => (int[])[.. first, station])];
        }

        return associations
            .Where(association => association.CountBy(station => station).All(load => load.Value <= uplink.Channel.AntennaCount))
            .Select(association => Sinrs(uplink, association))
            .Where(sinrs => sinrs[..uplink.GroundCount].All(sinr => sinr >= problem.GroundSinrTarget))
            .Max(sinrs => (double?)sinrs[uplink.GroundCount..].Min());
    }

    public static int[] Holding(Downlink downlink, double[] gains)
    {
        double[] rsrpMw = [.. gains.Select(gain => gain * downlink.ElementPowerMw)];
        double Sinr(int station) => rsrpMw[station] / ((downlink.Load * (rsrpMw.Sum() - rsrpMw[station])) + downlink.NoiseMw);
        return
        [
            .. Enumerable
                .Range(0, gains.Length)
                .Where(station => gains[station] == gains.Max() || Sinr(station) > downlink.InSyncSinr),
        ];
    }

    private static double Sinr(Uplink uplink, int[] stations, int user, double firstUavFactor, double[] heldShares)
    {
        (ChannelState channel, int station) = (uplink.Channel, stations[user]);
        Matrix<Complex> identity = Matrix<Complex>.Build.DenseIdentity(channel.AntennaCount);
        Matrix<Complex> error = MathNetKernel.ErrorCovariance(uplink.Error, channel.AntennaCount);
        Matrix<Complex> Estimate(int of) => Matrix<Complex>.Build.DenseOfColumnArrays(channel.Estimate(station, of).ToArray());
        double PowerMw(int of) => uplink.TransmitPowerMw(of, stations[of]) * (of == uplink.GroundCount ? firstUavFactor : 1);
        double Received(int of) => PowerMw(of) * channel.Gains(of)[station] / uplink.NoiseMw;

        Matrix<Complex> disturbance = identity;
        for (int other = 0; other < stations.Length; other++)
        {
            bool isGround = other < uplink.GroundCount;
            if (stations[other] == station && isGround != (user < uplink.GroundCount))
            {
                continue;
            }

            double uavShare =
                isGround || heldShares is null ? 1
                : stations[other] == station ? 0
                : heldShares[other - uplink.GroundCount];
            Matrix<Complex> unknown = error + (identity * channel.StaleVariances(other)[station]);
            disturbance +=
                other == user
                    ? unknown * Received(user)
                    : (unknown + (Estimate(other) * Estimate(other).ConjugateTranspose()))
                        * (Received(other) * (isGround ? uplink.Downlink.Load : uavShare));
        }

        return Received(user) * (Estimate(user).ConjugateTranspose() * disturbance.Solve(Estimate(user)))[0, 0].Real;
    }
}
