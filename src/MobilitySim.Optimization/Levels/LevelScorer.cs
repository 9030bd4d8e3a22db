using MobilitySim.Radio;
using MobilitySim.Radio.Beams;
using MobilitySim.Radio.Kernel;

namespace MobilitySim.Optimization.Levels;

/// <summary>Scores levels over a forecast, under beams that are fresh in every draw. It keeps a kernel for each draw.</summary>
internal sealed class LevelScorer(double groundSinrTarget)
{
    // Links that matter less than this are left out of the slopes, which saves most of the beams.
    private const double LeastWeight = 0.02;
    private const double LeastMissSlope = 5e-4;
    private const double LeastRounding = 0.05;

    private readonly List<VectorKernel> _kernels = [];
    private PowerForecast _forecast = new([], [], 0);
    private double[][] _capsMw = [];
    private double _missesInSilence;
    private double[] _powersMw = [];
    private double[] _sinrs = [];
    private double[] _weights = [];
    private double[] _shares = [];

    public PowerForecast Forecast => _forecast;

    /// <summary>The factorings since the forecast was loaded.</summary>
    public int Passes { get; private set; }

    private int GroundCount => _forecast.Draws[0].GroundCount;

    public void Load(PowerForecast forecast)
    {
        (_forecast, Passes, _missesInSilence) = (forecast, 0, 0);
        int uavCount = forecast.Draws[0].UavCount;
        (_sinrs, _weights, _shares) = (new double[uavCount], new double[uavCount], new double[uavCount]);
        _capsMw = Array.ConvertAll(forecast.Draws, draw =>
            Enumerable.Range(GroundCount, uavCount).Select(draw.PowerCapMw).ToArray()
        );

        // Ground users keep their gains, and so their powers, in every draw.
        _powersMw = forecast.Draws[0].TransmitPowersMw(new int[uavCount]);
        var silence = new double[uavCount];
        foreach ((int index, Uplink draw) in forecast.Draws.Index())
        {
            if (index == _kernels.Count)
            {
                _kernels.Add(new VectorKernel());
            }

            _kernels[index].Load(draw);
            _kernels[index].Factor(silence, association: []);
            for (int user = 0; user < GroundCount; user++)
            {
                _missesInSilence += Miss(index, user).Chance;
            }
        }
    }

    /// <summary>It leaves every kernel factored for these levels.</summary>
    public LevelScore Score(int[] association, double[] logLevels, bool withSlopes = true)
    {
        var score = new LevelScore(association, logLevels, GroundCount);
        double[] levels = Array.ConvertAll(logLevels, Math.Exp);
        for (int index = 0; index < _forecast.Draws.Length; index++)
        {
            for (int uav = 0; uav < levels.Length; uav++)
            {
                _powersMw[GroundCount + uav] = PowerMw(index, uav, association[uav], levels[uav]);
            }

            Passes++;
            _kernels[index].Factor(_powersMw.AsSpan(GroundCount), association);
            AddUavs(index, score, withSlopes);
            AddGround(index, score, withSlopes);
        }

        score.Harm -= _missesInSilence / Math.Max(1, GroundCount * _forecast.Draws.Length);
        return score;
    }

    /// <summary>A UAV's mean log SINR at any station, at the powers last scored.</summary>
    public double MeanLogSinr(int uav, int station)
    {
        Moments moments = default;
        for (int index = 0; index < _forecast.Draws.Length; index++)
        {
            moments = IsOnAir(index, uav, station)
                ? moments.With(LogOf(_kernels[index].Sinr(station, GroundCount + uav)))
                : moments;
        }

        return moments.Mean;
    }

    /// <summary>The level past which the cap holds a UAV in every draw.</summary>
    public double HighestLogLevel(int uav, int station)
    {
        double highest = 0;
        for (int index = 0; index < _forecast.Draws.Length; index++)
        {
            Uplink draw = _forecast.Draws[index];
            double openLoopMw = draw.TransmitPowerMw(GroundCount + uav, station);
            double capMw = draw.WithinGrant(_capsMw[index][uav], GroundCount + uav, station);
            highest = IsOnAir(index, uav, station) ? Math.Max(highest, capMw / openLoopMw) : highest;
        }

        return highest > 0 ? Math.Log(highest) : 0;
    }

