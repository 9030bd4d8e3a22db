using System.Runtime.CompilerServices;
using MobilitySim.Radio;
using MobilitySim.Radio.Kernel;
using MobilitySim.Radio.Vectors;

namespace MobilitySim.Optimization.Levels;

/// <summary>
/// Scores levels over a forecast, under beams that are fresh in every draw. Its tables are those of the kernel: user by user, and
/// then draw by draw.
/// </summary>
internal sealed class LevelScorer(double groundSinrTarget)
{
    // Links that matter less than this are left out of the slopes, which saves most of the beams.
    private const double LeastWeight = 0.02;
    private const double LeastRounding = 0.05;

    // A weight is nothing long before this, and a larger exponent would take the maths library's slow way.
    private const double MostExponent = 200;
    private const double LeastSinr = 1e-30;

    private readonly ForecastKernel _kernel = new();
    private readonly GroundMisses _misses = new(groundSinrTarget);
    private readonly DrawnPowers _powers = new();
    private double _missesInSilence;
    private LevelScore? _scoredLast;

    // Tables of the UAVs alone.
    private double[] _powersMw = [];
    private double[] _logSinrs = [];
    private double[] _weights = [];

    // What each link's log SINR is worth.
    private double[] _worths = [];

    // By draw. The least rate is infinite where no UAV is on the air.
    private double[] _leastRates = [];
    private double[] _weightSums = [];
    private double[] _logWeightSums = [];

    public double GroundSinrTarget { get; } = groundSinrTarget;

    public PowerForecast Forecast { get; private set; } = new([], [], 0);

    /// <summary>The factorings since the forecast was loaded.</summary>
    public int Passes { get; private set; }

    private int GroundCount => Forecast.Draws[0].GroundCount;

    private int DrawCount => Forecast.Draws.Length;

    private double GroundLinkShare => 1.0 / Math.Max(1, GroundCount * DrawCount);

    private double Rounding => Math.Max(LeastRounding, Forecast.UavSpread / 2);

    public void Load(PowerForecast forecast)
    {
        (Forecast, Passes, _scoredLast) = (forecast, 0, null);
        int uavLinks = forecast.Draws[0].UavCount * DrawCount;
        if (
            _leastRates.Length != DrawCount
            || _worths.Length != uavLinks + (GroundCount * DrawCount)
            || _weights.Length != uavLinks
        )
        {
            (_powersMw, _logSinrs, _weights) = (new double[uavLinks], new double[uavLinks], new double[uavLinks]);
            (_leastRates, _weightSums, _logWeightSums) = (new double[DrawCount], new double[DrawCount], new double[DrawCount]);
            _worths = new double[uavLinks + (GroundCount * DrawCount)];
        }

        _powers.Load(forecast.Draws);
        _misses.Load(forecast.Spreads);
        _kernel.Load(forecast.Draws);
        Array.Clear(_powersMw);
        _missesInSilence = _misses.Expected(_kernel.Receive(_powersMw, association: []), _worths);
    }

    /// <summary>As if the same forecast had just been loaded.</summary>
    public void StartAgain() => Passes = 0;

    /// <summary>It leaves the kernel factored for these levels.</summary>
    public LevelScore Score(int[] association, double[] logLevels, bool withSlopes = true)
    {
        _scoredLast = null;
        for (int uav = 0; uav < association.Length; uav++)
        {
            _powers.AtLevel(uav, association[uav], Math.Exp(logLevels[uav]), OfUser(_powersMw, uav));
        }

        Passes += DrawCount;
        ReadOnlySpan<double> sinrs = _kernel.Receive(_powersMw, association);
        ReadOnlySpan<double> uavSinrs = sinrs.Slice(GroundCount * DrawCount, _weights.Length);
        var score = new LevelScore(association, logLevels, GroundCount);
        AddGround(sinrs, score);
        AddUavs(uavSinrs, score);
        AddLeastRates(score);
        if (withSlopes)
        {
            AddBenefits(uavSinrs, score);
            _kernel.Blame(_worths, score.HarmSlope, score.Interference);
            foreach (ref double slope in score.HarmSlope.AsSpan())
            {
                slope *= GroundLinkShare;
            }
        }

        return _scoredLast = score;
    }

    /// <summary>Leaves the kernel factored for an earlier score. It counts as a pass even if it is so already.</summary>
    public void ReturnTo(LevelScore score)
    {
        if (score == _scoredLast)
        {
            Passes += DrawCount;
            return;
        }

        Score(score.Association, score.LogLevels, withSlopes: false);
    }

    /// <summary>A UAV's mean log SINR at any station, at the powers last scored.</summary>
    public double MeanLogSinr(int uav, int station)
    {
        int count = 0;
        for (int draw = 0; draw < DrawCount; draw++)
        {
            if (Forecast.Draws[draw].Channel.Gain(station, GroundCount + uav) > 0)
            {
                _logSinrs[count++] = Math.Max(_kernel.Sinr(draw, station, GroundCount + uav), LeastSinr);
            }
        }

        Elementwise.Log(_logSinrs.AsSpan(0, count));
        return Elementwise.Sum(_logSinrs.AsSpan(0, count)) / Math.Max(1, count);
    }

