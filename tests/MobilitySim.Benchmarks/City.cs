namespace MobilitySim.Benchmarks;

/// <summary>57 sectors of 64 antennas with 456 ground users, and 100 UAVs that fly straight at 12 m/s.</summary>
internal sealed class City : IDisposable
{
    public const int Seconds = 30;
    private const int UavCount = 100;
    private const int ReachM = 900;
    private const double SpeedMps = 12;

    private readonly string _flight = Path.GetTempFileName();

    public City()
    {
        var random = new Random(1);
        List<string> lines = ["uav,time_s,x_m,y_m,z_m"];
        for (int uav = 0; uav < UavCount; uav++)
        {
            (int x, int y, int z) = (random.Next(-ReachM, ReachM), random.Next(-ReachM, ReachM), random.Next(60, 200));
            (double north, double east) = Math.SinCos(Math.Tau * random.NextDouble());
            const double LengthM = SpeedMps * Seconds;
            lines.Add($"{uav},0,{x},{y},{z}");
            lines.Add($"{uav},{Seconds},{x + (LengthM * east):0.0},{y + (LengthM * north):0.0},{z}");
        }

        File.WriteAllLines(_flight, lines);
    }

    /// <summary>The UAVs alone, for another network.</summary>
    public string Flight => _flight;

    public string[] Flags =>
        [
            "--trajectory",
            _flight,
            .. "--hex 19 --sectors 3 --antennas 64 --propagation uma".Split(' '),
            .. "--set Network:ArrayRows=8 --set Network:GroundUsersPerStation=8".Split(' '),
        ];

    public void Dispose() => File.Delete(_flight);
}
