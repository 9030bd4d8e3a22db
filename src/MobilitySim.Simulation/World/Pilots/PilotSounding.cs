using System.Numerics;

namespace MobilitySim.Simulation.World.Pilots;

/// <summary>What the stations heard in one sounding. A pilot is worked out when it is first asked for, and its buffers are used again.</summary>
internal sealed class PilotSounding(PilotTurn turn, int mostUsers, int stationCount, int antennaCount)
{
    private readonly int _pilotLength = stationCount * antennaCount;
    private readonly Complex[] _received = new Complex[turn.Holders.UsersByPilot.Length * stationCount * antennaCount];
    private readonly double[] _amplitudes = new double[mostUsers * stationCount];

    public PilotTurn Turn { get; private set; } = turn;

    /// <summary>Whether each pilot has been worked out.</summary>
    public bool[] IsHeard { get; } = new bool[turn.Holders.UsersByPilot.Length];

    /// <summary>How far each of the turn's users had travelled.</summary>
    public double[] TravelledWavelengths { get; } = new double[mostUsers];

    /// <summary>y, by station and then mode.</summary>
    public Span<Complex> Received(int pilot) => _received.AsSpan(pilot * _pilotLength, _pilotLength);

    /// <summary>A user's √(τ w s) at each station.</summary>
    public Span<double> Amplitudes(int user) => _amplitudes.AsSpan(user * stationCount, stationCount);

    /// <summary>Takes the buffers for another turn.</summary>
    public PilotSounding Reused(PilotTurn other)
    {
        Turn = other;
        Array.Clear(IsHeard);
        return this;
    }
}
