using System.Text;
using System.Text.RegularExpressions;
using MobilitySim.Input;

namespace MobilitySim.Trajectories.Readers.Logs;

/// <summary>The subtitles that DJI's aircraft write beside a video. Each cue is a fix at the time at which it starts.</summary>
internal sealed partial class DjiSubtitleReader : ITrackReader
{
    private const int LongestCue = 4096;
    private const string Number = @"[+-]?[0-9]+(\.[0-9]+)?";

    // Video frames repeat the receiver's last position, which would make the UAV move in jerks.
    private const double LongestRepeatS = 0.5;

    // Best first. A bare "altitude" is above take-off on some models and above sea level on others.
    private static readonly (string Key, AltitudeReference Reference)[] Heights =
    [
        ("rel_alt", AltitudeReference.Takeoff),
        ("H", AltitudeReference.Takeoff),
        ("BAROMETER", AltitudeReference.Takeoff),
        ("Hb", AltitudeReference.Takeoff),
        ("abs_alt", AltitudeReference.SeaLevel),
        ("altitude", AltitudeReference.Ground),
    ];

    public bool Recognises(InputFile file, string head, ReadOptions options) => FirstCue().IsMatch(head);

    public TrackFile Decode(InputFile file, ReadOptions options)
    {
        var track = new Track(null, IsGeographic: true, AltitudeReference.Takeoff);
        int heightIndex = -1;
        Fix? repeat = null;
        ForEachCue(file, (timeS, text, line) =>
        {
            Dictionary<string, double> values = Values(text);
            if (Place(text, values) is not GeoPoint place)
            {
                track.RecordsWithoutFix++;
                return;
            }

            heightIndex = heightIndex >= 0 ? heightIndex : Array.FindIndex(Heights, height => values.ContainsKey(height.Key));
            double altitudeM = heightIndex >= 0 ? values.GetValueOrDefault(Heights[heightIndex].Key, double.NaN) : double.NaN;
            Fix fix = Fix.At(timeS, place.Latitude, place.Longitude, altitudeM) with { Line = line };
            repeat =
                track.Fixes is [.., Fix last] && last.Geo == place && timeS - last.TimeS is > 0 and < LongestRepeatS ? fix : null;
            if (track.Fixes.Count == 0)
            {
                track = track with { UnixTimeAtZeroS = UnixTimeS(text) - timeS, HasLocalClock = true };
            }

            if (repeat is null)
            {
                track.Add(fix);
            }
        });
        if (repeat is Fix end)
        {
            track.Add(end);
        }

        (string key, AltitudeReference reference) =
            heightIndex >= 0 ? Heights[heightIndex] : ("no height", AltitudeReference.Ground);
        string source = track.Fixes.Count > 0 ? $"subtitles with {key}" : "subtitles with no GPS position";
        return new TrackFile(file.Name, "dji-srt", source, [track with { AltitudeReference = reference }], [])
        {
            Unstated = key is "altitude" or "BAROMETER" ? Unstated.Reference : Unstated.None,
        };
    }

    private static void ForEachCue(InputFile file, Action<double, string, int> visit)
    {
        var text = new StringBuilder();
        (double TimeS, int Line)? open = null;
        void Finish()
        {
            if (open is (double timeS, int line))
            {
                visit(timeS, text.ToString(), line);
            }

            text.Clear();
        }

        file.ForEachLine(
            (line, number) =>
            {
                if (CueStart().Match(line) is { Success: true } start)
                {
                    Finish();
                    double Part(int group) => PlainText.NumberOrNaN(start.Groups[group].Value);
                    open = ((Part(1) * 3600) + (Part(2) * 60) + Part(3), number);
                }
                else if (text.Length + line.Length < LongestCue)
                {
                    text.Append(line).Append('\n');
                }
            }
        );
        Finish();
    }

    private static Dictionary<string, double> Values(string text)
    {
        Dictionary<string, double> values = [];
        foreach (Match match in NamedValue().Matches(text))
        {
            double factor = match.Groups["feet"].Success ? 0.3048 : 1;
            values.TryAdd(match.Groups["key"].Value, factor * PlainText.NumberOrNaN(match.Groups["value"].Value));
        }

        return values;
    }

    private static GeoPoint? Place(string text, Dictionary<string, double> values)
    {
        // Some models misspell the longitude.
        if (
            values.TryGetValue("latitude", out double latitude)
            && (values.TryGetValue("longitude", out double longitude) || values.TryGetValue("longtitude", out longitude))
        )
        {
            return new GeoPoint(latitude, longitude);
        }

        if (Tuple().Match(text) is not { Success: true } tuple)
        {
            return null;
        }

        // The longitude comes first where the third value counts satellites, and second where it is in metres.
        double first = PlainText.NumberOrNaN(tuple.Groups["first"].Value);
        double second = PlainText.NumberOrNaN(tuple.Groups["second"].Value);
        bool isLatitudeFirst = Math.Abs(second) > 90 || (tuple.Groups["metres"].Success && Math.Abs(first) <= 90);
        return isLatitudeFirst ? new GeoPoint(first, second) : new GeoPoint(second, first);
    }

    private static double? UnixTimeS(string text) =>
        Date().Match(text) is { Success: true } date
        && PlainText.UnixTimeS(date.Result("$1-$2-$3 $4")) is double timeS and not double.NaN
            ? timeS
            : null;

    [GeneratedRegex(@"\A\s*[0-9]+\s+[0-9]+:[0-9]+:[0-9]+[,.][0-9]+ ?-->")]
    private static partial Regex FirstCue();

    [GeneratedRegex(@"^\s*([0-9]{1,3}):([0-9]{2}):([0-9]{2}[,.][0-9]+) ?-->")]
    private static partial Regex CueStart();

    [GeneratedRegex(
        $@"\b(?<key>latitude|longt?itude|rel_alt|abs_alt|altitude|BAROMETER|Hb|H)(\s?[:=]\s?|\s)(?<value>{Number})(?<feet>ft)?"
    )]
    private static partial Regex NamedValue();

    [GeneratedRegex($@"\b(GPS|RTK) ?\( ?(?<first>{Number}), ?(?<second>{Number})(, ?{Number}(?<metres>M)?)? ?\)")]
    private static partial Regex Tuple();

    [GeneratedRegex(@"\b([0-9]{4})[-.]([0-9]{1,2})[-.]([0-9]{1,2}) ([0-9]{1,2}:[0-9]{2}:[0-9]{2}(\.[0-9]+)?)")]
    private static partial Regex Date();
}
