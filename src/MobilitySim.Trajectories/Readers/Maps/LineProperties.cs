using MobilitySim.Input;
using MobilitySim.Trajectories.Columns;
using MobilitySim.Trajectories.Tables;

namespace MobilitySim.Trajectories.Readers.Maps;

/// <summary>Gives a map's line the heights and speeds that it lacks from its properties: one, or one for each position.</summary>
internal sealed class LineProperties(ReadOptions options)
{
    private readonly SortedSet<string> _heightNames = [];
    private readonly SortedSet<string> _speedNames = [];

    public Track WithHeights(Track line, (string Name, string Value)[] properties)
    {
        if (line.Fixes.Exists(fix => Math.Abs(fix.AltitudeM) > 0))
        {
            return line;
        }

        foreach ((Column column, double[] heightsM) in ValuesOf(FlightRoles.Altitude, line, properties))
        {
            AltitudeReference reference = HeightReading.ReferenceOf(column, export: null) ?? AltitudeReference.Ground;

            // One altitude above sea level says nothing of the height.
            if (heightsM.Length == line.Fixes.Count || reference != AltitudeReference.SeaLevel)
            {
                _heightNames.Add(properties[column.Index].Name);
                return line with
                {
                    Fixes = [.. line.Fixes.Select((fix, index) => fix with { AltitudeM = heightsM[index % heightsM.Length] })],
                    AltitudeReference = reference,
                    IsAboveEllipsoid = false,
                };
            }
        }

        return line;
    }

    /// <summary>Whoever gives a default says that the map has none.</summary>
    public Track WithSpeeds(Track line, (string Name, string Value)[] properties)
    {
        if (line.HasTimes || options.DefaultSpeedMps is not null)
        {
            return line;
        }

        foreach ((Column column, double[] speedsMps) in ValuesOf(FlightRoles.Speed, line, properties))
        {
            // A speed for each position may be a receiver's.
            double slowestMps = speedsMps.Length > 1 ? Speeds.SlowestRecordedMps : 0;
            float[] usableMps = Array.ConvertAll(speedsMps, speedMps => speedMps >= slowestMps ? (float)speedMps : 0);
            if (usableMps.Max() > 0 && Array.TrueForAll(speedsMps, speedMps => speedMps is >= 0 and <= Speeds.FastestMps))
            {
                _speedNames.Add(properties[column.Index].Name);
                List<Fix> path =
                [
                    .. line.Fixes.Select((fix, index) => fix with { SpeedMps = usableMps[index % usableMps.Length] }),
                ];
                Speeds.MoveToLegEnds(path);
                return line with { Fixes = path };
            }
        }

        return line;
    }

    /// <summary>The file, with a word on each property that was used.</summary>
    public TrackFile Noted(TrackFile file)
    {
        static string Listed(SortedSet<string> names) => Wording.List(names.Select(Wording.Quote));

        if (_heightNames.Count > 0)
        {
            file = file.Warning(
                $"the lines have no altitudes, so {Listed(_heightNames)} is taken as their height (change with --column z=none)"
            );
        }

        return _speedNames.Count == 0
            ? file
            : file.Warning(
                $"the lines have no times, so {Listed(_speedNames)} is taken as their speed, in m/s unless it says otherwise "
                    + "(change with --unit speed=km/h or --default-speed)"
            );
    }

    /// <summary>Programs write 0 for what they do not know, so a property of zeros is passed over.</summary>
    private IEnumerable<(Column, double[])> ValuesOf(Role role, Track line, (string Name, string Value)[] properties)
    {
        // "heights" is a list of heights, but "speed_m/s" is no plural.
        static string Singular(string name) => name is [.., 't' or 'e' or 'd', 's'] ? name[..^1] : name;

        // The whole name counts, since "wind.speed" is not the UAV's.
        string[] titles = Array.ConvertAll(properties, property =>
            Singular(property.Name.Replace("coordinateProperties.", "", StringComparison.Ordinal))
        );
        var header = new Header(new Row(0, titles), options.Table, FlightRoles.Subject);
        return from column in header.Candidates(role, context: [])
            where !column.IsGuess
            let texts = properties[column.Index].Value.Trim('[', ']').Split(',')
            let values = Array.ConvertAll(texts, text => PlainText.NumberOrNaN(text) * column.Factor)
            where
                (values.Length == 1 || values.Length == line.Fixes.Count)
                && values.Any(value => double.IsFinite(value) && value != 0)
            select (column, values);
    }
}
