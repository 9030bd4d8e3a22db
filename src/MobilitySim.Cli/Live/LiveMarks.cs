using MobilitySim.Radio;
using MobilitySim.Reporting.Runs;
using MobilitySim.Scenarios;
using MobilitySim.Simulation.Scoring;

namespace MobilitySim.Cli.Live;

/// <summary>
/// Where a live run has missed the need, lost a link or lost a UAV's telemetry, over all its parts. The pipeline's thread
/// adds to it, and any may read it.
/// </summary>
internal sealed class LiveMarks
{
    private readonly Lock _gate = new();
    private readonly Dictionary<MarkKind, MarkGrid> _grids = Enum.GetValues<MarkKind>()
        .ToDictionary(kind => kind, _ => new MarkGrid());
    private long _revision;

    /// <summary>Rises with every change.</summary>
    public long Revision => Interlocked.Read(ref _revision);

    public LiveMark[] All()
    {
        lock (_gate)
        {
            return [.. _grids.Values.SelectMany(grid => grid.Marks)];
        }
    }

    public void Add(Scenario part, TickResult result, LiveFrame frame)
    {
        MarkVisit Visit(int uav, string cause) => new(frame.TimeS, frame.Utc, part.UavNames[uav], cause);

        double? needKbps = part.Settings.NeedKbps();
        foreach (UavResult uav in result.Uavs)
        {
            if (uav.RateKbps < needKbps)
            {
                string cause = uav.Shortfall is LinkLimit limit ? RunVerdict.Limit(part, limit) : "";
                Put(MarkKind.UnderNeed, uav.Position, Visit(uav.Uav, cause));
            }

            foreach (LinkChanged failure in result.LinkChanges.Where(change => change.IsFailure && change.Uav == uav.Uav))
            {
                Put(MarkKind.LinkLost, uav.Position, Visit(uav.Uav, failure.Cause));
            }
        }

        // A stall of the program says nothing about the place.
        foreach (LiveLost lost in frame.Lost)
        {
            bool isNewlyLost = result.Changes.Any(change => change.Uav == lost.Uav && change.IsDropout);
            if (isNewlyLost && lost is { X: double x, Y: double y, Z: double z })
            {
                Put(MarkKind.TelemetryLost, new Position(x, y, z), Visit(lost.Uav, cause: ""));
            }
        }
    }

    private void Put(MarkKind kind, Position place, MarkVisit visit)
    {
        var mark = new LiveMark(kind, Math.Round(place.X, 1), Math.Round(place.Y, 1), Math.Round(place.Z, 1), visit);
        lock (_gate)
        {
            _grids[kind].Add(mark);
        }

        Interlocked.Increment(ref _revision);
    }
}
