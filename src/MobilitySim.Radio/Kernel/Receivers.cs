namespace MobilitySim.Radio.Kernel;

/// <summary>A ground user that one lane hears, with its gain times the share of it that is heard.</summary>
/// <remarks>Its place is its number among those that any lane of the block hears.</remarks>
internal readonly record struct HeardLink(int User, int Place, int Lane, int Station, double GainPerNoiseMw);

/// <summary>
/// The lanes of a block on a carrier, and the ground users that they hear. Each lane is a station that listens for its UAVs, or
/// for one of its ground users.
/// </summary>
internal sealed class Receivers
{
    /// <param name="uplink">Gives the ground users' gains.</param>
    /// <param name="stations">Each lane's.</param>
    /// <param name="firstGroundUser">The first lane's own; the others follow it. Null if the lanes listen for UAVs.</param>
    public Receivers(Uplink uplink, int[] stations, int? firstGroundUser)
    {
        (Stations, FirstGroundUser) = (stations, firstGroundUser);
        List<HeardLink> links = [];
        for (int user = 0; user < uplink.GroundCount; user++)
        {
            foreach ((int lane, int station) in stations.Index())
            {
                double share = uplink.HeardShare(station, firstGroundUser + lane ?? uplink.GroundCount, user, association: []);
                double gain = share * uplink.Channel.Gain(station, user);
                if (gain > 0)
                {
                    links.Add(new HeardLink(user, GroundUserCount, lane, station, gain / uplink.NoiseMw));
                }
            }

            GroundUserCount += links.Count > 0 && links[^1].User == user ? 1 : 0;
        }

        GroundLinks = [.. links];
    }

    public int[] Stations { get; }

    public int? FirstGroundUser { get; }

    public HeardLink[] GroundLinks { get; }

    /// <summary>Of those that some lane hears.</summary>
    public int GroundUserCount { get; }
}
