using MobilitySim.Input;
using MobilitySim.Trajectories.DriveTests;

namespace MobilitySim.Studies.Mapping;

/// <summary>A map is of one carrier, since one identity on two carriers is two cells, whose levels may be 13 dB apart.</summary>
internal static class CarrierChoice
{
    public const string Flag = "--earfcn";

    /// <summary>The one that is wanted, or else that which most often serves. Null if no log names any.</summary>
    public static int? Choose(DriveTest[] fitted, DriveTest[] checks, int? wanted, List<string> warnings)
    {
        int[] carriers = [.. ByUse(fitted).Union(ByUse(checks))];
        if (wanted is int number && !carriers.Contains(number))
        {
            string known =
                carriers.Length == 0
                    ? "they name no carrier; give its column with --column carrier=HEADER"
                    : $"they have {Wording.List(carriers.Select(carrier => $"{carrier}"))}";
            throw new BadInputException(Flag, $"the logs have no reading on {number}; {known}");
        }

        if (carriers.Length == 0)
        {
            return null;
        }

        int chosen = wanted ?? carriers[0];
        if (wanted is null && carriers.Length > 1)
        {
            string others = Wording.List(carriers.Skip(1).Select(carrier => $"{carrier}"));
            warnings.Add(
                $"The logs mix carriers. The map is of {chosen}, which serves most often, and leaves out {others} (change with {Flag})."
            );
        }

        warnings.AddRange(
            fitted
                .Concat(checks)
                .Where(log => !NamesCarrier(log))
                .Select(log => $"{log.Name}: names no carrier, and is taken to be on {chosen}.")
        );
        return chosen;
    }

    /// <summary>The readings on a carrier. A log that names none keeps all.</summary>
    public static DriveTest OnCarrier(this DriveTest log, int? carrier)
    {
        if (!NamesCarrier(log))
        {
            return log;
        }

        // Phones often name only the serving cell's carrier, which its neighbours then share.
        CellReading[] Kept(CellReading[] readings)
        {
            int? serving = Array.Find(readings, reading => reading.IsServing).Carrier;
            return [.. readings.Where(reading => (reading.Carrier ?? serving) == carrier).DistinctBy(reading => reading.Cell)];
        }

        LoggedScan[] scans =
        [
            .. log.Scans.Select(scan => scan with { Readings = Kept(scan.Readings) }).Where(scan => scan.Readings.Length > 0),
        ];
        return scans.Length > 0
            ? log with
            {
                Scans = scans,
            }
            : throw new BadInputException(
                log.Name,
                $"has no reading on the map's carrier, {carrier}; leave it out, or choose another with {Flag}"
            );
    }

    private static bool NamesCarrier(DriveTest log) =>
        log.Scans.Any(scan => scan.Readings.Any(reading => reading.Carrier is not null));

    private static IEnumerable<int> ByUse(DriveTest[] logs) =>
        logs.SelectMany(log => log.Scans)
            .SelectMany(scan => scan.Readings)
            .Where(reading => reading.Carrier is not null)
            .AggregateBy(
                reading => reading.Carrier ?? 0,
                (Serving: 0, All: 0),
                (count, reading) => (count.Serving + (reading.IsServing ? 1 : 0), count.All + 1)
            )
            .OrderByDescending(carrier => carrier.Value)
            .Select(carrier => carrier.Key);
}
