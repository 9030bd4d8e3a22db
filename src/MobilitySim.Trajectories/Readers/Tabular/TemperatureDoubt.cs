using MobilitySim.Input;
using MobilitySim.Trajectories.Columns;
using MobilitySim.Trajectories.Tables;

namespace MobilitySim.Trajectories.Readers.Tabular;

/// <summary>Where no other column is a clock, only the flight's speed tells a time called "T" from a temperature.</summary>
internal static class TemperatureDoubt
{
    private const double FastestUsualMps = 35;

    public static TrackFile Check(Table table, TrackColumns columns, TrackFile file)
    {
        if (columns.Clock is not { MayBeTemperature: true } clock || file.Tracks is not [Track first, ..])
        {
            return file;
        }

        IReadOnlyList<Fix> fixes = first.TimedFixes();
        double durationS = fixes.Count > 0 ? fixes[^1].TimeS - fixes[0].TimeS : 0;
        double speedMps = durationS > 0 ? fixes.Zip(fixes.Skip(1), first.KnownDistanceM).Sum() / durationS : 0;
        if (speedMps <= FastestUsualMps)
        {
            return file;
        }

        string doubt =
            $"{Wording.Quote(clock.Time.Main.Title)} looks like a temperature, since as the time it gives {speedMps:N0} m/s. "
            + $"If it is the time, add {table.Header.FlagFor(FlightRoles.Time, clock.Time.Main)}; "
            + "else name the time with --column time=HEADER, or fly the path with --column time=none";
        return clock.Rises && speedMps <= Speeds.FastestGuessedMps ? file.Warning(doubt) : throw table.RefuseHeader(doubt);
    }
}
