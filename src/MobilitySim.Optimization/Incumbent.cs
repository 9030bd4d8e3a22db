using MobilitySim.Radio;
using MobilitySim.Radio.Kernel;

namespace MobilitySim.Optimization;

/// <summary>
/// Scores associations for one problem and keeps the best. It starts from the lowest-power association that fits
/// the antennas, which is therefore the answer when none meets the ground target.
/// </summary>
internal sealed class Incumbent
{
    // For a fleet up to this size, telling the kernel the least powers in advance saves it no work.
    private const int LargestSmallFleet = 8;

    private readonly Problem _problem;
    private readonly Uplink _uplink;
    private readonly IMmseKernel _kernel;
    private readonly double[] _factoredPowersMw;
    private readonly int[] _factoredAssociation;
    private readonly int[] _association;
    private readonly double[] _uavSinr;
    private readonly double[] _groundSinr;
    private bool _isFactored;
    private bool _groundMeetsTarget;

    public Incumbent(Problem problem, IMmseKernel kernel)
    {
        _problem = problem;
        _uplink = problem.Uplink;
        _kernel = kernel;
        _factoredPowersMw = new double[_uplink.UavCount];
        _factoredAssociation = new int[_uplink.UavCount];
        _association = new int[_uplink.UavCount];
        _uavSinr = new double[_uplink.UavCount];
        _groundSinr = new double[_uplink.GroundCount];

        kernel.Load(_uplink);
        if (_uplink.UavCount > LargestSmallFleet)
        {
            ExpectLeastPowers();
        }

        int[] lowestPower = LowestPowerAssociation.Find(_uplink);
        Factor(lowestPower);
        Keep(lowestPower);
        if (_groundMeetsTarget)
        {
            LeastSinr = LeastUavSinr(lowestPower);
        }
    }

    /// <summary>The least UAV SINR of the best feasible association so far; −∞ while there is none.</summary>
    public double LeastSinr { get; private set; } = double.NegativeInfinity;

    public int Passes { get; private set; }

    /// <summary>
    /// One pass: leaves the kernel factored for the association and says whether all ground users meet the target.
    /// </summary>
    public bool Examine(ReadOnlySpan<int> association)
    {
        Passes++;
        Factor(association);
        return _groundMeetsTarget;
    }

    /// <summary>Keeps the association just examined if it beats the best. It must be feasible and fit the antennas.</summary>
    public void Offer(ReadOnlySpan<int> association)
    {
        double leastSinr = LeastUavSinr(association);
        if (leastSinr > LeastSinr)
        {
            LeastSinr = leastSinr;
            Keep(association);
        }
    }

    /// <summary>Whether some ground user misses the target even with the UAVs silent, so that no association is feasible.</summary>
    public bool IsHopeless()
    {
        // Where all hear all, the search finds that out on its first pass.
        if (_uplink.Access.AllHearAll || LeastSinr >= 0)
        {
            return false;
        }

        _isFactored = false;
        _kernel.Factor(new double[_uplink.UavCount], association: []);
        return !GroundMeetsTarget();
    }

    /// <summary>Those of the ground users who are under the target in the association just examined.</summary>
    public IEnumerable<int> StationsThatMiss() =>
        _uplink.GroundStations.Where((station, user) => _kernel.Sinr(station, user) < _problem.GroundSinrTarget);

    public Solution ToSolution(bool provenOptimal, bool cutShort = false) =>
        new(_association, _uavSinr, _groundSinr, Feasible: LeastSinr >= 0, provenOptimal, Math.Max(1, Passes))
        {
            MinUavRateBpsHz = _uplink.Rate.LeastRateBpsHz(_uavSinr),
            CutShort = cutShort,
        };

    private void ExpectLeastPowers()
    {
        var powersMw = new double[_uplink.UavCount];
        for (int uav = 0; uav < powersMw.Length; uav++)
        {
            powersMw[uav] = _uplink.AirPower.TransmitPowerMw(_uplink.Channel.StrongestGain(_uplink.GroundCount + uav));
        }

        _kernel.ExpectAtLeast(powersMw);
    }

    private void Factor(ReadOnlySpan<int> association)
    {
        // Where all hear all, the association reaches the covariances only through the powers.
        _isFactored &= _uplink.Access.AllHearAll || association.SequenceEqual(_factoredAssociation);
        association.CopyTo(_factoredAssociation);
        for (int uav = 0; uav < association.Length; uav++)
        {
            double powerMw = _uplink.TransmitPowerMw(_uplink.GroundCount + uav, association[uav]);
            _isFactored &= powerMw == _factoredPowersMw[uav];
            _factoredPowersMw[uav] = powerMw;
        }

        if (!_isFactored)
        {
            _kernel.Factor(_factoredPowersMw, association);
            (_isFactored, _groundMeetsTarget) = (true, GroundMeetsTarget());
        }
    }

    private bool GroundMeetsTarget()
    {
        for (int user = 0; user < _uplink.GroundCount; user++)
        {
            if (_kernel.Sinr(_uplink.GroundStations[user], user) < _problem.GroundSinrTarget)
            {
                return false;
            }
        }

        return true;
    }

    private double LeastUavSinr(ReadOnlySpan<int> association)
    {
        double least = double.PositiveInfinity;
        for (int uav = 0; uav < association.Length; uav++)
        {
            least = Math.Min(least, _kernel.Sinr(association[uav], _uplink.GroundCount + uav));
        }

        return least;
    }

    private void Keep(ReadOnlySpan<int> association)
    {
        association.CopyTo(_association);
        for (int uav = 0; uav < association.Length; uav++)
        {
            _uavSinr[uav] = _kernel.Sinr(association[uav], _uplink.GroundCount + uav);
        }

        for (int user = 0; user < _uplink.GroundCount; user++)
        {
            _groundSinr[user] = _kernel.Sinr(_uplink.GroundStations[user], user);
        }
    }
}
