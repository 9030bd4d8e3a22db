namespace MobilitySim.Radio.Pilots;

/// <summary>One user's part in the last soundings of its pilot. Its buffers are used again.</summary>
internal sealed class PilotSender(int memory, int stationCount)
{
    private readonly double[] _amplitudes = new double[memory * stationCount];

    public SoundedPath Path { get; } = new(memory);

    /// <summary>√(τ w s) at each station. It is 0 in a sounding in which the user did not send this pilot.</summary>
    public Span<double> Amplitudes(int sounding) => _amplitudes.AsSpan(sounding * stationCount, stationCount);

    public void Clear() => Array.Clear(_amplitudes);

    public double Amplitude(int sounding, int station) => _amplitudes[(sounding * stationCount) + station];
}
