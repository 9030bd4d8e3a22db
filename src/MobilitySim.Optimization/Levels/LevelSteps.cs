using MobilitySim.Radio;

namespace MobilitySim.Optimization.Levels;

/// <summary>The next levels to try, and what the present ones look like.</summary>
/// <param name="LogLevels">Within the floors and the caps.</param>
/// <param name="ExpectedGainBpsHz">What going there should bring, to first order.</param>
/// <param name="KeepsFloor">Whether the present levels keep every UAV on its floor.</param>
/// <param name="IsAtFloor">Whether the price would back some UAV off further than that allows.</param>
internal sealed record LevelStep(double[] LogLevels, double ExpectedGainBpsHz, bool KeepsFloor, bool IsAtFloor);

/// <summary>
/// Steps towards the levels at which each UAV's benefit equals its cost, by the log of their ratio. The least rate is far
/// more sensitive to the balance between the UAVs than to their common level, so each has a gain of its own.
/// </summary>
internal sealed class LevelSteps(LevelGoal goal, RateModel rate, double[] highest, double uavSpread)
{
    // In nats of power, of which one is 4.3 dB.
    private const double LongestStep = 1.2;
    private const double LowestLogLevel = -14;
    private const double FloorTolerance = 0.05;

    // The 5th percentile of a normal distribution.
    private const double FloorDeviations = 1.645;

    // Draws round the corner of the least rate, and a single channel does not.
    private const double FirstGain = 0.3;
    private const double SingleChannelGain = 0.1;

    // Keeps the ratio finite for a UAV that neither limits the least rate nor harms anyone.
    private const double Negligible = 1e-6;

    private readonly Pace[] _balance =
    [
        .. highest.Select(_ => new Pace(Gain: uavSpread > 0 ? SingleChannelGain : FirstGain, LastPush: 0)),
    ];
    private readonly Standing[] _standings = new Standing[highest.Length];
    private Pace _common = new(Gain: 1, LastPush: 0);

    public LevelStep After(LevelScore score)
    {
        (double freeBenefit, double freeCost) = (0, 0);
        for (int uav = 0; uav < _standings.Length; uav++)
        {
            Standing standing = _standings[uav] = StandingOf(score, uav);
            freeBenefit += standing.IsFree ? standing.Benefit : 0;
            freeCost += standing.IsFree ? standing.Cost : 0;
        }

        double commonPush = freeCost == 0 ? 0 : Math.Log(freeBenefit / freeCost);
        _common = _common.After(commonPush);
        var next = new double[_standings.Length];
        (double expectedGainBpsHz, bool keepsFloor, bool isAtFloor) = (0, true, false);
        for (int uav = 0; uav < next.Length; uav++)
        {
            Standing standing = _standings[uav];
            double wanted = standing.IsHeldUp ? standing.Floor : standing.Now;
            if (standing.IsFree)
            {
                double push = Math.Log(standing.Benefit / standing.Cost) - commonPush;
                _balance[uav] = _balance[uav].After(push);
                wanted += _common.Step(commonPush) + _balance[uav].Step(push);
            }

            next[uav] = Math.Clamp(wanted, standing.Floor, standing.Highest);
            expectedGainBpsHz += Math.Abs((standing.Benefit - standing.Cost) * (next[uav] - standing.Now));
            keepsFloor &= standing.Now >= standing.Floor - FloorTolerance;
            isAtFloor |= standing.IsHeldUp && score.HarmSlope[uav] > 0;
        }

        return new LevelStep(next, expectedGainBpsHz, keepsFloor, isAtFloor);
    }

    private Standing StandingOf(LevelScore score, int uav) =>
        new(
            score.LogLevels[uav],
            Floor: Math.Min(FloorOf(score, uav), highest[uav]),
            highest[uav],
            Benefit: score.Benefit[uav] + Negligible,
            Cost: score.Interference[uav] + (goal.Price * score.HarmSlope[uav]) + Negligible
        );

    /// <summary>
    /// The lowest level that keeps the goal's floor: a UAV is backed off only while it keeps that SINR 19 times in
    /// 20, and is raised past open loop if that is what it takes to keep it half of the time.
    /// </summary>
    private double FloorOf(LevelScore score, int uav)
    {
        Moments logSinr = score.UavLogSinr[uav];
        if (logSinr.Count == 0 || goal.FloorBpsHz <= 0)
        {
            return LowestLogLevel;
        }

        double floorSinr = rate.SinrFor(goal.FloorBpsHz / (score.Shares?[uav].Mean ?? 1));
        double forMedian = score.LogLevels[uav] + Math.Log(floorSinr) - logSinr.Mean;
        double forMostOfTheTime = forMedian + (FloorDeviations * Math.Sqrt(logSinr.Variance + (uavSpread * uavSpread)));
        return Math.Max(LowestLogLevel, Math.Max(forMedian, Math.Min(forMostOfTheTime, 0)));
    }

    /// <summary>One UAV's log level and its limits, and what raising it would bring and cost.</summary>
    private readonly record struct Standing(double Now, double Floor, double Highest, double Benefit, double Cost)
    {
        public bool IsHeldUp => Benefit < Cost && Now < Floor + FloorTolerance;

        public bool IsFree => !IsHeldUp && !(Benefit > Cost && Now >= Highest);
    }

    /// <summary>A gain that grows while its push keeps its sign, and shrinks when it overshoots.</summary>
    private readonly record struct Pace(double Gain, double LastPush)
    {
        private const double MostGain = 8;
        private const double MostPush = 3;

        public Pace After(double push) =>
            new(
                (push * LastPush) switch
                {
                    > 0 => Math.Min(MostGain, 1.3 * Gain),
                    < 0 => 0.5 * Gain,
                    _ => Gain,
                },
                push
            );

        /// <summary>A push says little once it is large, because benefits and costs fall off exponentially.</summary>
        public double Step(double push) => Math.Clamp(Gain * Math.Clamp(push, -MostPush, MostPush), -LongestStep, LongestStep);
    }
}