    private static double LogOf(double sinr) => Math.Log(Math.Max(sinr, 1e-30));

    private bool IsOnAir(int index, int uav, int station) => _forecast.Draws[index].Channel.Gains(GroundCount + uav)[station] > 0;

    private double PowerMw(int index, int uav, int station, double level)
    {
        (Uplink draw, int user) = (_forecast.Draws[index], GroundCount + uav);
        return draw.WithinGrant(Math.Min(level * draw.TransmitPowerMw(user, station), _capsMw[index][uav]), user, station);
    }

    private (double Chance, double Slope) Miss(int index, int user) =>
        _forecast
            .Spreads[index][user]
            .Miss(_kernels[index].Sinr(_forecast.Draws[index].GroundStations[user], user), groundSinrTarget);

    private void AddUavs(int index, LevelScore score, bool withSlopes)
    {
        RateModel rate = _forecast.Draws[index].Rate;
        double least = double.PositiveInfinity;
        for (int uav = 0; uav < _sinrs.Length; uav++)
        {
            // For now the weight holds the rate.
            _weights[uav] = double.PositiveInfinity;
            if (IsOnAir(index, uav, score.Association[uav]))
            {
                _sinrs[uav] = _kernels[index].Sinr(score.Association[uav], GroundCount + uav);
                score.UavLogSinr[uav] = score.UavLogSinr[uav].With(LogOf(_sinrs[uav]));
                _weights[uav] = rate.RateBpsHz(_sinrs[uav]);
                least = Math.Min(least, _weights[uav]);
            }
        }

        if (double.IsInfinity(least))
        {
            return;
        }

        // The soft minimum, −τ log Σ exp(−rate / τ), gives each UAV a weight.
        double rounding = Math.Max(LeastRounding, _forecast.UavSpread / 2);
        double sum = 0;
        for (int uav = 0; uav < _weights.Length; uav++)
        {
            sum += _weights[uav] = Math.Exp((least - _weights[uav]) / rounding);
        }

        score.LeastRate += least / _forecast.Draws.Length;
        score.SmoothLeastRate += (least - (rounding * Math.Log(sum))) / _forecast.Draws.Length;
        for (int uav = 0; withSlopes && uav < _weights.Length; uav++)
        {
            double slope = _weights[uav] / sum * rate.SlopeBpsHz(_sinrs[uav]) / _forecast.Draws.Length;
            score.Benefit[uav] += slope;
            if (_weights[uav] > LeastWeight)
            {
                Blame(index, score.Association, GroundCount + uav, slope, score.Interference);
            }
        }
    }

    private void AddGround(int index, LevelScore score, bool withSlopes)
    {
        Uplink draw = _forecast.Draws[index];
        double share = 1.0 / (GroundCount * _forecast.Draws.Length);
        for (int user = 0; user < draw.GroundCount; user++)
        {
            double sinr = _kernels[index].Sinr(draw.GroundStations[user], user);
            (double chance, double slope) = _forecast.Spreads[index][user].Miss(sinr, groundSinrTarget);
            score.Harm += share * chance;
            score.MeanGroundSinr[user] += sinr / _forecast.Draws.Length;
            if (withSlopes && slope > LeastMissSlope)
            {
                Blame(index, score.Association, user, share * slope, score.HarmSlope);
            }
        }
    }

    /// <summary>Shares out what a link's log SINR is worth among the UAVs that interfere with it.</summary>
    private void Blame(int index, int[] association, int user, double worth, double[] slopes)
    {
        InterferenceShares.Of(_kernels[index], _forecast.Draws[index], _powersMw, association, user, _shares);
        for (int uav = 0; uav < slopes.Length; uav++)
        {
            slopes[uav] += worth * _shares[uav];
        }
    }
}
