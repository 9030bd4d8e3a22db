namespace MobilitySim.Optimization.Programming;

/// <summary>
/// f(x) = Constant + Σ linear terms + Σ c · exp(x_i + x_j) − Σ log(offset + x_i) ≤ 0, with every c ≥ 0: the forms
/// that a geometric program and its convex–concave steps need.
/// </summary>
internal sealed class ConvexConstraint(double constant)
{
    public const int None = -1;

    public double Constant { get; set; } = constant;

    public List<(int Index, double Factor)> Linear { get; } = [];

    /// <summary>The second index may be <see cref="None"/>.</summary>
    public List<(int First, int Second, double Factor)> Exponentials { get; } = [];

    public List<(int Index, double Offset)> NegativeLogs { get; } = [];

    /// <summary>Not negative, or NaN, outside the constraint.</summary>
    public double Value(double[] x)
    {
        double sum = Constant;
        foreach ((int index, double factor) in Linear)
        {
            sum += factor * x[index];
        }

        foreach ((int first, int second, double factor) in Exponentials)
        {
            sum += factor * Math.Exp(x[first] + (second == None ? 0 : x[second]));
        }

        foreach ((int index, double offset) in NegativeLogs)
        {
            sum -= Math.Log(offset + x[index]);
        }

        return sum;
    }

    /// <summary>Adds the gradient and the Hessian of −log(−f). The Hessian is square and flat.</summary>
    public void AddBarrierDerivatives(double[] x, double[] gradient, double[] hessian, List<(int Index, double Slope)> scratch)
    {
        double weight = -1 / Value(x);
        int size = x.Length;
        scratch.Clear();
        scratch.AddRange(Linear);
        foreach ((int first, int second, double factor) in Exponentials)
        {
            double term = factor * Math.Exp(x[first] + (second == None ? 0 : x[second]));
            ReadOnlySpan<int> indices = second == None ? [first] : [first, second];
            foreach (int row in indices)
            {
                scratch.Add((row, term));
                foreach (int column in indices)
                {
                    hessian[(row * size) + column] += weight * term;
                }
            }
        }

        foreach ((int index, double offset) in NegativeLogs)
        {
            double inverse = 1 / (offset + x[index]);
            scratch.Add((index, -inverse));
            hessian[(index * size) + index] += weight * inverse * inverse;
        }

        foreach ((int row, double rowSlope) in scratch)
        {
            gradient[row] += weight * rowSlope;
            foreach ((int column, double columnSlope) in scratch)
            {
                hessian[(row * size) + column] += weight * weight * rowSlope * columnSlope;
            }
        }
    }
}
