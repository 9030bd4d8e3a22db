using MobilitySim.Radio;
using MobilitySim.Scenarios.Events;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Scoring;

namespace MobilitySim.Cli.Live;

/// <summary>When and where each UAV of a feed was last heard. Times count through all parts.</summary>
internal sealed class LastHeard
{
    private readonly TimeSpan[] _times = new TimeSpan[Limits.MostTelemetrySystems];
    private readonly Position?[] _places = new Position?[Limits.MostTelemetrySystems];
    private TimeSpan _now;

    public void Add(TimeSpan now, TickResult result)
    {
        _now = now;
        foreach (PositionReceived position in result.Events.OfType<PositionReceived>())
        {
            _times[position.Report.System] = now;
        }

        foreach (UavResult heard in result.Uavs.Where(uav => _times[uav.Uav] == now))
        {
            _places[heard.Uav] = heard.Position;
        }
    }

    public double AgeS(int uav) => (_now - _times[uav]).TotalSeconds;

    public LiveLost Lost(int uav, string name) =>
        _places[uav] is Position place
            ? new LiveLost(uav, name, AgeS(uav))
            {
                X = Math.Round(place.X, 3),
                Y = Math.Round(place.Y, 3),
                Z = Math.Round(place.Z, 3),
            }
            : new LiveLost(uav, name, AgeS(uav));
}
