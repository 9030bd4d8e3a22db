using System.Runtime.InteropServices;
using MobilitySim.Radio;
using MobilitySim.Radio.Kernel;

namespace MobilitySim.Optimization.Exact;

/// <summary>A UAV's rung. A pinned UAV stays on it; any other may also take a higher one, below its barred rung.</summary>
internal readonly record struct Foothold(int Rung, bool Pinned, int? BarredFrom = null);

/// <summary>
/// Branch and bound over the ladders. A state stands for all associations at or above its rungs. Those use at least
/// its powers, and more power lowers every other SINR, so one factoring bounds them all. docs/solvers.md has the proof.
/// </summary>
internal sealed class LadderSearch(Uplink uplink, IMmseKernel kernel, Incumbent incumbent, List<Foothold> openBranches)
{
    private const int None = -1;

    private readonly Ladders _ladders = new(uplink, StationChoices.Of(uplink));
    private readonly int[] _capacities = uplink.UavCapacities();
    private readonly Foothold[] _state = new Foothold[uplink.UavCount];
    private readonly int[] _association = new int[uplink.UavCount];
    private readonly int[] _loads = new int[uplink.Channel.StationCount];
    private readonly int[] _pinnedLoads = new int[uplink.Channel.StationCount];

    /// <summary>Returns whether the search finished within the budget.</summary>
    public bool Run(int passBudget)
    {
        while (incumbent.Passes < passBudget)
        {
            if (!Pass() && !ResumeOpenBranch())
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Examines the state and moves on to a higher one; false if nothing above it can beat the best.</summary>
    private bool Pass()
    {
        int overfull = Associate();
        bool isFeasible = incumbent.Examine(_association);
        if (!isFeasible && uplink.Access.AllHearAll)
        {
            return false;
        }

        if (isFeasible && overfull == None)
        {
            incumbent.Offer(_association);
        }

        bool moved = false;
        for (int uav = 0; uav < _state.Length; uav++)
        {
            int rung = FirstPromisingRung(uav, _state[uav].Rung);
            if (rung == None)
            {
                return false;
            }

            moved |= rung != _state[uav].Rung;
            _state[uav] = _state[uav] with { Rung = rung };
        }

        return moved || (isFeasible ? overfull != None && Branch(overfull) : RelieveGround());
    }

    /// <summary>
    /// On a carrier, a ground user stops hearing a UAV that joins its station, and nothing else above this state can help it. So
    /// one UAV that could join is put there. Its rungs below and above that one are branches for later.
    /// </summary>
    private bool RelieveGround()
    {
        (int Uav, int Rung)? joiner = null;
        foreach (int station in incumbent.StationsThatMiss())
        {
            if (FirstThatCanJoin(station) is not { } found)
            {
                return false;
            }

            joiner ??= found;
        }

        (int uav, int rung) = joiner ?? throw new InvalidOperationException("Some ground user misses.");
        Foothold held = _state[uav];
        Postpone(uav, held with { BarredFrom = rung });
        if (rung < HighestRung(uav))
        {
            Postpone(uav, held with { Rung = rung + 1 });
        }

        _state[uav] = new Foothold(rung, Pinned: true);
        return true;
    }

    private (int Uav, int Rung)? FirstThatCanJoin(int station)
    {
        for (int uav = 0; uav < _state.Length; uav++)
        {
            int rung = _ladders.RungOf(uav, station);
            if (rung > _state[uav].Rung && rung <= HighestRung(uav))
            {
                return (uav, rung);
            }
        }

        return null;
    }

    private void Postpone(int uav, Foothold foothold)
    {
        Foothold present = _state[uav];
        _state[uav] = foothold;
        openBranches.AddRange(_state.AsSpan());
        _state[uav] = present;
    }

    private int HighestRung(int uav) =>
        _state[uav].Pinned ? _state[uav].Rung : (_state[uav].BarredFrom ?? _ladders.RungCount(uav)) - 1;

    /// <summary>Reads the association off the state, and returns a station over its limit, if any.</summary>
    private int Associate()
    {
        Array.Clear(_loads);
        Array.Clear(_pinnedLoads);
        int overfull = None;
        for (int uav = 0; uav < _state.Length; uav++)
        {
            int station = _association[uav] = _ladders.Station(uav, _state[uav].Rung);
            _pinnedLoads[station] += _state[uav].Pinned ? 1 : 0;
            if (++_loads[station] > _capacities[station] && overfull == None)
            {
                overfull = station;
            }
        }

        return overfull;
    }

    private int FirstPromisingRung(int uav, int lowestRung)
    {
        bool pinned = _state[uav].Pinned;
        int highestRung = HighestRung(uav);
        for (int rung = lowestRung; rung <= highestRung; rung++)
        {
            int station = _ladders.Station(uav, rung);
            if ((pinned || _pinnedLoads[station] < _capacities[station]) && SinrBound(uav, station) > incumbent.LeastSinr)
            {
                return rung;
            }
        }

        return None;
    }

    /// <summary>p β c / (1 − w c): the SINR at that station now, scaled by the power that moving there would add.</summary>
    private double SinrBound(int uav, int station)
    {
        int user = uplink.GroundCount + uav;
        double sinr = kernel.Sinr(station, user);
        return station == _association[uav]
            ? sinr
            : sinr * (uplink.TransmitPowerMw(user, station) / uplink.TransmitPowerMw(user, _association[uav]));
    }

    /// <summary>
    /// Splits on one of an overfull station's UAVs: it climbs now, or stays pinned in a branch kept for later.
    /// The two share no association, so no state is met twice and none need be remembered.
    /// </summary>
    private bool Branch(int overfull)
    {
        int climber = None,
            climberRung = None,
            mustStay = 0;
        double leastPowerRise = double.PositiveInfinity;
        for (int uav = 0; uav < _state.Length; uav++)
        {
            if (_association[uav] != overfull)
            {
                continue;
            }

            int rung = FirstPromisingRung(uav, _state[uav].Rung + 1);
            if (rung == None)
            {
                _state[uav] = _state[uav] with { Pinned = true };
                mustStay++;
                continue;
            }

            int user = uplink.GroundCount + uav;
            double powerRise = uplink.TransmitPowerMw(user, _ladders.Station(uav, rung)) - uplink.TransmitPowerMw(user, overfull);
            if (powerRise < leastPowerRise)
            {
                (climber, climberRung, leastPowerRise) = (uav, rung, powerRise);
            }
        }

        if (mustStay > _capacities[overfull])
        {
            return false;
        }

        if (mustStay < _capacities[overfull])
        {
            Postpone(climber, _state[climber] with { Pinned = true });
        }

        _state[climber] = _state[climber] with { Rung = climberRung };
        return true;
    }

    private bool ResumeOpenBranch()
    {
        if (openBranches.Count == 0)
        {
            return false;
        }

        int start = openBranches.Count - _state.Length;
        CollectionsMarshal.AsSpan(openBranches)[start..].CopyTo(_state);
        openBranches.RemoveRange(start, _state.Length);
        return true;
    }
}