    /// <summary>The level past which the cap holds a UAV in every draw.</summary>
    public double HighestLogLevel(int uav, int station) => _powers.HighestLogLevel(uav, station);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<double> OfUser(double[] table, int user) => table.AsSpan(user * DrawCount, DrawCount);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddGround(ReadOnlySpan<double> sinrs, LevelScore score)
    {
        int drawCount = DrawCount;
        score.Harm = GroundLinkShare * (_misses.Expected(sinrs, _worths) - _missesInSilence);
        for (int user = 0; user < score.MeanGroundSinr.Length; user++)
        {
            score.MeanGroundSinr[user] = Elementwise.Sum(sinrs.Slice(user * drawCount, drawCount)) / drawCount;
        }
    }

    /// <summary>
    /// Leaves each link's rate as its weight, or infinity if the UAV is off the air, and finds each draw's least.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddUavs(ReadOnlySpan<double> sinrs, LevelScore score)
    {
        for (int link = 0; link < sinrs.Length; link++)
        {
            _logSinrs[link] = double.MaxNative(sinrs[link], LeastSinr);
        }

        Elementwise.Log(_logSinrs);
        sinrs.CopyTo(_weights);
        Forecast.Draws[0].Rate.ToRatesBpsHz(_weights);
        if (Forecast.Draws[0].Access.Cells is not null)
        {
            CountShares(score);
        }

        Array.Fill(_leastRates, double.PositiveInfinity);
        for (int uav = 0; uav < score.Association.Length; uav++)
        {
            ReadOnlySpan<double> gains = _powers.Gains(uav, score.Association[uav]);
            ReadOnlySpan<double> logSinrs = OfUser(_logSinrs, uav);
            Span<double> rates = OfUser(_weights, uav);
            Moments moments = default;
            for (int draw = 0; draw < gains.Length; draw++)
            {
                if (gains[draw] > 0)
                {
                    moments = moments.With(logSinrs[draw]);
                    _leastRates[draw] = double.MinNative(_leastRates[draw], rates[draw]);
                }
                else
                {
                    rates[draw] = double.PositiveInfinity;
                }
            }

            score.UavLogSinr[uav] = moments;
        }
    }

    /// <summary>Multiplies each link's rate by the share of the grant that its UAV could have.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CountShares(LevelScore score)
    {
        Moments[] byUav = score.Shares = new Moments[score.Association.Length];
        double leastSum = 0;
        for (int draw = 0; draw < DrawCount; draw++)
        {
            CellShares? shares = _kernel.Shares(draw);
            double least = double.PositiveInfinity;
            for (int uav = 0; uav < byUav.Length; uav++)
            {
                if (shares?.AvailableShare(uav) is double share and > 0)
                {
                    ref double rate = ref _weights[(uav * DrawCount) + draw];
                    (least, byUav[uav]) = (double.MinNative(least, rate), byUav[uav].With(share));
                    rate *= share;
                }
            }

            leastSum += double.IsFinite(least) ? least : 0;
        }

        score.LeastRateOnABlock = leastSum / DrawCount;
    }

    /// <summary>The soft minimum, −τ log Σ exp(−rate / τ), gives each UAV a weight.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddLeastRates(LevelScore score)
    {
        double rounding = Rounding;
        double perRounding = 1 / rounding;
        for (int uav = 0; uav < score.Association.Length; uav++)
        {
            Span<double> rates = OfUser(_weights, uav);
            for (int draw = 0; draw < rates.Length; draw++)
            {
                double exponent = (_leastRates[draw] - rates[draw]) * perRounding;
                rates[draw] = exponent > -MostExponent ? exponent : -MostExponent;
            }
        }

        Elementwise.Exp(_weights);
        Array.Clear(_weightSums);
        for (int uav = 0; uav < score.Association.Length; uav++)
        {
            Span<double> weights = OfUser(_weights, uav);
            for (int draw = 0; draw < weights.Length; draw++)
            {
                _weightSums[draw] += weights[draw];
            }
        }

        _weightSums.CopyTo(_logWeightSums, 0);
        Elementwise.Log(_logWeightSums);
        (double leastSum, double logSum) = (0, 0);
        for (int draw = 0; draw < _leastRates.Length; draw++)
        {
            if (double.IsFinite(_leastRates[draw]))
            {
                leastSum += _leastRates[draw];
                logSum += _logWeightSums[draw];
            }
        }

        score.LeastRate = leastSum / DrawCount;
        score.SmoothLeastRate = (leastSum - (rounding * logSum)) / DrawCount;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddBenefits(ReadOnlySpan<double> sinrs, LevelScore score)
    {
        RateModel rate = Forecast.Draws[0].Rate;
        int drawCount = DrawCount;
        for (int uav = 0; uav < score.Association.Length; uav++)
        {
            ReadOnlySpan<double> gains = _powers.Gains(uav, score.Association[uav]);
            Span<double> worths = OfUser(_worths, GroundCount + uav);
            double benefit = 0;
            for (int draw = 0, link = uav * drawCount; draw < gains.Length; draw++, link++)
            {
                double slope =
                    gains[draw] > 0 ? _weights[link] * rate.SlopeBpsHz(sinrs[link]) / (_weightSums[draw] * drawCount) : 0;
                slope *= score.Shares is null ? 1 : _kernel.Shares(draw)?.AvailableShare(uav) ?? 1;
                benefit += slope;
                worths[draw] = _weights[link] > LeastWeight ? slope : 0;
            }

            score.Benefit[uav] = benefit;
        }
    }
}
