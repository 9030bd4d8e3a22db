using System.Text;
using MobilitySim.Input;
using MobilitySim.Trajectories;
using MobilitySim.Trajectories.Formats;

namespace MobilitySim.Tests.Support;

internal static class Tracks
{
    public static TrackFile Read(string text, ReadOptions options = null) => Read(Encoding.UTF8.GetBytes(text), options);

    public static TrackFile Read(byte[] content, ReadOptions options = null) =>
        TrackFiles.Read(InputFile.Of("flight", content), options ?? new ReadOptions());

    /// <summary>Each fix of the only track as (time from its start, east, north, height), rounded past what formats differ in.</summary>
    public static (double, double, double, double)[] Fixes(this TrackFile file) =>
        file.Tracks.Should().ContainSingle().Subject.Rounded();

    public static (double, double, double, double)[] Rounded(this Track track) =>
        [
            .. track.Fixes.Select(fix =>
                (
                    Math.Round(fix.TimeS - track.Fixes[0].TimeS, 4),
                    Math.Round(fix.East, 7),
                    Math.Round(fix.North, 7),
                    Math.Round(fix.AltitudeM, 3)
                )
            ),
        ];
}
