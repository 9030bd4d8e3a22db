namespace MobilitySim.Radio;

/// <summary>Divides something equally, and passes what one does not want on to the others.</summary>
internal static class EqualShares
{
    /// <summary>The most that anybody gets: each gets the lesser of this and what it wants. Infinite if all wants are met.</summary>
    public static double Level(double whole, ReadOnlySpan<double> wants)
    {
        double level = whole / wants.Length;
        for (int contentCount = 0; ; )
        {
            (int count, double taken) = (0, 0);
            foreach (double want in wants)
            {
                if (want <= level)
                {
                    (count, taken) = (count + 1, taken + want);
                }
            }

            if (count == wants.Length)
            {
                return double.PositiveInfinity;
            }

            if (count <= contentCount)
            {
                return level;
            }

            (contentCount, level) = (count, (whole - taken) / (wants.Length - count));
        }
    }
}
