using System.Text.RegularExpressions;
using MobilitySim.Input;
using MobilitySim.Trajectories.Columns;
using MobilitySim.Trajectories.Tables;

namespace MobilitySim.Trajectories.Readers.Logs;

/// <summary>A receiver's NMEA 0183 sentences: GGA or GNS, and RMC, which has no altitude but gives the date.</summary>
internal sealed partial class NmeaReader : ITrackReader
{
    /// <summary>A table may keep the sentences in a column of its own, beside those that give the flight.</summary>
    public bool Recognises(InputFile file, string head, ReadOptions options) =>
        Sentence().IsMatch(head) && !TextTable.HasHeader(file, options.Table, FlightRoles.Subject);

    public TrackFile Decode(InputFile file, ReadOptions options)
    {
        var sentences = new Sentences();
        file.ForEachLine(sentences.Add);
        return sentences.ToFile(file);
    }

    // A logger's time stamp or a receiver's binary frames may stand before it.
    [GeneratedRegex(@"\$(?<body>[A-Z]{2}(GGA|GNS|RMC),[^*$\r\n]*)(\*(?<sum>[0-9A-Fa-f]{2}))?")]
    private static partial Regex Sentence();

    private sealed class Sentences
    {
        // Between fixes with a height that are no further apart, RMC adds nothing.
        private const double LongestStepS = 2;
        private const double LeastMissingShare = 0.1;

        private readonly Track _gga = new(null, IsGeographic: true, AltitudeReference.SeaLevel);
        private readonly Track _gns = new(null, IsGeographic: true, AltitudeReference.SeaLevel);
        private readonly Track _rmc = new(null, IsGeographic: true, AltitudeReference.SeaLevel);
        private double? _previousS;
        private double? _unixTimeAtZeroS;
        private int _damagedCount;

        public void Add(string line, int number)
        {
            foreach (Match match in Sentence().Matches(line))
            {
                Add(match, number);
            }
        }

        public TrackFile ToFile(InputFile file)
        {
            (Track high, string kind) = _gns.Fixes.Count > 2 * _gga.Fixes.Count ? (_gns, "GNS") : (_gga, "GGA");
            List<Fix> missing = RmcApartFrom(high);
            bool addsRmc = missing.Count > Math.Min(1, high.Fixes.Count) * Math.Max(1, LeastMissingShare * _rmc.Fixes.Count);
            (Track track, string source) = (addsRmc, high.Fixes.Count) switch
            {
                (false, _) => (high, $"sentence {kind}"),
                (true, 0) => (_rmc, "sentence RMC"),
                _ => (
                    high with
                    {
                        Fixes = [.. high.Fixes.Concat(missing).OrderBy(fix => fix.Line)],
                    },
                    $"sentences {kind} and RMC"
                ),
            };
            string[] warnings =
                _damagedCount > 0 ? [$"skipped {Wording.Count(_damagedCount, "damaged or unfinished sentence")}"] : [];
            return new TrackFile(file.Name, "nmea", source, [track with { UnixTimeAtZeroS = _unixTimeAtZeroS }], warnings);
        }

        /// <summary>The RMC fixes from the times that the other sentences do not cover.</summary>
        private List<Fix> RmcApartFrom(Track high)
        {
            double[] timesS = [.. high.Fixes.Select(fix => fix.TimeS).Order()];
            bool IsCovered(Fix fix) =>
                Array.BinarySearch(timesS, fix.TimeS) is int found
                && (found >= 0 || (~found > 0 && ~found < timesS.Length && timesS[~found] - timesS[~found - 1] <= LongestStepS));

            return _rmc.Fixes.FindAll(fix => !IsCovered(fix));
        }

        private void Add(Match match, int number)
        {
            string body = match.Groups["body"].Value;
            string[] fields = body.Split(',');
            string kind = fields[0][2..];
            if (fields.Length < 11 || !HasRightChecksum(body, match.Groups["sum"]))
            {
                _damagedCount++;
            }
            else if (kind != "RMC")
            {
                // GGA marks no fix by 0, and GNS by an N for each constellation.
                Add(
                    kind == "GGA" ? _gga : _gns,
                    fields[6].Trim('0', 'N').Length > 0,
                    fields[1],
                    fields[2..6],
                    PlainText.NumberOrNaN(fields[9]),
                    number
                );
            }
            else if (Add(_rmc, fields[2] == "A", fields[1], fields[3..7], double.NaN, number))
            {
                _unixTimeAtZeroS ??=
                    TimeNumbers.MidnightUnixS(fields[9])
                    - (Math.Floor(_rmc.Fixes[^1].TimeS / TimeNumbers.DayS) * TimeNumbers.DayS);
            }
        }

        private static bool HasRightChecksum(string body, Group sum) =>
            !sum.Success || body.Aggregate(0, (xor, letter) => xor ^ letter) == Convert.ToInt32(sum.Value, 16);

        private static double Degrees(string digits, string side) => Cell.FromDdmm(PlainText.NumberOrNaN(digits), side);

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
