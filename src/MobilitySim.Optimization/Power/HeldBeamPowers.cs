namespace MobilitySim.Optimization.Power;

/// <summary>
/// The powers that give the highest common UAV SINR while beams and stations are held. The problem is then linear, and its
/// answer is the fixed point of the power that each UAV needs, scaled until the first limit is reached.
/// </summary>
/// <param name="uavs">Each UAV's link at the present powers.</param>
/// <param name="ground">Each protected ground user's, with its SINR over the target.</param>
/// <param name="headroom">Each UAV's cap over its present power.</param>
internal sealed class HeldBeamPowers(HeldLink[] uavs, HeldLink[] ground, double[] headroom)
{
    private const int MostSteps = 300;
    private const double Settled = 1e-10;

    /// <summary>The factor by which each power should change.</summary>
    public double[] Solve()
    {
        double[] factors = AtLimit([.. uavs.Select(_ => 1.0)]);
        for (int step = 0; step < MostSteps; step++)
        {
            double[] needed = Array.ConvertAll(uavs, link => link.Denominator(factors) / link.Sinr);

            // The geometric mean damps the see-saw of two UAVs that mostly hear each other.
            double[] next = AtLimit([.. AtLimit(needed).Zip(factors, (now, before) => Math.Sqrt(now * before))]);
            double change = next.Zip(factors, (now, before) => Math.Abs((now / before) - 1)).Max();
            factors = next;
            if (change < Settled)
            {
                break;
            }
        }

        return factors;
    }

    private double[] AtLimit(double[] factors)
    {
        double load = factors.Zip(headroom, (factor, most) => factor / most).Max();
        foreach (HeldLink link in ground)
        {
            double room = Math.Max(1e-12, link.Sinr - link.Rest);
            load = Math.Max(load, link.FromUavs(factors) / room);
        }

        return Array.ConvertAll(factors, factor => factor / load);
    }
}

/// <summary>A link under a held beam. Its interference and noise count as 1 at the present powers.</summary>
/// <param name="Sinr">At the present powers.</param>
/// <param name="Shares">The part that comes from each UAV.</param>
internal sealed record HeldLink(double Sinr, double[] Shares)
{
    /// <summary>The part that no UAV's power changes.</summary>
    public double Rest { get; } = Math.Max(1e-12, 1 - Shares.Sum());

    public double Denominator(double[] factors) => Rest + FromUavs(factors);

    public double FromUavs(double[] factors)
    {
        double sum = 0;
        for (int uav = 0; uav < factors.Length; uav++)
        {
            sum += Shares[uav] * factors[uav];
        }

        return sum;
    }
}
