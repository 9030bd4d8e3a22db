using MobilitySim.Optimization.Heights;
using MobilitySim.Optimization.Programming;
using MobilitySim.Radio;
using MobilitySim.Radio.Beams;

namespace MobilitySim.Optimization.Bilayer;

/// <summary>
/// The paper's problem P1.2.1 under fixed beams, solved by the convex–concave procedure over P1.2.2. The variables are
/// log t; each movable UAV's squared height x above its station, over its largest value; and for each other station,
/// the log y of how much louder the UAV is there than at the start.
/// </summary>
internal sealed class HeightProgram
{
    private const int LogSinr = 0,
        MostSteps = 8;
    private const double Gap = 1e-4,
        SettledGain = 2e-4,
        Inside = 1e-4,
        WidestLogRatio = 30;

    private readonly HeightSpace _space;
    private readonly Solution _start;
    private readonly double[] _startHeightsM;
    private readonly BeamResponse[] _beams;
    private readonly double[] _powersMw;
    private readonly Climber[] _climbers;
    private readonly int _stationCount;

    public HeightProgram(HeightSpace space, Solution start)
    {
        (_space, _start, _stationCount) = (space, start, space.Uplink.Channel.StationCount);
        _startHeightsM = start.HeightsM ?? space.Freedom.Present();
        _beams = space.Responses(start);
        _powersMw = space.Uplink.TransmitPowersMw(start.Association);
        _climbers =
        [
            .. Enumerable
                .Range(0, start.Association.Length)
                .Select(Describe)
                .Where(climber => climber.LeastX < 1 - (10 * Inside)),
        ];
    }

    public bool Stalled { get; private set; }

    private int VariableCount => 1 + (_climbers.Length * _stationCount);

    public double[] Solve()
    {
        double[] heightsM = [.. _startHeightsM],
            x = Array.ConvertAll(_climbers, climber => climber.StartX);
        double logSinr = Math.Log(_start.UavSinr.Min());
        for (int step = 0; step < MostSteps && _climbers.Length > 0 && double.IsFinite(logSinr); step++)
        {
            (double[] point, bool converged) = SolveConvexStep(x);
            Stalled |= !converged;
            x = [.. _climbers.Select((_, index) => point[HeightVariable(index)])];
            if (!converged || point[LogSinr] < logSinr + SettledGain)
            {
                break;
            }

            logSinr = point[LogSinr];
        }

        foreach ((Climber climber, double share) in _climbers.Zip(x))
        {
            heightsM[climber.Uav] = Math.Clamp(
                climber.StationHeightM + Math.Sqrt(share * climber.ScaleM2),
                _space.Freedom.LowestM,
                _space.Freedom.HighestM
            );
        }

        return heightsM;
    }

    /// <summary>x runs from the lowest height up to the highest, or to where the UAV would reach its power limit.</summary>
    private Climber Describe(int uav)
    {
        HeightFreedom freedom = _space.Freedom;
        Position place = freedom.Uavs[uav],
            own = freedom.Stations[_start.Association[uav]];
        double Above(double heightM) => Math.Pow(Math.Max(1, heightM - own.Z), 2);
        double[] rangesM2 = Array.ConvertAll(freedom.Stations, station =>
            Math.Pow(station.DistanceM(place with { Z = station.Z }), 2)
        );
        double headroom = _space.Uplink.AirPower.MaxPowerMw / _powersMw[_space.Uplink.GroundCount + uav],
            ownM2 = rangesM2[_start.Association[uav]];
        double atPowerLimit = ((ownM2 + Above(_startHeightsM[uav])) * Math.Pow(headroom, 2 / freedom.Exponent)) - ownM2;
        double scaleM2 = Math.Min(Above(freedom.HighestM), atPowerLimit);
        return new Climber(
            uav,
            own.Z,
            scaleM2,
            Above(freedom.LowestM) / scaleM2,
            Above(_startHeightsM[uav]) / scaleM2,
            Array.ConvertAll(rangesM2, range => range / scaleM2)
        );
    }

    // A climber's block has x where the y of its own station would be, since its power there is constant.
    private int Variable(int climber, int station) => 1 + (climber * _stationCount) + station;

    private int HeightVariable(int climber) => Variable(climber, _start.Association[_climbers[climber].Uav]);

