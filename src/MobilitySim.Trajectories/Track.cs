using MobilitySim.Input;
using MobilitySim.Trajectories.Tables;

namespace MobilitySim.Trajectories;

/// <summary>What a track's altitudes are measured from.</summary>
internal enum AltitudeReference
{
    Ground,
    Takeoff,
    SeaLevel,
}

/// <summary>One vehicle's positions as a file has them, before or after cleaning.</summary>
/// <param name="Name">Null if the file gives none.</param>
/// <param name="IsGeographic">Whether the fixes are in degrees.</param>
/// <param name="AltitudeReference">What the altitudes are measured from.</param>
internal sealed record Track(string? Name, bool IsGeographic, AltitudeReference AltitudeReference)
{
    public const int MostFixes = 20_000_000;

    /// <summary>A track that lasts less than this is a single position.</summary>
    public const double ShortestS = 1e-3;

    /// <summary>Barometers and receivers drift by about this much while a drone stands on the ground.</summary>
    public const double AltitudeDriftM = 3;

    public List<Fix> Fixes { get; init; } = [];

    /// <summary>Unix time at the track's time zero, where the file tells.</summary>
    public double? UnixTimeAtZeroS { get; init; }

    /// <summary>Whether that is by a local clock, whose zone the file does not give.</summary>
    public bool HasLocalClock { get; init; }

    /// <summary>Whether the times were written for a simulation, so that a start at 20 s means 20 s into the run.</summary>
    public bool IsOnScenarioClock { get; init; }

    /// <summary>Whether the order of the fixes carries no meaning, as in a table that someone may have sorted.</summary>
    public bool MayBeShuffled { get; init; }

    /// <summary>Whether the fixes are the corners of a planned path rather than samples of a flown one.</summary>
    public bool IsPlanned { get; init; }

    /// <summary>The ground's height above sea level, where the file tells.</summary>
    public double? GroundElevationM { get; init; }

    /// <summary>Whether "sea level" is really the WGS84 ellipsoid, which lies up to 100 m from it.</summary>
    public bool IsAboveEllipsoid { get; init; }

    /// <summary>Records that the receiver itself marked as having no fix.</summary>
    public int RecordsWithoutFix { get; set; }

    /// <summary>The positions in the file, before repeats and outliers were dropped.</summary>
    public int FixesRead { get; init; }

    public bool HasTimes => Fixes.Exists(fix => double.IsFinite(fix.TimeS));

    public bool HasAltitudes => Fixes.Exists(fix => double.IsFinite(fix.AltitudeM));

    public double DurationS => Fixes[^1].TimeS - Fixes[0].TimeS;

    public double HorizontalPathM => Fixes.Zip(Fixes.Skip(1), HorizontalDistanceM).Sum();

    public void Add(Fix fix) =>
        Fixes.Add(Fixes.Count < MostFixes ? fix : throw new TooManyException(MostFixes, "positions in a track"));

    /// <summary>Those that have a time, in its order. Most tracks need no sorting for that.</summary>
    public IReadOnlyList<Fix> TimedFixes()
    {
        double lastS = double.NegativeInfinity;
        foreach (Fix fix in Fixes)
        {
            if (!(fix.TimeS >= lastS))
            {
                return [.. Fixes.Where(each => double.IsFinite(each.TimeS)).OrderBy(each => each.TimeS)];
            }

            lastS = fix.TimeS;
        }

        return Fixes;
    }

    /// <summary>Up to a few thousand legs from all over the track, in its order, without those that take no time.</summary>
    public Leg[] SomeLegs()
    {
        const int MostLegs = 2000;
        int stride = 1 + (Fixes.Count / MostLegs);
        IEnumerable<int> ends = Enumerable.Range(0, Math.Max(0, Fixes.Count - 1) / stride).Select(step => 1 + (step * stride));
        return [.. ends.Select(LegTo).Where(leg => leg.TimeS > 0)];
    }

    public Leg LegTo(int end) =>
        new(end, HorizontalDistanceM(Fixes[end - 1], Fixes[end]), Fixes[end].TimeS - Fixes[end - 1].TimeS);

    /// <summary>The speed over the ground that this share of its legs stay under; 0 without times.</summary>
    public double SpeedMps(double share) =>
        SomeLegs().Select(leg => leg.SpeedMps).Order().ToArray() is [_, ..] sorted ? sorted[(int)(share * sorted.Length)] : 0;

    /// <summary>For a table: large times are dates, and others stand as written unless a recorder wrote them.</summary>
    public Track WithClock(bool isRecorded)
    {
        bool isDated = Fixes.Find(fix => double.IsFinite(fix.TimeS)).TimeS >= TimeNumbers.EarliestUnixTimeS;
        return this with { UnixTimeAtZeroS = isDated ? 0 : null, IsOnScenarioClock = !isDated && !isRecorded };
    }

    /// <summary>Null unless the file tells.</summary>
    public DateTime? UtcAt(double timeS) => HasLocalClock ? null : UtcStamp.FromUnixTime(UnixTimeAtZeroS + timeS);

    public double HorizontalDistanceM(Fix from, Fix to) =>
        IsGeographic ? from.Geo.DistanceM(to.Geo) : double.Hypot(to.East - from.East, to.North - from.North);

    /// <summary>Over the ground alone where an altitude is missing.</summary>
    public double KnownDistanceM(Fix from, Fix to) =>
        double.IsFinite(to.AltitudeM - from.AltitudeM) ? DistanceM(from, to) : HorizontalDistanceM(from, to);

    public double DistanceM(Fix from, Fix to) => double.Hypot(HorizontalDistanceM(from, to), to.AltitudeM - from.AltitudeM);
}
