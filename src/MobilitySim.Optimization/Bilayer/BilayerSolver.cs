using MobilitySim.Optimization.Heights;
using MobilitySim.Radio;
using MobilitySim.Radio.Kernel;

namespace MobilitySim.Optimization.Bilayer;

/// <summary>
/// Algorithm 3 of Hou, Deng and Shikh-Bahaei (IEEE Trans. Commun. 69(6), 2021): bisection over Algorithm 1 for the
/// association, in turn with Algorithm 2 for the heights. It keeps the best answer seen, starting from <c>nearest</c>.
/// </summary>
/// <param name="restarts">False for the paper's single start of Algorithm 1.</param>
internal sealed class BilayerSolver(bool restarts) : ISolver
{
    /// <summary>Stations × UAVs. The projections' cost grows with the cube of this.</summary>
    public const int MostLinks = 300;

    public Solution Solve(Problem problem) => new Search(restarts).Run(problem);

    private sealed class Search(bool restarts)
    {
        private const int MostRounds = 6,
            MostBisections = 40,
            MostHeightSteps = 15;
        private const double SettledBracket = 5e-3,
            SettledGain = 5e-4;

        private readonly VectorKernel _kernel = new();
        private readonly List<TraceStep> _trace = [];
        private Solution? _best;
        private int _round;
        private int _passes;
        private bool _stalled;

        public Solution Run(Problem problem)
        {
            Solution answer =
                problem.Heights is HeightFreedom freedom && problem.Uplink.UavCount > 0
                    ? Alternate(new HeightSpace(problem, freedom))
                    : Associate(problem, null, null);
            return (_best ?? answer) with { Trace = _trace, Passes = Math.Max(1, _passes), CutShort = _stalled };
        }

        private static bool Gains(Solution after, Solution before) =>
            after.Beats(before) && !(before.Feasible && after.UavSinr.Min() < before.UavSinr.Min() * (1 + SettledGain));

        /// <summary>
        /// The paper leaves Algorithm 1's starting point open, and the beams that it ends with depend on it. So t is given
        /// up only after an empty start, the best association so far, and that with its weakest UAV on two other stations.
        /// </summary>
        private IEnumerable<int[]> Starts(Uplink uplink, Solution best)
        {
            if (!restarts)
            {
                return
                [
                    [],
                ];
            }

            int weakest = Array.IndexOf(best.UavSinr, best.UavSinr.Min());
            IEnumerable<int[]> moved = uplink
                .Channel.Gains(uplink.GroundCount + weakest)
                .ToArray()
                .Index()
                .Where(station => station.Index != best.Association[weakest])
                .OrderByDescending(station => station.Item)
                .Take(2)
                .Select(station => best.Association.Select((held, uav) => uav == weakest ? station.Index : held).ToArray());
            return
            [
                [],
                best.Association,
                .. moved,
            ];
        }

        /// <summary>Algorithm 3. Returns the answer at the present heights, which stands if no feasible one is found.</summary>
        private Solution Alternate(HeightSpace space)
        {
            double[] presentM = space.Freedom.Present(),
                lowestM = space.Freedom.Lowest();
            Solution present = Associate(space.At(presentM), presentM, null);
            Solution current = presentM.SequenceEqual(lowestM) ? present : Associate(space.At(lowestM), lowestM, null);
            for (current = present.Beats(current) ? present : current; current.Feasible && _round < MostRounds; )
            {
                Solution climbed = Climb(space, current);
                if (!Gains(climbed, current) || climbed.HeightsM is not double[] heightsM)
                {
                    break;
                }

                _round++;
                current = Associate(space.At(heightsM), heightsM, climbed);
                if (!Gains(current, climbed))
                {
                    break;
                }
            }

            return present;
        }

        /// <summary>The bisection on t.</summary>
        private Solution Associate(Problem problem, double[]? heightsM, Solution? known)
        {
            Solution Scored(int[] association) =>
                Keep(Promises.UnderMmse(problem, association, _kernel) with { HeightsM = heightsM });

            Solution best = Scored(LowestPowerAssociation.Find(problem.Uplink));
            best = known is not null && known.Beats(best) ? known : best;
            if (problem.Uplink.UavCount == 0)
            {
                return best;
            }

            var relaxation = new AssociationRelaxation(problem);
            double low = best.Feasible ? best.UavSinr.Min() : 0,
                high = relaxation.UpperBound();
            for (int step = 0; step < MostBisections && high - low > SettledBracket * Math.Max(high, 0.1); step++)
            {
                double target = (low + high) / 2;
                Solution? found = Starts(problem.Uplink, best)
                    .Select(start => relaxation.Find(target, start))
                    .OfType<int[]>()
                    .Select(Scored)
                    .FirstOrDefault();
                best = found is { Feasible: true } && found.Beats(best) ? found : best;

                // Fresh MMSE beams reach at least t, and often more.
                (low, high) = found is { Feasible: true } ? (Math.Max(target, found.UavSinr.Min()), high) : (low, target);
                _trace.Add(new TraceStep(_round, "bisection", target, found is { Feasible: true }, _best?.UavSinr.Min()));
            }

            (_passes, _stalled) = (_passes + relaxation.Passes, _stalled || relaxation.Stalled);
            return best;
        }

        /// <summary>Algorithm 2: beams and the convex–concave procedure in turn.</summary>
        private Solution Climb(HeightSpace space, Solution current)
        {
            for (int step = 0; step < MostHeightSteps; step++)
            {
                var program = new HeightProgram(space, current);
                Solution next = Keep(space.Score(current.Association, program.Solve()));
                (_passes, _stalled) = (_passes + 1, _stalled || program.Stalled);
                _trace.Add(new TraceStep(_round, "heights", null, next.Beats(current), _best?.UavSinr.Min()));
                if (!Gains(next, current))
                {
                    return next.Beats(current) ? next : current;
                }

                current = next;
            }

            return current;
        }

        private Solution Keep(Solution candidate)
        {
            _best = candidate.Feasible && (_best is null || candidate.Beats(_best)) ? candidate : _best;
            return candidate;
        }
    }
}
