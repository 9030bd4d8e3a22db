using MobilitySim.Input;
using MobilitySim.Trajectories.Tables;

namespace MobilitySim.Trajectories.Readers;

/// <summary>Tracks from a table: the plain CSV, flight-log exports, and waypoint lists.</summary>
internal sealed class TableTrackReader : ITrackReader
{
    private const double LargestAltitudeM = 1e5,
        LargestSpeedMps = 1e3;

    public bool Recognises(InputFile file, string head) => true;

    public TrackFile Decode(InputFile file, ReadOptions options)
    {
        Table table = Table.Open(file, options.Table);
        var columns = new TrackColumns(table, options);
        var numbers = new NumberReader(
            table,
            [columns.Time, columns.Place.East, columns.Place.North, columns.Altitude, columns.Speed]
        );
        TimeReader? times = columns.Time is null ? null : new TimeReader(table, columns.Time, columns.Date, numbers);
        OrderedDictionary<string, Track> tracks = [];
        int fixCount = 0;
        table.ForEachRow(row =>
        {
            string name = columns.Uav is null ? "" : row[columns.Uav];
            bool hasNoPosition =
                (row[columns.Place.East].Length == 0 && row[columns.Place.North].Length == 0)
                || (
                    columns.Place.IsGeographic
                    && numbers.TryRead(row, columns.Place.East) == 0
                    && numbers.TryRead(row, columns.Place.North) == 0
                );
            if (columns.Uav is not null && name.Length == 0)
            {
                throw table.Refuse(row, columns.Uav, "the UAV's name is missing");
            }

            if (!tracks.TryGetValue(name, out Track? track))
            {
                tracks[name] = track =
                    tracks.Count < TrackFile.MostTracks
                        ? new Track(columns.Uav is null ? null : name, columns.Place.IsGeographic, columns.AltitudeReference)
                        {
                            MayBeShuffled = true,
                        }
                        : throw file.Refuse(row.Line, $"more than the limit of {TrackFile.MostTracks:N0} UAVs");
            }

            if (hasNoPosition)
            {
                track.RecordsWithoutFix++;
                return;
            }

            double timeS = times?.Read(row) ?? double.NaN;
            (double east, double north) = columns.Place.Read(row, numbers);
            double altitudeM = columns.Altitude is null ? double.NaN : numbers.Read(row, columns.Altitude, LargestAltitudeM);
            double speedMps =
                columns.Speed is null || row[columns.Speed].Length == 0 ? 0 : numbers.Read(row, columns.Speed, LargestSpeedMps);
            track.Fixes.Add(
                ++fixCount <= Track.MostFixes
                    ? new Fix(timeS, east, north, altitudeM, row.Line, (float)Math.Max(0, speedMps))
                    : throw file.Refuse(row.Line, $"more than the limit of {Track.MostFixes:N0} positions")
            );
        });

        return new TrackFile(
            file.Name,
            table.Format,
            columns.Describe(),
            [.. tracks.Values.Select(track => Finish(track, times))],
            [.. columns.Assumptions(times is { IsNumeric: true })]
        );
    }

    private static Track Finish(Track track, TimeReader? times)
    {
        // A waypoint's row gives the speed at which the UAV leaves it.
        for (int index = track.Fixes.Count - 1; times is null && index > 0; index--)
        {
            track.Fixes[index] = track.Fixes[index] with { SpeedMps = track.Fixes[index - 1].SpeedMps };
        }

        bool isDated = track.Fixes is [{ TimeS: >= TimeReader.EarliestUnixTimeS }, ..];
        return track with
        {
            UnixTimeAtZeroS = isDated ? 0 : null,
            IsOnScenarioClock = !isDated && times is not { IsNumeric: false },
        };
    }
}
