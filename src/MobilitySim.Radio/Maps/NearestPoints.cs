namespace MobilitySim.Radio.Maps;

/// <summary>A k-d tree: finds the places nearest to another. It is safe on any thread.</summary>
internal sealed class NearestPoints
{
    private const int MostPerLeaf = 12;
    private const int AxisCount = 3;

    // Sorted so that each node's places lie together, with the index that each had.
    private readonly (Position Place, int Index)[] _entries;
    private readonly Node _root;

    public NearestPoints(IEnumerable<Position> places)
    {
        _entries = [.. places.Select((place, index) => (place, index))];
        _root = Build(0, _entries.Length);
    }

    /// <summary>Fills both spans, nearest first. They may be no longer than there are places.</summary>
    public void Find(Position place, Span<int> indices, Span<double> squaredDistancesM2)
    {
        squaredDistancesM2.Fill(double.PositiveInfinity);
        Search(_root, place, indices, squaredDistancesM2);
    }

    private static double Along(Position place, int axis) =>
        axis switch
        {
            0 => place.X,
            1 => place.Y,
            _ => place.Z,
        };

    /// <summary>Splits the widest side in the middle, which needs no sorting.</summary>
    private Node Build(int start, int end)
    {
        if (end - start <= MostPerLeaf)
        {
            return new Node(start, end);
        }

        (int axis, double lowM, double highM) = Enumerable
            .Range(0, AxisCount)
            .Select(each => Extent(start, end, each))
            .MaxBy(side => side.HighM - side.LowM);
        double splitM = (lowM + highM) / 2;
        int middle = start;
        for (int entry = start; entry < end; entry++)
        {
            if (Along(_entries[entry].Place, axis) < splitM)
            {
                (_entries[entry], _entries[middle]) = (_entries[middle], _entries[entry]);
                middle++;
            }
        }

        bool areAllAlike = middle == start;
        return areAllAlike ? new Node(start, end) : new Node(start, end, axis, splitM, Build(start, middle), Build(middle, end));
    }

    private (int Axis, double LowM, double HighM) Extent(int start, int end, int axis)
    {
        (double lowM, double highM) = (double.PositiveInfinity, double.NegativeInfinity);
        for (int entry = start; entry < end; entry++)
        {
            double valueM = Along(_entries[entry].Place, axis);
            (lowM, highM) = (Math.Min(lowM, valueM), Math.Max(highM, valueM));
        }

        return (axis, lowM, highM);
    }

    private void Search(Node node, Position place, Span<int> indices, Span<double> squaredDistancesM2)
    {
        if (node is not { Below: Node below, Above: Node above })
        {
            for (int entry = node.Start; entry < node.End; entry++)
            {
                Offer(_entries[entry], place, indices, squaredDistancesM2);
            }

            return;
        }

        double offsetM = Along(place, node.Axis) - node.SplitM;
        Search(offsetM < 0 ? below : above, place, indices, squaredDistancesM2);
        if (offsetM * offsetM < squaredDistancesM2[^1])
        {
            Search(offsetM < 0 ? above : below, place, indices, squaredDistancesM2);
        }
    }

    private static void Offer(
        (Position Place, int Index) entry,
        Position place,
        Span<int> indices,
        Span<double> squaredDistancesM2
    )
    {
        (double east, double north, double up) = (entry.Place.X - place.X, entry.Place.Y - place.Y, entry.Place.Z - place.Z);
        double squaredM2 = (east * east) + (north * north) + (up * up);
        int rank = indices.Length - 1;
        if (squaredM2 >= squaredDistancesM2[rank])
        {
            return;
        }

        for (; rank > 0 && squaredDistancesM2[rank - 1] > squaredM2; rank--)
        {
            (indices[rank], squaredDistancesM2[rank]) = (indices[rank - 1], squaredDistancesM2[rank - 1]);
        }

        (indices[rank], squaredDistancesM2[rank]) = (entry.Index, squaredM2);
    }

    /// <summary>A leaf has no children, and its places are searched one by one.</summary>
    private sealed record Node(int Start, int End, int Axis = 0, double SplitM = 0, Node? Below = null, Node? Above = null);
}
