namespace MobilitySim.Trajectories.DriveTests;

/// <summary>Joins a drive test's rows into scans: those of one number, else of one time, else of one place.</summary>
internal sealed class ScanGatherer
{
    // A number that comes again after this long is another recording's.
    private const double LongestScanS = 5;

    // A logger may stamp each row as it writes it.
    private const double SameMomentS = 0.05;

    private readonly List<OpenScan> _scans = [];
    private readonly Dictionary<(double, double, double), OpenScan> _latestByKey = [];

    /// <summary>The readings that were left out because their scan has another level for that cell.</summary>
    public int ClashCount { get; private set; }

    /// <summary>The scans that heard something, but have no position.</summary>
    public int UnplacedCount => _scans.Count(scan => scan.Readings.Count > 0 && !scan.HasPlace);

    /// <summary>Those that heard something at a known place, in the order of their first rows.</summary>
    public IEnumerable<LoggedScan> Scans =>
        _scans
            .Where(scan => scan.Readings.Count > 0 && scan.HasPlace)
            .Select(scan => new LoggedScan(scan.Fix, [.. scan.Readings]));

    /// <param name="fix">NaN for whatever the row lacks.</param>
    /// <param name="number">The scan's own, if the log numbers them.</param>
    /// <param name="readings">The row's.</param>
    public void Add(Fix fix, double? number, List<CellReading> readings)
    {
        (double, double, double) key =
            number is double own ? (own, double.NaN, 0)
            : double.IsFinite(fix.TimeS) ? (fix.TimeS, 0, double.NaN)
            : (fix.East, fix.North, fix.AltitudeM);
        bool goesOn =
            number is null
            && _scans is [.., OpenScan last]
            && Math.Abs(fix.TimeS - last.Fix.TimeS) < SameMomentS
            && IsNear(fix, last.Fix)
            && !last.HasAnyOf(readings);
        OpenScan? scan = goesOn ? _scans[^1] : _latestByKey.GetValueOrDefault(key);
        if (scan is null || scan.EndsBefore(fix, readings))
        {
            _scans.Add(_latestByKey[key] = scan = new OpenScan(fix));
        }

        scan.Complete(fix);
        foreach (CellReading reading in readings)
        {
            int earlier = scan.IndexOf(reading);
            if (earlier < 0)
            {
                scan.Add(reading);
            }
            else if (scan.Readings[earlier].LevelDb != reading.LevelDb)
            {
                ClashCount++;
            }
        }
    }

    /// <summary>Times in days are all close to each other, so a row with another time must also be at the very same place.</summary>
    private static bool IsNear(Fix fix, Fix other) =>
        fix.TimeS == other.TimeS || (fix.East, fix.North) == (other.East, other.North);

    private sealed class OpenScan(Fix first)
    {
        private bool _hasServing;

        public Fix Fix { get; private set; } = first;

        public List<CellReading> Readings { get; } = [];

        public bool HasPlace => double.IsFinite(Fix.East);

        public int IndexOf(CellReading reading)
        {
            for (int index = 0; index < Readings.Count; index++)
            {
                if (Readings[index].Cell == reading.Cell && Readings[index].Carrier == reading.Carrier)
                {
                    return index;
                }
            }

            return -1;
        }

        public bool HasAnyOf(List<CellReading> readings) => readings.Exists(reading => IndexOf(reading) >= 0);

        public void Add(CellReading reading)
        {
            Readings.Add(_hasServing ? reading with { IsServing = false } : reading);
            _hasServing |= reading.IsServing;
        }

        /// <summary>A coarse clock gives several scans one time. The next begins where a cell comes again at another place.</summary>
        public bool EndsBefore(Fix fix, List<CellReading> readings)
        {
            bool hasMoved = HasPlace && double.IsFinite(fix.East) && (fix.East, fix.North) != (Fix.East, Fix.North);
            return Math.Abs(fix.TimeS - Fix.TimeS) > LongestScanS || (hasMoved && HasAnyOf(readings));
        }

        /// <summary>Takes what a later row knows of the place, and the earlier ones did not.</summary>
        public void Complete(Fix fix)
        {
            Fix placed = HasPlace ? Fix : Fix with { East = fix.East, North = fix.North };
            Fix = double.IsFinite(Fix.AltitudeM) ? placed : placed with { AltitudeM = fix.AltitudeM };
        }
    }
}
