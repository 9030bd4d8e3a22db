using MobilitySim.Optimization.Programming;
using MobilitySim.Radio;
using MobilitySim.Radio.Beams;
using MobilitySim.Radio.Kernel;

namespace MobilitySim.Optimization.Bilayer;

/// <summary>
/// The paper's Algorithm 1: can every UAV have an SINR of t? Projected gradient steps on the relaxed big-M association
/// alternate with beams, and a binary program rounds. The variable a[u · G + i] is UAV u's share in station i.
/// </summary>
internal sealed class AssociationRelaxation
{
    private const int MostSteps = 25,
        NodeBudget = 20_000;
    private const double StepSize = 0.1,
        SettledChange = 2e-3;

    private readonly Problem _problem;
    private readonly Uplink _uplink;
    private readonly VectorKernel _kernel = new();
    private readonly StationChoices _choices;
    private readonly int _stationCount;
    private readonly double[] _linkPowersMw;
    private readonly double[] _groundPowersMw;

    public AssociationRelaxation(Problem problem)
    {
        (_problem, _uplink, _stationCount) = (problem, problem.Uplink, problem.Uplink.Channel.StationCount);
        _linkPowersMw =
        [
            .. Enumerable
                .Range(0, _uplink.UavCount * _stationCount)
                .Select(link => _uplink.TransmitPowerMw(User(link), link % _stationCount)),
        ];
        _groundPowersMw = [.. Enumerable.Range(0, _uplink.GroundCount).Select(_uplink.GroundPowerMw)];
        _choices = StationChoices.Of(_uplink);
        _kernel.Load(_uplink);
    }

    /// <summary>Whether a projection or a binary program gave up.</summary>
    public bool Stalled { get; private set; }

    /// <summary>How many times the beams were recomputed.</summary>
    public int Passes { get; private set; }

    /// <summary>The least SINR is at most that of the weakest UAV, alone on its best station.</summary>
    public double UpperBound() =>
        Enumerable
            .Range(0, _linkPowersMw.Length)
            .Select(link =>
                _uplink.Received(link % _stationCount, User(link), _linkPowersMw[link])
                * ComplexSpans.SquaredNorm(_uplink.Channel.Estimate(link % _stationCount, User(link)))
            )
            .Chunk(_stationCount)
            .Min(links => links.Max());

    /// <summary>An association that reaches the target under the relaxation's beams, or null. The start may be empty.</summary>
    public int[]? Find(double targetSinr, int[] start)
    {
        double[] shares = Row(link => start.Length > 0 && start[link / _stationCount] == link % _stationCount ? 1 : 0);
        for (int step = 0; step < MostSteps; step++)
        {
            Polyhedron relaxed = Constraints(shares, targetSinr);
            bool isEmpty = relaxed.Rows.Any(row => row.Limit < -Polyhedron.Tolerance);
            for (int link = 0; link < shares.Length; link++)
            {
                relaxed.Bound(link, 0, double.PositiveInfinity);
            }

            // A row that a = 0 breaks is a ground user who fails with no UAV on the air.
            if (
                isEmpty
                || Projection.Onto(relaxed, Array.ConvertAll(shares, share => share + StepSize), _uplink.Cores.Stopping)
                    is not double[] next
            )
            {
                Stalled |= !isEmpty;
                return null;
            }

            double change = next.Zip(shares, (after, before) => Math.Abs(after - before)).Max();
            shares = next;
            if (change < SettledChange)
            {
                break;
            }
        }

        return Round(shares, targetSinr);
    }

    private int User(int link) => _uplink.GroundCount + (link / _stationCount);

    private double[] Row(Func<int, double> coefficient)
    {
        var row = new double[_linkPowersMw.Length];
        for (int link = 0; link < row.Length; link++)
        {
            row[link] = coefficient(link);
        }

        return row;
    }

