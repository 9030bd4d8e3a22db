namespace MobilitySim.Radio.Pilots;

/// <summary>How a network sounds its users: every period, each sends one of τ orthogonal pilots, which are τ symbols long.</summary>
/// <param name="Count">τ.</param>
/// <param name="Period">T.</param>
/// <param name="Memory">L, the soundings that the tracker uses.</param>
/// <param name="BandwidthKHz">The band's, which gives the symbols a second.</param>
/// <param name="NoiseMw">At a station.</param>
/// <param name="GroundPower">The open loop by which ground users send their pilots.</param>
/// <param name="AirPower">The UAVs'.</param>
internal sealed record PilotPlan(
    int Count,
    TimeSpan Period,
    int Memory,
    double BandwidthKHz,
    double NoiseMw,
    PowerControl GroundPower,
    PowerControl AirPower
)
{
    public const int LongestMemory = 16;

    // Twelve subcarriers in 180 kHz, with 14 symbols a millisecond each.
    private const double SymbolsPerSecondAndKHz = 168_000.0 / 180;

    /// <summary>How long one sounding takes.</summary>
    public double LengthS => Count / (SymbolsPerSecondAndKHz * BandwidthKHz);

    /// <summary>The share of the time that the pilots take.</summary>
    public double Share => LengthS / Period.TotalSeconds;

    /// <summary>Whether some time is left for data. It allows for the rounding of a share that is just 1.</summary>
    public bool LeavesTime => Share < 1 - 1e-9;

    /// <summary>Shannon's rate in the time that is left.</summary>
    public RateModel NewRate() => new PartTimeRate(RateModel.Shannon, 1 - Share);

    /// <summary>What turns a user's gains into w, since it sends its pilot at the open-loop power for its strongest station.</summary>
    public double ReceivedPerGain(ReadOnlySpan<double> gains, bool isUav)
    {
        double strongest = 0;
        foreach (double gain in gains)
        {
            strongest = double.MaxNative(strongest, gain);
        }

        return (isUav ? AirPower : GroundPower).TransmitPowerMw(strongest) / NoiseMw;
    }

    /// <summary>Fills in √(τ w s), with which each station hears a user's unit scatter in a sounding.</summary>
    public void Amplitudes(ReadOnlySpan<double> gains, ReadOnlySpan<double> scatteredPowers, bool isUav, Span<double> amplitudes)
    {
        double perGain = Count * ReceivedPerGain(gains, isUav);
        for (int station = 0; station < gains.Length; station++)
        {
            amplitudes[station] = Math.Sqrt(perGain * gains[station] * scatteredPowers[station]);
        }
    }
}