    private (double[] Point, bool Converged) SolveConvexStep(double[] around)
    {
        var point = new double[VariableCount];
        List<ConvexConstraint> constraints = [];
        for (int index = 0; index < _climbers.Length; index++)
        {
            AddGeometry(constraints, point, index, Math.Clamp(around[index], _climbers[index].LeastX + Inside, 1 - Inside));
        }

        int groundCount = _space.Uplink.GroundCount;
        foreach (BeamResponse beam in _space.Fixed.GroundSinrTarget > 0 ? _beams[..groundCount] : [])
        {
            // Moving inside the bounds may cost a ground user on the target a hair; the true SINRs decide afterwards.
            ConvexConstraint ground = SinrConstraint(beam, _space.Fixed.GroundSinrTarget, ConvexConstraint.None);
            ground.Constant -= Math.Max(0, ground.Value(point) + 1e-6);
            constraints.Add(ground);
        }

        ConvexConstraint[] uavs = [.. _beams[groundCount..].Select(beam => SinrConstraint(beam, 1, LogSinr))];
        point[LogSinr] = -Math.Log(uavs.Max(uav => uav.Value(point) + 1)) - 0.01;
        var cost = new double[VariableCount];
        cost[LogSinr] = -1;
        return new BarrierMethod(cost, [.. constraints, .. uavs]).Minimise(point, Gap, _space.Uplink.Cores.Stopping);
    }

    /// <summary>
    /// Bounds x, and ties each y to it: (α/2) log((r_own² + x) / (r_i² + x)) ≤ y + its start value, the numerator by its
    /// tangent.
    /// </summary>
    private void AddGeometry(List<ConvexConstraint> constraints, double[] point, int index, double around)
    {
        Climber climber = _climbers[index];
        int own = _start.Association[climber.Uav],
            x = HeightVariable(index);
        double ownRange = climber.Ranges[own],
            perY = 2 / Math.Max(1e-3, _space.Freedom.Exponent);
        point[x] = around;
        constraints.Add(new ConvexConstraint(climber.LeastX) { Linear = { (x, -1) } });
        constraints.Add(new ConvexConstraint(-1) { Linear = { (x, 1) } });
        foreach (int station in Enumerable.Range(0, _stationCount).Where(station => station != own))
        {
            int y = Variable(index, station);
            double atStart = Math.Log((ownRange + climber.StartX) / (climber.Ranges[station] + climber.StartX));
            var tie = new ConvexConstraint(Math.Log(ownRange + around) - (around / (ownRange + around)) - atStart)
            {
                Linear = { (x, 1 / (ownRange + around)), (y, -perY) },
                NegativeLogs = { (x, climber.Ranges[station]) },
            };
            point[y] = (tie.Value(point) / perY) + Inside;
            constraints.Add(tie);
            constraints.Add(new ConvexConstraint(-point[y] - WidestLogRatio) { Linear = { (y, 1) } });
        }
    }

    /// <summary>target · exp(x[scaledBy]) · (fixed terms + Σ interference · exp(y)) / signal − 1 ≤ 0.</summary>
    private ConvexConstraint SinrConstraint(BeamResponse beam, double target, int scaledBy)
    {
        Uplink uplink = _space.Uplink;
        double scale = target / (uplink.Received(beam.Station, beam.User, _powersMw[beam.User]) * beam.Signal),
            fixedTerms = beam.Denominator(uplink, _powersMw);
        var constraint = new ConvexConstraint(-1);
        foreach (
            (int index, Climber climber) in _climbers
                .Index()
                .Where(climber => _start.Association[climber.Item.Uav] != beam.Station)
        )
        {
            int user = uplink.GroundCount + climber.Uav;
            double interference = beam.Interference(uplink, user, _powersMw[user]);
            constraint.Exponentials.Add((Variable(index, beam.Station), scaledBy, scale * interference));
            fixedTerms -= interference;
        }

        if (scaledBy == ConvexConstraint.None)
        {
            constraint.Constant += scale * fixedTerms;
        }
        else
        {
            constraint.Exponentials.Add((scaledBy, ConvexConstraint.None, scale * fixedTerms));
        }

        return constraint;
    }

    /// <summary>A UAV that can move. Squared lengths are over <paramref name="ScaleM2"/>.</summary>
    private sealed record Climber(int Uav, double StationHeightM, double ScaleM2, double LeastX, double StartX, double[] Ranges);
}
