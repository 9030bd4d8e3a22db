using MobilitySim.Radio;

namespace MobilitySim.Optimization.Levels;

/// <summary>What it costs to leave the association in force.</summary>
/// <param name="InForce">Null if there is none, so that any association is free.</param>
/// <param name="Share">The share of the least rate that one handover's interruption takes.</param>
/// <param name="LeastGainBpsHz">What any change must gain besides.</param>
internal sealed record HandoverCost(int[]? InForce, double Share, double LeastGainBpsHz)
{
    public double Of(int[] association, double leastRateBpsHz)
    {
        int count = InForce?.Zip(association).Count(pair => pair.First != pair.Second) ?? 0;
        return count == 0 ? 0 : (count * Share * leastRateBpsHz) + LeastGainBpsHz;
    }
}

/// <summary>
/// Chooses stations together with levels. A UAV's station reaches the others only through its power and any shares, so at given powers each
/// UAV can look for its best station by itself. No pairs are tried, and the work grows with the fleet, not its square.
/// </summary>
/// <param name="scorer">Loaded with the forecast.</param>
/// <param name="typical">The gains of the period, which order each UAV's stations.</param>
/// <param name="choices">The stations that may be chosen.</param>
/// <param name="goal">The price, the floor and the budget.</param>
/// <param name="handovers">What a change costs.</param>
internal sealed class StationSearch(
    LevelScorer scorer,
    Uplink typical,
    StationChoices choices,
    LevelGoal goal,
    HandoverCost handovers
)
{
    private const int RungsTried = 4;
    private const int MostRounds = 6;

    private const int SinglesTried = 2;

    // A promise assumes that the power keeps its course over the period, so a move that just misses may still pay.
    private const double MostPromisedLoss = 0.02;

    // Of the least rate, which is about how far fading moves a UAV's.
    private const double RoundingShare = 0.2;

    private readonly Ladders _ladders = new(typical, choices);
    private readonly LevelSearch _levels = new(scorer, goal);
    private (LevelScore? Score, double LeastRate) _unmoved;

    public LevelAnswer Run(int[] start, double[] startLogLevels)
    {
        LevelAnswer best = _levels.Run(choices.OrLowestPower(start), startLogLevels);
        best = best.Score.Shares?.Length > 1 ? OrRegrouped(best) : best;
        for (int round = 0; round < MostRounds && !best.CutShort; round++)
        {
            // All moves at once are usually right, but may hide one that is not.
            Hop[] hops = Hops(best.Score);
            Hop[] sure = Array.FindAll(hops, hop => hop.GainBpsHz > 0);
            Hop[][] trials = [sure.Length > 1 ? sure : [], .. hops.Take(SinglesTried).Select(hop => new[] { hop })];
            if (
                trials
                    .Where(trial => trial.Length > 0)
                    .Select(trial => Try(best.Score, trial))
                    .FirstOrDefault(trial => Net(trial) > Net(best))
                is not LevelAnswer better
            )
            {
                return best with { CutShort = goal.IsSpentBy(scorer) };
            }

            best = better;
        }

        return best;
    }

    /// <summary>Under a scheduler, each move's promise holds only if no other leaves or joins the same cells.</summary>
    private static bool Clash(LevelScore score, Hop hop, Hop other)
    {
        (int from, int otherFrom) = (score.Association[hop.Uav], score.Association[other.Uav]);
        return hop.Uav == other.Uav || (score.Shares is not null && (from == otherFrom || hop.Station == other.Station));
    }

    /// <summary>
    /// UAVs in one cell do not disturb each other. Once they are scattered, no single move may pay, although all would gain on their
    /// strongest stations.
    /// </summary>
    private LevelAnswer OrRegrouped(LevelAnswer scattered)
    {
        int[] strongest = choices.OrLowestPower(LowestPowerAssociation.Find(typical));
        if (scattered.CutShort || strongest.SequenceEqual(scattered.Score.Association))
        {
            return scattered;
        }

        LevelAnswer regrouped = _levels.Run(strongest, scattered.Score.LogLevels);
        return Net(regrouped) > Net(scattered) ? regrouped : scattered;
    }

    private double Net(LevelAnswer answer) =>
        answer.Score.Worth(goal.Price) - handovers.Of(answer.Score.Association, answer.Score.LeastRate);

    /// <summary>The moves that fit the antennas and promise about what they cost or more, the best first.</summary>
    private Hop[] Hops(LevelScore score)
    {
        scorer.ReturnTo(score);
        int[] room = typical.UavCapacities();
        Array.ForEach(score.Association, station => room[station]--);
        List<Hop> hops = [];
        foreach (
            Hop hop in Enumerable
                .Range(0, score.Association.Length)
                .SelectMany(uav => HopsOf(score, uav))
                .OrderByDescending(hop => hop.GainBpsHz)
        )
        {
            if (room[hop.Station] > 0 && !hops.Exists(other => Clash(score, hop, other)))
            {
                room[hop.Station]--;
                hops.Add(hop);
            }
        }

        return [.. hops];
    }

    private IEnumerable<Hop> HopsOf(LevelScore score, int uav)
    {
        for (int rung = 0; rung < Math.Min(RungsTried, _ladders.RungCount(uav)); rung++)
        {
            int station = _ladders.Station(uav, rung);
            double logGain =
                station == score.Association[uav] ? 0 : scorer.MeanLogSinr(uav, station) - score.UavLogSinr[uav].Mean;
            int[] moved = [.. score.Association[..uav], station, .. score.Association[(uav + 1)..]];
            double charge = handovers.Of(moved, score.LeastRate) - handovers.Of(score.Association, score.LeastRate);
            double gainBpsHz = (score.Benefit[uav] * logGain) + GainByShares(score, moved) - charge;
            if (station != score.Association[uav] && gainBpsHz > -MostPromisedLoss * score.LeastRate)
            {
                yield return new Hop(uav, station, gainBpsHz);
            }
        }
    }

    /// <summary>What the least rate would gain from the shares of another association alone, at the mean SINRs as they are.</summary>
    private double GainByShares(LevelScore score, int[] moved)
    {
        if (score.Shares is null || moved.SequenceEqual(score.Association))
        {
            return 0;
        }

        if (_unmoved.Score != score)
        {
            _unmoved = (score, SmoothLeastRate(score, score.Association));
        }

        return SmoothLeastRate(score, moved) - _unmoved.LeastRate;
    }

    /// <summary>The corner of the minimum is rounded, so that relieving one of two crowded cells counts too.</summary>
    private double SmoothLeastRate(LevelScore score, int[] association)
    {
        double[] powersMw = typical.TransmitPowersMw(score.Association, Array.ConvertAll(score.LogLevels, Math.Exp));
        CellShares? shares = typical.Allocate(association, powersMw).Shares;
        double[] rates =
        [
            .. score.UavLogSinr.Select(
                (logSinr, uav) =>
                    logSinr.Count == 0
                        ? double.PositiveInfinity
                        : typical.Rate.RateBpsHz(Math.Exp(logSinr.Mean)) * shares?.AvailableShare(uav) ?? 0
            ),
        ];
        double least = rates.Min();
        double rounding = RoundingShare * least;
        return rounding > 0 && double.IsFinite(least)
            ? least - (rounding * Math.Log(rates.Sum(rate => Math.Exp((least - rate) / rounding))))
            : 0;
    }

    private LevelAnswer Try(LevelScore from, Hop[] hops)
    {
        (int[] association, double[] logLevels) = ([.. from.Association], [.. from.LogLevels]);
        foreach ((int uav, int station, _) in hops)
        {
            // The level is over the new station's open-loop power, and starts where the transmit power stays the same.
            int user = typical.GroundCount + uav;
            logLevels[uav] += Math.Log(typical.TransmitPowerMw(user, association[uav]) / typical.TransmitPowerMw(user, station));
            association[uav] = station;
        }

        return _levels.Run(association, logLevels);
    }

    private readonly record struct Hop(int Uav, int Station, double GainBpsHz);
}
