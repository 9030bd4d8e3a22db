using System.Runtime.CompilerServices;
using MobilitySim.Radio;

namespace MobilitySim.Simulation.Scoring;

/// <summary>What the receivers make of one instant, under one set of stations and powers. Its buffers are used again.</summary>
internal sealed class Reception
{
    public int[] Association { get; private set; } = [];

    /// <summary>Null without a scheduler.</summary>
    public CellShares? Shares { get; private set; }

    /// <summary>This and the next are every user's.</summary>
    public double[] PowersMw { get; private set; } = [];

    public double[] Sinrs { get; private set; } = [];

    /// <summary>Each UAV's, without interruptions. This and the next are there once it is rated.</summary>
    public double[] UavRatesBpsHz { get; private set; } = [];

    public GroundResult Ground { get; private set; }

    public bool IsRated { get; private set; }

    /// <summary>The SINRs are for the caller to fill in. The association must not change afterwards.</summary>
    public void Begin(int[] association, double[] powersMw, CellShares? shares)
    {
        if (PowersMw.Length != powersMw.Length || UavRatesBpsHz.Length != association.Length)
        {
            (PowersMw, Sinrs) = (new double[powersMw.Length], new double[powersMw.Length]);
            UavRatesBpsHz = new double[association.Length];
        }

        powersMw.AsSpan().CopyTo(PowersMw);
        (Association, Shares, IsRated) = (association, shares?.Copy(Shares), false);
    }

    /// <summary>The last power is the likeliest to differ, since the ground users' come first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsFor(int[] association, double[] powersMw) =>
        (powersMw.Length == 0 || PowersMw[^1] == powersMw[^1])
        && Association.SequenceEqual(association)
        && PowersMw.SequenceEqual(powersMw);

    /// <param name="rate">The band's.</param>
    /// <param name="sinrTarget">The ground users'.</param>
    /// <param name="inSilence">Their SINRs with the UAVs silent.</param>
    /// <param name="silentSumBpsHz">The sum of their rates then.</param>
    public void Rate(RateModel rate, double sinrTarget, ReadOnlySpan<double> inSilence, double silentSumBpsHz)
    {
        ReadOnlySpan<double> ground = Sinrs.AsSpan(0, inSilence.Length);
        for (int uav = 0; uav < UavRatesBpsHz.Length; uav++)
        {
            UavRatesBpsHz[uav] = rate.RateBpsHz(Sinrs[ground.Length + uav]);
        }

        double least = double.PositiveInfinity;
        (int missed, int missedInSilence, int harmedCount) = (0, 0, 0);
        for (int user = 0; user < ground.Length; user++)
        {
            int misses = ground[user] < sinrTarget ? 1 : 0;
            int missesInSilence = inSilence[user] < sinrTarget ? 1 : 0;
            least = double.MinNative(least, ground[user]);
            missed += misses;
            missedInSilence += missesInSilence;
            harmedCount += misses ^ missesInSilence;
        }

        var tally = new GroundTally(ground.Length, missed, missedInSilence);
        Ground = new GroundResult(ground.IsEmpty ? null : least, TargetMet: missed == 0, tally)
        {
            RatesBpsHz = (rate.SumBpsHz(ground), silentSumBpsHz),
            Harmed = harmedCount == 0 ? null : Harmed(harmedCount, sinrTarget, inSilence),
        };
        IsRated = true;
    }

    private (int User, int Misses)[] Harmed(int count, double sinrTarget, ReadOnlySpan<double> inSilence)
    {
        var harmed = new (int, int)[count];
        for (int user = 0, place = 0; place < count; user++)
        {
            bool misses = Sinrs[user] < sinrTarget;
            if (misses != inSilence[user] < sinrTarget)
            {
                harmed[place++] = (user, misses ? 1 : -1);
            }
        }

        return harmed;
    }
}
