using System.Globalization;
using System.Text.RegularExpressions;
using MobilitySim.Input;
using MobilitySim.Trajectories.Tables;

namespace MobilitySim.Trajectories.Readers.Logs;

/// <summary>A receiver's NMEA 0183 sentences: GGA, else RMC, which has no altitude but gives the date.</summary>
internal sealed partial class NmeaReader : ITrackReader
{
    public bool Recognises(InputFile file, string head, ReadOptions options) => Sentence().IsMatch(head.ReplaceLineEndings("\n"));

    public TrackFile Decode(InputFile file, ReadOptions options)
    {
        var sentences = new Sentences();
        file.ForEachLine(sentences.Add);
        return sentences.ToFile(file);
    }

    // Loggers put a time stamp or "NMEA," before it.
    [GeneratedRegex(
        @"^(NMEA,|[^,;$\n]{0,40})\$(?<body>[A-Z]{2}(GGA|RMC),[^*\n]*)(\*(?<sum>[0-9A-Fa-f]{2}))?",
        RegexOptions.Multiline
    )]
    private static partial Regex Sentence();

    private sealed class Sentences
    {
        private readonly Track _gga = new(null, IsGeographic: true, AltitudeReference.SeaLevel);
        private readonly Track _rmc = new(null, IsGeographic: true, AltitudeReference.SeaLevel);
        private double? _previousS;
        private double? _unixTimeAtZeroS;
        private int _damagedCount;

        public void Add(string line, int number)
        {
            if (Sentence().Match(line) is not { Success: true } match)
            {
                return;
            }

            string body = match.Groups["body"].Value;
            string[] fields = body.Split(',');
            bool isGga = fields[0].EndsWith("GGA", StringComparison.Ordinal);
            if (fields.Length < 11 || !HasRightChecksum(body, match.Groups["sum"]))
            {
                _damagedCount++;
            }
            else if (isGga)
            {
                Add(_gga, fields[6] is not ("" or "0"), fields[1], fields[2..6], PlainText.NumberOrNaN(fields[9]), number);
            }
            else if (Add(_rmc, fields[2] == "A", fields[1], fields[3..7], double.NaN, number))
            {
                _unixTimeAtZeroS ??=
                    MidnightUnixS(fields[9]) - (Math.Floor(_rmc.Fixes[^1].TimeS / TimeNumbers.DayS) * TimeNumbers.DayS);
            }
        }

        public TrackFile ToFile(InputFile file)
        {
            bool hasGga = _gga.Fixes.Count > 0 || _rmc.Fixes.Count == 0;
            Track track = (hasGga ? _gga : _rmc) with { UnixTimeAtZeroS = _unixTimeAtZeroS };
            string[] warnings =
                _damagedCount > 0 ? [$"skipped {Wording.Count(_damagedCount, "damaged or unfinished sentence")}"] : [];
            return new TrackFile(file.Name, "nmea", hasGga ? "sentence GGA" : "sentence RMC", [track], warnings);
        }

        private static bool HasRightChecksum(string body, Group sum) =>
            !sum.Success || body.Aggregate(0, (xor, letter) => xor ^ letter) == Convert.ToInt32(sum.Value, 16);

        /// <summary>4630.5 is 46° 30.5′.</summary>
        private static double Degrees(string digits, string side)
        {
            double value = PlainText.NumberOrNaN(digits);
            double degrees = Math.Floor(value / 100) + (value % 100 / 60);
            return Cell.IsSouthOrWest(side) ? -degrees : degrees;
        }

        private static double? MidnightUnixS(string date) =>
            DateOnly.TryParseExact(date, "ddMMyy", CultureInfo.InvariantCulture, DateTimeStyles.None, out DateOnly day)
                ? (day.ToDateTime(TimeOnly.MinValue) - DateTime.UnixEpoch).TotalSeconds
                : null;

        private bool Add(Track track, bool hasFix, string time, string[] place, double altitudeM, int line)
        {
            double timeS = TimeNumbers.Unwrap(TimeNumbers.FromHhmmss(PlainText.NumberOrNaN(time)), _previousS);
            if (!hasFix || double.IsNaN(timeS))
            {
                track.RecordsWithoutFix++;
                return false;
            }

            _previousS = timeS;
            track.Add(Fix.At(timeS, Degrees(place[0], place[1]), Degrees(place[2], place[3]), altitudeM) with { Line = line });
            return true;
        }
    }
}
