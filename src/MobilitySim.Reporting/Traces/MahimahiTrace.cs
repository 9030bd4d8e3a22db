using System.Globalization;
using System.Text;
using MobilitySim.Reporting.Files;
using MobilitySim.Reporting.Runs;
using MobilitySim.Simulation.Scoring;

namespace MobilitySim.Reporting.Traces;

/// <summary>A UAV's uplink for Mahimahi: each line is a millisecond, on the run's clock, at which 1,500 bytes may pass.</summary>
/// <param name="FileName">After the UAV, with only letters that are safe everywhere.</param>
/// <param name="RatesKbps">One for each tick of the run, and zero where it does not fly.</param>
/// <param name="Tick">The length of one.</param>
internal sealed record MahimahiTrace(string FileName, IReadOnlyList<double> RatesKbps, TimeSpan Tick)
{
    private const double PacketKbit = 12;
    private const int LongestStem = 80;

    /// <summary>One for each UAV that flew.</summary>
    public static MahimahiTrace[] AllOf(StoredRun run)
    {
        SortedDictionary<int, List<double>> ratesByUav = [];
        int tickCount = 0;
        foreach (TickResult tick in run.Ticks())
        {
            foreach (UavResult uav in tick.Uavs)
            {
                ratesByUav.TryAdd(uav.Uav, []);
                PadTo(ratesByUav[uav.Uav], tickCount).Add(uav.RateKbps);
            }

            tickCount++;
        }

        HashSet<string> taken = new(StringComparer.OrdinalIgnoreCase);
        return
        [
            .. ratesByUav.Select(uav => new MahimahiTrace(
                FreeName(run.Scenario.UavNames[uav.Key], taken),
                PadTo(uav.Value, tickCount),
                run.Scenario.Tick
            )),
        ];
    }

    /// <summary>A packet passes once the rate has earned it, and what is left over counts towards the next tick.</summary>
    public IEnumerable<long> Milliseconds()
    {
        double tickMs = Tick.TotalMilliseconds;
        double earned = 0;
        long last = 0;
        for (int tick = 0; tick < RatesKbps.Count; tick++)
        {
            double packets = RatesKbps[tick] * Tick.TotalSeconds / PacketKbit;
            for (int next = 1; next <= earned + packets; next++)
            {
                yield return last = (long)Math.Ceiling(((tick + ((next - earned) / packets)) * tickMs) - 1e-6);
            }

            earned = (earned + packets) % 1;
        }

        // The trace loops at its last line.
        long endMs = Math.Max(1, (long)Math.Ceiling((RatesKbps.Count * tickMs) - 1e-6));
        if (last < endMs)
        {
            yield return endMs;
        }
    }

    public void Write(Stream file)
    {
        foreach (long[] batch in Milliseconds().Chunk(10_000))
        {
            string lines = string.Concat(batch.Select(time => time.ToString(CultureInfo.InvariantCulture) + "\n"));
            ResultFolder.Write(file, Encoding.ASCII.GetBytes(lines));
        }
    }

    private static List<double> PadTo(List<double> rates, int count)
    {
        rates.AddRange(Enumerable.Repeat(0.0, count - rates.Count));
        return rates;
    }

    private static string FreeName(string uav, HashSet<string> taken)
    {
        static bool IsSafe(char letter, int place) => char.IsLetterOrDigit(letter) || (place > 0 && letter is '-' or '.');

        string stem = string.Concat(uav.Take(LongestStem).Select((letter, place) => IsSafe(letter, place) ? letter : '_'));
        string name = $"{stem}.up";
        for (int copy = 2; !taken.Add(name); copy++)
        {
            name = $"{stem}-{copy}.up";
        }

        return name;
    }
}
