using MobilitySim.Optimization.Programming;
using MobilitySim.Radio;
using MobilitySim.Radio.Beams;

namespace MobilitySim.Optimization.Heights;

/// <summary>
/// Improves the heights at a fixed association. A scan of each UAV's whole range finds the right hill, even across a
/// step in the gains. Linearised steps in all heights at once then follow the ridge where several SINRs are equal,
/// on which moving one UAV at a time would stall.
/// </summary>
internal sealed class HeightSearch(HeightSpace space, Solution start)
{
    private const int ScanSteps = 8,
        MostScans = 4,
        MostSteps = 30;

    // In nats of SINR, so about 1e-4 bit/s/Hz.
    private const double LeastWorthwhileGain = 5e-5;

    // Keeps a linearised ground constraint from being missed by its curvature.
    private const double GroundMargin = 1e-4;

    private readonly int[] _association = start.Association;
    private readonly double _rangeM = space.Freedom.HighestM - space.Freedom.LowestM;
    private Solution _best = start;

    private double[] HeightsM => _best.HeightsM ?? space.Freedom.Present();

    public Solution Run()
    {
        for (int scan = 0; _rangeM > 0 && scan < MostScans; scan++)
        {
            Solution before = _best;
            Scan();
            if (scan > 0 && ReferenceEquals(before, _best))
            {
                break;
            }

            FollowRidge();
        }

        return _best;
    }

    private void Scan()
    {
        for (int uav = 0; uav < _association.Length; uav++)
        {
            for (int step = 0; step <= ScanSteps; step++)
            {
                double[] heightsM = [.. HeightsM];
                heightsM[uav] = space.Freedom.LowestM + (_rangeM * step / ScanSteps);
                if (CouldHelp(uav, heightsM[uav]))
                {
                    Try(heightsM);
                }
            }
        }
    }

    /// <summary>A height that is no louder at the UAV's own station and no quieter at any other cannot help.</summary>
    private bool CouldHelp(int uav, double heightM)
    {
        double[] now = space.Received(uav, _association[uav], HeightsM[uav]),
            then = space.Received(uav, _association[uav], heightM);
        return then[_association[uav]] > now[_association[uav]] * (1 + 1e-12)
            || Enumerable.Range(0, now.Length).Any(station => then[station] < now[station] * (1 - 1e-12));
    }

    private void FollowRidge()
    {
        double reach = 0.25;
        for (int step = 0; step < MostSteps && reach > 1e-4 && _best.Feasible; step++)
        {
            double[] heightsM = HeightsM;
            if (Direction(reach) is not double[] move || move[^1] < LeastWorthwhileGain)
            {
                return;
            }

            double[] next =
            [
                .. heightsM.Select(
                    (heightM, uav) => Math.Clamp(heightM + (move[uav] * _rangeM), space.Freedom.LowestM, space.Freedom.HighestM)
                ),
            ];
            reach *= Try(next) ? 1.5 : 0.25;
        }
    }

    /// <summary>Each height's move as a share of the range, then the gain in log SINR that the linear model expects.</summary>
    private double[]? Direction(double reach)
    {
        int uavCount = _association.Length,
            groundCount = space.Uplink.GroundCount;
        var model = new Polyhedron(uavCount + 1);
        double[][] slopes = LogSinrSlopes();
        double[] standings = _best.Standings();
        double weakest = standings.Min(),
            target = space.Fixed.GroundSinrTarget;
        for (int user = target > 0 ? 0 : groundCount; user < slopes.Length; user++)
        {
            bool isUav = user >= groundCount;
            double slack = isUav
                ? Math.Log(standings[user - groundCount] / weakest)
                : Math.Max(0, Math.Log(_best.GroundSinr[user] / target) - GroundMargin);
            model.Add([.. slopes[user].Select(slope => -slope), isUav ? 1 : 0], slack);
        }

        for (int uav = 0; uav < uavCount; uav++)
        {
            model.Bound(
                uav,
                Math.Max(-reach, (space.Freedom.LowestM - HeightsM[uav]) / _rangeM),
                Math.Min(reach, (space.Freedom.HighestM - HeightsM[uav]) / _rangeM)
            );
        }

        // The point nearest to a far-off gain has nearly the most gain, and moves no UAV that does not matter.
        return weakest > 0 ? Projection.Onto(model, [.. new double[uavCount], 1000], space.Uplink.Cores.Stopping) : null;
    }

    /// <summary>d log SINR / d height. An MMSE beam is optimal, so to first order it can be held still.</summary>
    private double[][] LogSinrSlopes()
    {
        const double NudgeM = 0.01;
        BeamResponse[] responses = space.Responses(_best);
        double[] powersMw = space.Uplink.TransmitPowersMw(_association);
        double[][] now = [.. _association.Select((station, uav) => space.Received(uav, station, HeightsM[uav]))];
        double[][] above = [.. _association.Select((station, uav) => space.Received(uav, station, HeightsM[uav] + NudgeM))];
        return Array.ConvertAll(responses, response =>
        {
            double denominator = response.Denominator(space.Uplink, powersMw);
            return Enumerable
                .Range(0, _association.Length)
                .Select(uav =>
                {
                    int user = space.Uplink.GroundCount + uav;
                    double rise = (above[uav][response.Station] - now[uav][response.Station]) * _rangeM / NudgeM;
                    return rise
                        * ((user == response.User ? 1 / now[uav][response.Station] : 0) - (response.Leak[user] / denominator));
                })
                .ToArray();
        });
    }

    private bool Try(double[] heightsM)
    {
        Solution trial = space.Score(_association, heightsM);
        bool isBetter = trial.Beats(_best);
        _best = isBetter ? trial : _best;
        return isBetter;
    }
}