    private int[]? Round(double[] shares, double targetSinr)
    {
        // Only a point that serves every UAV counts as feasible, so the others need not be searched.
        Polyhedron binary = Constraints(shares, targetSinr);
        for (int uav = 0; uav < _uplink.UavCount; uav++)
        {
            binary.Add(Row(link => link / _stationCount == uav ? -1 : 0), -1);
        }

        (bool[]? point, bool finished) = new BinaryProgram(
            binary,
            Row(_ => 1),
            shares,
            ceiling: _uplink.UavCount,
            NodeBudget,
            _uplink.Cores.Stopping
        ).Maximise();
        Stalled |= !finished;
        return point?.Chunk(_stationCount).Select(stations => Array.IndexOf(stations, true)).ToArray();
    }

    /// <summary>Problem P1.1.3 under the MMSE beam of every candidate link at these shares.</summary>
    private Polyhedron Constraints(double[] shares, double targetSinr)
    {
        Passes++;
        _kernel.Factor([
            .. shares
                .Zip(_linkPowersMw, (share, powerMw) => Math.Max(0, share) * powerMw)
                .Chunk(_stationCount)
                .Select(links => links.Sum()),
        ]);
        var region = new Polyhedron(shares.Length);
        AddUavTargets(region, targetSinr);
        for (int user = 0; user < _uplink.GroundCount && _problem.GroundSinrTarget > 0; user++)
        {
            BeamResponse beam = _kernel.Response(_uplink, _uplink.GroundStations[user], user, _uplink.BeforeAssociation());
            double signal = _uplink.Received(beam.Station, user, _groundPowersMw[user]) * beam.Signal;
            region.Add(
                Row(link => HeardShare(beam.Station, link) * beam.Interference(_uplink, User(link), _linkPowersMw[link])),
                (signal / _problem.GroundSinrTarget) - beam.Denominator(_uplink, _groundPowersMw)
            );
        }

        foreach ((int station, int capacity) in _uplink.UavCapacities().Index())
        {
            region.Add(Row(link => link % _stationCount == station ? 1 : 0), capacity);
        }

        for (int uav = 0; uav < _uplink.UavCount; uav++)
        {
            region.Add(Row(link => link / _stationCount == uav ? 1 : 0), 1);
        }

        if (_choices != StationChoices.All)
        {
            region.Add(Row(link => _choices.Allows(link / _stationCount, link % _stationCount) ? 0 : 1), 0);
        }

        return region;
    }

    /// <summary>The share of a link's power that a station's ground users hear.</summary>
    private double HeardShare(int station, int link) =>
        link % _stationCount == station ? _uplink.Access.OfUavs.OwnGroundUsers : _uplink.Access.OfUavs.OtherCells;

    /// <summary>a S + M (1 − a) ≥ t · (noise + interference) for every link, with the M of Appendix A.</summary>
    private void AddUavTargets(Polyhedron region, double targetSinr)
    {
        var rows = new (double[] Interference, double Floor, double Signal)[_linkPowersMw.Length];
        double bigM = 0;
        for (int link = 0; link < rows.Length; link++)
        {
            BeamResponse beam = _kernel.Response(_uplink, link % _stationCount, User(link), _uplink.BeforeAssociation());

            // Of the UAV's own links only this one, through its estimation error, can be on the air together with it.
            double[] interference = Row(other =>
                other != link && User(other) == beam.User
                    ? 0
                    : targetSinr * beam.Interference(_uplink, User(other), _linkPowersMw[other])
            );
            rows[link] = (
                interference,
                targetSinr * beam.Denominator(_uplink, _groundPowersMw),
                _uplink.Received(beam.Station, beam.User, _linkPowersMw[link]) * beam.Signal
            );
            bigM = Math.Max(bigM, rows[link].Floor + interference.Chunk(_stationCount).Sum(links => links.Max()));
        }

        for (int link = 0; link < rows.Length; link++)
        {
            rows[link].Interference[link] += bigM - rows[link].Signal;
            region.Add(rows[link].Interference, bigM - rows[link].Floor);
        }
    }
}
