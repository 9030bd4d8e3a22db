using MathNet.Numerics.LinearAlgebra.Double;

namespace MobilitySim.Optimization.Programming;

/// <summary>min cost · x under convex constraints, by the log-barrier interior-point method with damped Newton steps.</summary>
internal sealed class BarrierMethod(double[] cost, IReadOnlyList<ConvexConstraint> constraints)
{
    private const double Growth = 30,
        CentredDecrement = 1e-3;
    private const int MostNewtonSteps = 100,
        MostHalvings = 50;

    private readonly List<(int, double)> _scratch = [];

    /// <summary>
    /// From a point strictly inside, gives one whose cost is within the gap of the least, or the last good one and false.
    /// </summary>
    public (double[] Point, bool Converged) Minimise(double[] start, double gap, CancellationToken stopping)
    {
        double[] point = start;
        if (!double.IsFinite(Merit(point, 0)))
        {
            return (point, false);
        }

        for (double weight = Math.Max(1, constraints.Count); Centre(ref point, weight, stopping); weight *= Growth)
        {
            // On the central path, the cost exceeds the least by at most the constraint count over the weight.
            if (constraints.Count / weight <= gap)
            {
                return (point, true);
            }
        }

        return (point, false);
    }

    private bool Centre(ref double[] point, double weight, CancellationToken stopping)
    {
        for (int step = 0; step < MostNewtonSteps; step++)
        {
            stopping.ThrowIfCancellationRequested();
            if (NewtonStep(point, weight) is not (double[] direction, double decrement))
            {
                return false;
            }

            if (decrement < CentredDecrement)
            {
                return true;
            }

            if (Backtrack(point, direction, decrement, weight) is not double[] next)
            {
                return false;
            }

            point = next;
        }

        return false;
    }

    private (double[] Direction, double Decrement)? NewtonStep(double[] point, double weight)
    {
        double[] gradient = Array.ConvertAll(cost, entry => entry * weight),
            hessian = new double[point.Length * point.Length];
        foreach (ConvexConstraint constraint in constraints)
        {
            constraint.AddBarrierDerivatives(point, gradient, hessian, _scratch);
        }

        for (int index = 0; index < point.Length; index++)
        {
            // Keeps rounding from making the matrix indefinite.
            hessian[index * (point.Length + 1)] *= 1 + 1e-13;
        }

        try
        {
            var slope = new DenseVector(gradient);
            var direction = new DenseMatrix(point.Length, point.Length, hessian).Cholesky().Solve(slope);
            double decrement = direction.DotProduct(slope);
            return double.IsFinite(decrement) ? (direction.ToArray(), decrement) : null;
        }
        catch (ArgumentException)
        {
            // MathNet's word for a singular matrix.
            return null;
        }
    }

    private double[]? Backtrack(double[] point, double[] direction, double decrement, double weight)
    {
        double merit = Merit(point, weight),
            length = 1;
        var next = new double[point.Length];
        for (int halving = 0; halving < MostHalvings; halving++, length /= 2)
        {
            for (int index = 0; index < next.Length; index++)
            {
                next[index] = point[index] - (length * direction[index]);
            }

            if (Merit(next, weight) <= merit - (0.1 * length * decrement))
            {
                return next;
            }
        }

        return null;
    }

    private double Merit(double[] point, double weight)
    {
        double merit = weight * new DenseVector(cost).DotProduct(new DenseVector(point));
        for (int index = 0; index < constraints.Count && !double.IsNaN(merit); index++)
        {
            merit -= Math.Log(-constraints[index].Value(point));
        }

        return merit;
    }
}
