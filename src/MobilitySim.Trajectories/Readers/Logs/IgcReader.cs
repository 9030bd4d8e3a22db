using System.Text.RegularExpressions;
using MobilitySim.Input;
using MobilitySim.Trajectories.Tables;

namespace MobilitySim.Trajectories.Readers.Logs;

/// <summary>The IGC format of flight recorders: a B record for each fix, and the date in the header.</summary>
internal sealed partial class IgcReader : ITrackReader
{
    public bool Recognises(InputFile file, string head, ReadOptions options) =>
        head is ['A' or 'H' or 'B', ..]
        && head.Split('\r', '\n').Any(line => FixRecord().IsMatch(line) || DateRecord().IsMatch(line));

    public TrackFile Decode(InputFile file, ReadOptions options)
    {
        var track = new Track(null, IsGeographic: true, AltitudeReference.SeaLevel);
        List<double> pressureAltitudesM = [];
        double? midnightS = null;
        int damagedCount = 0;
        file.ForEachLine(
            (line, number) =>
            {
                midnightS ??= MidnightUnixS(line);
                Match record = FixRecord().Match(line);
                damagedCount += line is ['B', ..] && !record.Success ? 1 : 0;
                if (record.Success)
                {
                    track.Add(ToFix(record, track.Fixes is [.., Fix last] ? last.TimeS : null) with { Line = number });
                    pressureAltitudesM.Add(Number(record, "pressure"));
                }
            }
        );

        // A recorder writes 0 for an altitude that it does not measure.
        bool hasGnssAltitudes = track.Fixes.Exists(fix => Math.Abs(fix.AltitudeM) > 0);
        return new TrackFile(
            file.Name,
            "igc",
            $"B records with {(hasGnssAltitudes ? "GNSS" : "pressure")} altitudes",
            [
                track with
                {
                    Fixes = hasGnssAltitudes
                        ? track.Fixes
                        : [.. track.Fixes.Zip(pressureAltitudesM, (fix, altitudeM) => fix with { AltitudeM = altitudeM })],
                    UnixTimeAtZeroS = midnightS,
                },
            ],
            damagedCount > 0 ? [$"skipped {Wording.Count(damagedCount, "damaged or unfinished record")}"] : []
        );
    }

    private static double Number(Match record, string group) => PlainText.NumberOrNaN(record.Groups[group].Value);

    /// <summary>Angles are in degrees and thousandths of a minute. V marks a fix without a height.</summary>
    private static Fix ToFix(Match record, double? previousS)
    {
        double Angle(string group, string side) => Cell.FromDdmm(Number(record, group) / 1000, record.Groups[side].Value);

        double timeS = TimeNumbers.Unwrap(TimeNumbers.FromHhmmss(Number(record, "time")), previousS);
        double altitudeM = record.Groups["validity"].Value == "A" ? Number(record, "gnss") : double.NaN;
        return Fix.At(timeS, Angle("latitude", "ns"), Angle("longitude", "ew"), altitudeM);
    }

    private static double? MidnightUnixS(string line) =>
        DateRecord().Match(line) is { Success: true } date ? TimeNumbers.MidnightUnixS(date.Groups["day"].Value) : null;

    [GeneratedRegex(
        @"^B(?<time>([01][0-9]|2[0-3])[0-5][0-9][0-5][0-9])(?<latitude>[0-9]{7})(?<ns>[NS])(?<longitude>[0-9]{8})(?<ew>[EW])"
            + @"(?<validity>[AV])(?<pressure>[0-9-][0-9]{4})(?<gnss>[0-9-][0-9]{4})"
    )]
    private static partial Regex FixRecord();

    [GeneratedRegex(@"^H[FO]DTE(DATE:)? ?(?<day>[0-9]{6})")]
    private static partial Regex DateRecord();
}
