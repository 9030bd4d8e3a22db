namespace MobilitySim.Radio.Kernel;

/// <summary>
/// The ground users that each lane of a block adds to its covariance on a carrier. A lane that listens for a ground user starts
/// from the sum that its station has for receiving UAVs, and adds only the rest. A column holds each lane's next user, and a lane
/// that has run out repeats its last at no power.
/// </summary>
internal sealed class HeardGround
{
    /// <param name="uplink">Gives the ground users' gains and powers.</param>
    /// <param name="stations">Each lane's.</param>
    /// <param name="ownUsers">Each lane's ground user; empty if they listen for UAVs.</param>
    public HeardGround(Uplink uplink, int[] stations, int[] ownUsers)
    {
        Allocation allocation = uplink.BeforeAssociation();
        var byLane = new List<(int User, double Received)>[stations.Length];
        foreach ((int lane, int station) in stations.Index())
        {
            byLane[lane] = [];
            for (int user = 0; user < uplink.GroundCount; user++)
            {
                double heardWithUavs = allocation.HeardShare(station, uplink.GroundCount, user);
                double share =
                    ownUsers.Length == 0 ? heardWithUavs : allocation.HeardShare(station, ownUsers[lane], user) - heardWithUavs;
                double gain = share * uplink.Channel.Gain(station, user);
                if (gain > 0)
                {
                    byLane[lane].Add((user, gain / uplink.NoiseMw * uplink.GroundPowerMw(user)));
                }
            }
        }

        ColumnCount = byLane.Max(links => links.Count);
        Users = new int[ColumnCount * stations.Length];
        Received = new double[Users.Length];
        foreach ((int lane, List<(int User, double Received)> links) in byLane.Index())
        {
            for (int column = 0, place = lane; column < ColumnCount; column++, place += stations.Length)
            {
                (Users[place], Received[place]) = column < links.Count ? links[column] : (links.LastOrDefault().User, 0);
            }
        }
    }

    public int ColumnCount { get; }

    /// <summary>This and the next are by column and lane.</summary>
    public int[] Users { get; }

    /// <summary>w, for the share of the user that is heard.</summary>
    public double[] Received { get; }
}
