using System.Numerics;
using MathNet.Numerics.Distributions;
using MobilitySim.Optimization;
using MobilitySim.Radio;
using MobilitySim.Radio.Access;

namespace MobilitySim.Reference;

/// <summary>The paper's kind of problem at any size: stations 346 m apart, users spread among them, Nakagami fading.</summary>
internal sealed record RandomProblem(int Stations = 3, int Antennas = 8, int GroundPerStation = 4, int Uavs = 4)
{
    public static readonly PowerLaw AirLaw = new(6e-3, 2.09),
        GroundLaw = new(1e-3, 3.75);

    public EstimationError Error { get; init; } = new(0.0125, 0.6);

    public double GroundSinrTarget { get; init; } = 1;

    public double AirTargetDbm { get; init; } = -110;

    public double AirMaxDbm { get; init; } = 23;

    public double StaleVariance { get; init; }

    /// <summary>The most error that a link has in one mode, as under pilots. With 0, the channel is given by antenna.</summary>
    public double ModeError { get; init; }

    public double UavHeightM { get; init; } = 100;

    public bool FreeHeights { get; init; }

    public Problem Draw(int seed)
    {
        var random = new Random(seed);
        Position[] stations = Layout();
        double reachM = stations.Max(station => Math.Max(Math.Abs(station.X), Math.Abs(station.Y))) + 100;
        Position Anywhere(double heightM) =>
            new(reachM * ((2 * random.NextDouble()) - 1), reachM * ((2 * random.NextDouble()) - 1), heightM);
        Position Near(int station) =>
            Enumerable
                .Range(0, int.MaxValue)
                .Select(_ => Anywhere(0))
                .First(place => stations.MinBy(place.DistanceM) == stations[station]);

        int[] groundStations = [.. Enumerable.Range(0, Stations * GroundPerStation).Select(user => user / GroundPerStation)];
        Position[] users = [.. groundStations.Select(Near), .. Enumerable.Range(0, Uavs).Select(_ => Anywhere(UavHeightM))];
        AntennaModes[] modes = ModeError > 0 ? [.. Enumerable.Repeat(AntennaModes.Of(Antennas, 0.6), Stations)] : null;
        var channel = new ChannelState([.. Enumerable.Repeat(Antennas, Stations)], users.Length, modes);
        for (int user = 0; user < users.Length; user++)
        {
            (PowerLaw law, double shape) = user < groundStations.Length ? (GroundLaw, 1) : (AirLaw, 3);
            for (int station = 0; station < Stations; station++)
            {
                channel.Gains(user)[station] = law.Gain(stations[station], users[user]);
                channel.StaleVariances(user)[station] = StaleVariance * random.NextDouble();
                foreach (ref double error in channel.ModeErrors(station, user))
                {
                    error = ModeError * random.NextDouble();
                }
            }

            foreach (ref Complex entry in channel.Estimates(user))
            {
                entry = Complex.FromPolarCoordinates(
                    Math.Sqrt(Gamma.Sample(random, shape, shape)),
                    Math.Tau * random.NextDouble()
                );
            }
        }

        var uplink = new Uplink(
            channel,
            Error,
            Decibels.ToLinear(-121.45),
            groundStations,
            PowerControl.FromDbm(-109.2, 23),
            PowerControl.FromDbm(AirTargetDbm, AirMaxDbm),
            new SharedBand()
        );
        return new Problem(uplink, GroundSinrTarget)
        {
            Heights = FreeHeights ? HeightFreedom.Under(AirLaw, 100, 300, users[groundStations.Length..], stations) : null,
        };
    }

    /// <summary>The points of a triangular lattice that are nearest to the middle of one of its triangles.</summary>
    private Position[] Layout() =>
        [
            .. (
                from row in Enumerable.Range(-10, 21)
                from column in Enumerable.Range(-15, 31)
                select new Position(200 * Math.Sqrt(3) * (column + (row / 2.0)), 200 + (300 * row), 25)
            )
                .OrderBy(station => double.Hypot(station.X, station.Y))
                .Take(Stations),
        ];
}
