using System.Buffers;
using System.Diagnostics;
using MobilitySim.Input;
using MobilitySim.Tests.Support;
using MobilitySim.Trajectories;
using MobilitySim.Trajectories.Formats;
using MobilitySim.Trajectories.Sites;

namespace MobilitySim.Tests.Trajectories;

/// <summary>Damages every fixture in seeded ways. Each must end as a flight or as a refusal, soon and in little memory.</summary>
public class MutationTests
{
    private const int Trials = 40;
    private const long MostAllocatedBytes = 256 << 20;

    // Far beyond the usual milliseconds, so that only a runaway fails on a busy machine.
    private static readonly TimeSpan Longest = TimeSpan.FromSeconds(20);
    private static readonly SearchValues<byte> NumberBytes = SearchValues.Create("0123456789."u8);
    private static readonly string[] Tokens = ["NaN", "-1", "1e308", "99999999999", "0", "null", "\"\"", "[]", "{}", "\n", "٣"];

    public static TheoryData<string> Groups => ["tables", "specs", "sites", "fixtures"];

    [Theory]
    [MemberData(nameof(Groups))]
    public void A_damaged_file_is_read_or_refused_in_bounded_time_and_memory(string group)
    {
        Dictionary<string, byte[]> files = FilesOf(group);
        files.Should().HaveCountGreaterThan(10);
        foreach ((string name, byte[] whole) in files)
        {
            var random = new Random(whole.Length);
            for (int trial = 0; trial < Trials; trial++)
            {
                byte[] damaged = Damage(whole, random);
                long allocatedBefore = GC.GetAllocatedBytesForCurrentThread();
                long start = Stopwatch.GetTimestamp();

                Exception failure = Record.Exception(() => Read(damaged, isSites: group == "sites"));

                bool isRefusal = failure is BadInputException && failure.Message.StartsWith("flight", StringComparison.Ordinal);
                Assert.True(failure is null || isRefusal, $"{name}, trial {trial}: {failure}");
                Assert.True(Stopwatch.GetElapsedTime(start) < Longest, $"{name}, trial {trial} is slow");
                Assert.True(
                    GC.GetAllocatedBytesForCurrentThread() - allocatedBefore < MostAllocatedBytes,
                    $"{name}, trial {trial} is large"
                );
            }
        }
    }

    private static Dictionary<string, byte[]> FilesOf(string group) =>
        group == "fixtures"
            ? Fixtures.Timed.Concat(Fixtures.Others).ToDictionary()
            : Directory.GetFiles(CaseFiles.PathOf(group)).ToDictionary(Path.GetFileName, File.ReadAllBytes);

    private static void Read(byte[] content, bool isSites)
    {
        InputFile file = InputFile.Of("flight", content);
        if (isSites)
        {
            new SiteTable(file, new()).ForEach(site =>
                Assert.True(double.IsFinite(site.East + site.North + (site.HeightM ?? 0)))
            );
            return;
        }

        foreach (Track track in TrackFiles.Read(file, new ReadOptions()).Tracks)
        {
            Assert.True(
                track.Fixes.TrueForAll(fix => double.IsFinite(fix.TimeS + fix.East + fix.North + fix.AltitudeM)),
                "finite"
            );
            Assert.True(track.Fixes.Zip(track.Fixes.Skip(1)).All(pair => pair.First.TimeS < pair.Second.TimeS), "rising times");
        }
    }

    private static byte[] Damage(byte[] whole, Random random)
    {
        // Half of the damage goes to the start, where the headers are.
        int at = random.Next(random.Next(2) == 0 ? whole.Length : Math.Min(200, whole.Length));
        int end = Math.Min(at + random.Next(1, 12), whole.Length);
        return random.Next(7) switch
        {
            0 => whole[..at],
            1 => [.. whole[..at], .. whole[end..]],
            2 => [.. whole[..at], .. random.GetItems("09-.,e \n\"<[{\\:;"u8, end - at), .. whole[at..]],
            3 => [.. whole[..at], (byte)random.Next(256), .. whole[(at + 1)..]],
            4 => [.. whole, .. whole[at..]],
            _ => WithNumberReplaced(whole, at, Tokens[random.Next(Tokens.Length)]),
        };
    }

    /// <summary>Keeps the syntax whole, so that the damage reaches the code behind the parser.</summary>
    private static byte[] WithNumberReplaced(byte[] whole, int from, string token)
    {
        int start = from + Math.Max(0, whole.AsSpan(from).IndexOfAnyInRange((byte)'0', (byte)'9'));
        int length = Math.Max(0, whole.AsSpan(start).IndexOfAnyExcept(NumberBytes));
        return [.. whole[..start], .. System.Text.Encoding.UTF8.GetBytes(token), .. whole[(start + length)..]];
    }
}
