namespace MobilitySim.Optimization.Programming;

/// <summary>
/// max value · x over the 0/1 points of a polyhedron, by depth-first implicit enumeration. Each row's slack is kept
/// under the most favourable completion; a variable that would use up more than a slack is fixed the other way.
/// </summary>
/// <param name="region">The constraints.</param>
/// <param name="value">The objective.</param>
/// <param name="hint">Such as a relaxed solution: the variables with the highest hints are tried at 1 first.</param>
/// <param name="ceiling">A value that no point exceeds, at which the search may stop.</param>
/// <param name="nodeBudget">The most branches to visit.</param>
/// <param name="stopping">Ends the search by throwing.</param>
internal sealed class BinaryProgram(
    Polyhedron region,
    double[] value,
    double[] hint,
    double ceiling,
    int nodeBudget,
    CancellationToken stopping
)
{
    private const sbyte Free = -1;

    private readonly int[] _order = [.. Enumerable.Range(0, region.Dimension).OrderByDescending(index => hint[index])];
    private double _bestValue = double.NegativeInfinity;
    private bool[]? _best;
    private int _nodesLeft = nodeBudget;

    /// <returns>The best point found, if any, and whether the search finished.</returns>
    public (bool[]? Point, bool Finished) Maximise()
    {
        double[] slacks =
        [
            .. region.Rows.Select(row => row.Limit + Polyhedron.Tolerance - row.Normal.Values.Sum(entry => Math.Min(0, entry))),
        ];
        Search([.. Enumerable.Repeat(Free, region.Dimension)], slacks);
        return (_best, _nodesLeft >= 0);
    }

    private void Search(sbyte[] point, double[] slacks)
    {
        stopping.ThrowIfCancellationRequested();
        if (_bestValue >= ceiling || --_nodesLeft < 0 || !Propagate(point, slacks))
        {
            return;
        }

        double reachable = point.Select((bit, index) => bit == Free ? Math.Max(0, value[index]) : bit * value[index]).Sum();
        int next = Array.FindIndex(_order, index => point[index] == Free);
        if (reachable <= _bestValue)
        {
            return;
        }

        if (next < 0)
        {
            (_bestValue, _best) = (reachable, Array.ConvertAll(point, bit => bit == 1));
            return;
        }

        foreach (sbyte bit in (ReadOnlySpan<sbyte>)[1, 0])
        {
            sbyte[] branch = [.. point];
            double[] branchSlacks = [.. slacks];
            Fix(branch, branchSlacks, _order[next], bit);
            Search(branch, branchSlacks);
        }
    }

    private bool Propagate(sbyte[] point, double[] slacks)
    {
        for (bool changed = true; changed; )
        {
            changed = false;
            for (int row = 0; row < slacks.Length; row++)
            {
                if (!(slacks[row] >= 0))
                {
                    return false;
                }

                double[] normal = region.Rows[row].Normal.Values;
                for (int index = 0; index < point.Length; index++)
                {
                    if (point[index] == Free && Math.Abs(normal[index]) > slacks[row])
                    {
                        Fix(point, slacks, index, (sbyte)(normal[index] < 0 ? 1 : 0));
                        changed = true;
                    }
                }
            }
        }

        return true;
    }

    private void Fix(sbyte[] point, double[] slacks, int index, sbyte bit)
    {
        point[index] = bit;
        for (int row = 0; row < slacks.Length; row++)
        {
            double entry = region.Rows[row].Normal.Values[index];
            slacks[row] -= (bit * entry) - Math.Min(0, entry);
        }
    }
}
