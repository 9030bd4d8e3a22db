using MobilitySim.Radio.Vectors;

namespace MobilitySim.Radio.Kernel;

/// <summary>On a carrier, lanes go receiver by receiver, and then draw by draw.</summary>
internal static class ReceiverDraws
{
    public static int BlockCount<TLanes>(int receiverCount, int drawCount)
        where TLanes : unmanaged, ILanes<TLanes> => ((receiverCount * drawCount) + TLanes.Count - 1) / TLanes.Count;

    /// <summary>For each block, its lanes' receivers and draws. The spare lanes of the last block repeat its last.</summary>
    public static IEnumerable<(int[] Receivers, int[] Draws)> Blocks<TLanes>(int receiverCount, int drawCount)
        where TLanes : unmanaged, ILanes<TLanes>
    {
        int lastLink = (receiverCount * drawCount) - 1;
        for (int block = 0; block < BlockCount<TLanes>(receiverCount, drawCount); block++)
        {
            int[] links = [.. Enumerable.Range(block * TLanes.Count, TLanes.Count).Select(link => Math.Min(link, lastLink))];
            yield return (Array.ConvertAll(links, link => link / drawCount), Array.ConvertAll(links, link => link % drawCount));
        }
    }

    /// <summary>Whether these lanes are one receiver's in consecutive draws, so that its values are one vector of a table.</summary>
    public static bool AreInARow(int[] draws)
    {
        for (int lane = 1; lane < draws.Length; lane++)
        {
            if (draws[lane] != draws[0] + lane)
            {
                return false;
            }
        }

        return true;
    }
}
