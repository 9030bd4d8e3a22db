using MobilitySim.Input;
using MobilitySim.Reporting.Files;
using MobilitySim.Scenarios;
using MobilitySim.Scenarios.Events;
using MobilitySim.Scenarios.Places;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Pipeline;
using MobilitySim.Simulation.Scoring;
using MobilitySim.Simulation.Time;
using MobilitySim.Simulation.World;
using MobilitySim.Trajectories.Tables;

namespace MobilitySim.Reporting.Runs;

/// <summary>
/// One pass over a run's tables. It holds each tick against the flight, the other tables and the summary, so that a file
/// which is cut short, or from another run, is never taken for this run's.
/// </summary>
internal sealed class StoredTicks
{
    // The tables round to a millimetre and to seven decimals.
    private const double PlaceToleranceM = 0.01;
    private const double RateToleranceBpsHz = 1e-6;
    private const string Cure = "running the folder's scenario.json makes it again";

    private readonly Scenario _scenario;
    private readonly ResultFolder _folder;
    private readonly RunSummary _summary;
    private readonly StoredRows _rows;
    private readonly IPositionSource _positions;
    private readonly HandoverLedger _ledger;
    private readonly TickLog _log;

    public StoredTicks(Scenario scenario, ResultFolder folder, RunSummary summary)
    {
        (_scenario, _folder, _summary) = (scenario, folder, summary);
        _rows = new StoredRows(scenario);
        _positions = SharedWorld.PositionsOf(scenario, inbox: null);
        _ledger = new HandoverLedger(scenario.Settings.Handover, scenario.FleetSize, ScenarioFormat.Of(scenario).Rules.Time);
        _log = new TickLog(scenario, _ledger, keepsEvents: true);
        _log.TakeOver(scenario.CarriedControl ?? []);
    }

    /// <summary>A run that did not finish may end in the middle of a tick, and is read up to there.</summary>
    public IEnumerable<TickResult> Read()
    {
        using IEnumerator<StoredRow> timeline = RowsOf(RunTables.Timeline).GetEnumerator();
        using IEnumerator<StoredRow> updates = RowsOf(RunTables.Updates).GetEnumerator();
        (bool hasUav, bool hasUpdate) = (timeline.MoveNext(), updates.MoveNext());
        bool countsHandovers = hasUav && timeline.Current.Columns.ContainsKey("handovers");
        Queue<LinkChanged> linkChanges = new(LinkChanges());
        (long index, long ratedTicks, double rateSum) = (0, 0, 0);
        foreach (StoredRow row in RowsOf(RunTables.Network))
        {
            TimeSpan time = _scenario.TimeOf(index);
            var tick = new Tick(_scenario.FirstTick + index, _scenario.Start + time);
            LiveEvent[] events = [.. _scenario.Flights.Journal?.Events[index] ?? []];
            UavState[] flying = _positions.At(tick, events);
            List<UavResult> uavs = [];
            for (; hasUav && timeline.Current.Time("time_s") <= time; hasUav = timeline.MoveNext())
            {
                uavs.Add(ToExpectedUav(timeline.Current, flying, uavs.Count));
            }

            if (uavs.Count < flying.Length && !hasUav && !_summary.Complete)
            {
                yield break;
            }

            CheckTick(row, time, uavs, flying.Length, hasUav ? timeline.Current : null);
            for (; hasUpdate && updates.Current.Time("time_s") < time + _scenario.Tick; hasUpdate = updates.MoveNext())
            {
                _log.Decided(tick.Time, StoredRows.ToUpdate(updates.Current));
            }

            while (linkChanges.TryPeek(out LinkChanged? next) && next.Time < time + _scenario.Tick)
            {
                linkChanges.Dequeue();
                _log.LinkChanged(_scenario.Start + next.Time, next.Uav, next.Change, next.Station, next.Cause);
            }

            TickResult result = Close(tick, row, uavs, events, countsHandovers);
            index++;
            ratedTicks += result.MinUavRateBpsHz is null ? 0 : 1;
            rateSum += result.MinUavRateBpsHz ?? 0;
            yield return result;
        }

        if (_summary.Complete)
        {
            CheckTotals(index, ratedTicks == 0 ? null : rateSum / ratedTicks, hasUav ? timeline.Current : null);
        }
    }

    private static bool Agree(double? first, double? second) =>
        first is null ? second is null : Math.Abs(first - second ?? 1) <= RateToleranceBpsHz;

    private static BadInputException Foreign(StoredRow row, string evidence) =>
        row.Refuse($"{evidence}, so this file was changed or belongs to another run; {Cure}");

    private IEnumerable<StoredRow> RowsOf(string table) => StoredRow.ReadAll(_folder.PathOf(table));

    /// <summary>From <c>events.csv</c>, which the runs of earlier releases lack.</summary>
    private LinkChanged[] LinkChanges()
    {
        string path = _folder.PathOf(EventTable.Name);
        if (!File.Exists(path) && !_scenario.Settings.HasCarrier())
        {
            return [];
        }

        (List<LinkChanged> changes, long handovers) = ([], 0);
        foreach (StoredRow row in RowsOf(EventTable.Name))
        {
            handovers += row["event"] == "handover" ? 1 : 0;
            changes.AddRange(_rows.ToLinkChange(row) is LinkChanged change ? [change] : []);
        }

        long failures = changes.Count(change => change.IsFailure);
        return !_summary.Complete || (handovers == _summary.Handovers && failures == _summary.Failures())
            ? [.. changes]
            : throw new BadInputException(
                path,
                $"does not add up to {RunWriter.SummaryName}, so it is cut short or belongs to another run; {Cure}"
            );
    }

    private BadInputException CutShort(string table, TimeSpan end) =>
        new(_folder.PathOf(table), $"is cut short: it ends at {end.TotalSeconds} s of {_summary.SimulatedSeconds} s; {Cure}");

    private UavResult ToExpectedUav(StoredRow row, UavState[] flying, int place)
    {
        UavResult uav = _rows.ToUav(row);
        bool isExpected =
            place < flying.Length
            && flying[place].Uav == uav.Uav
            && double.Hypot(flying[place].Position.X - uav.Position.X, flying[place].Position.Y - uav.Position.Y)
                <= PlaceToleranceM;
        return isExpected ? uav : throw Foreign(row, "the run's flight has no such UAV at this time and place");
    }

    private void CheckTick(StoredRow row, TimeSpan time, List<UavResult> uavs, int flyingCount, StoredRow? nextUav)
    {
        if (row.Time("time_s") != time)
        {
            throw Foreign(row, $"the next tick is at {time.TotalSeconds} s");
        }

        if (uavs.Count < flyingCount)
        {
            throw nextUav is StoredRow next
                ? Foreign(next, $"rows of the tick at {time.TotalSeconds} s are missing")
                : CutShort(RunTables.Timeline, time);
        }

        const string Least = "min_uav_rate_bps_hz";
        if (row.Has(Least) && !Agree(uavs.Min(uav => (double?)uav.RateBpsHz), row.Number(Least)))
        {
            throw new BadInputException(
                _folder.PathOf(RunTables.Timeline),
                $"its rates at {time.TotalSeconds} s are not those of {RunTables.Network}, "
                    + $"so one of the two belongs to another run; {Cure}"
            );
        }
    }

    private void CheckTotals(long ticks, double? meanRate, StoredRow? spareUav)
    {
        if (ticks < _summary.Ticks)
        {
            throw CutShort(RunTables.Network, _scenario.TimeOf(ticks));
        }

        if (spareUav is StoredRow spare)
        {
            throw Foreign(spare, $"the run ended at {_summary.SimulatedSeconds} s");
        }

        if (ticks > _summary.Ticks || !Agree(meanRate, _summary.MeanMinUavRate))
        {
            throw new BadInputException(
                _folder.PathOf(RunTables.Timeline),
                $"does not add up to {RunWriter.SummaryName}, so one of the two belongs to another run; {Cure}"
            );
        }
    }

    private TickResult Close(Tick tick, StoredRow row, List<UavResult> uavs, LiveEvent[] events, bool countsHandovers)
    {
        _ledger.Record(tick.Time, [.. uavs.Where(uav => !uav.IsSilent).Select(uav => (uav.Uav, uav.Station))]);
        UavState[] places = [.. uavs.Select(uav => new UavState(uav.Uav, uav.Position, TravelledM: 0))];
        UavResult[] rows = [.. uavs.Select(uav => uav with { Shortfall = uav.Shortfall?.InCellOf(uav.Station, uavs) })];
        var scored = new TickResult(tick, rows, _rows.ToGround(row))
        {
            Power = StoredRows.ToPower(row),
            Nearest = _rows.ToNearest(row),
        };
        scored.Limit = _rows.ToLimit(row)?.InCellOf(scored.WeakestIndex is int weakest ? rows[weakest].Station : 0, rows);
        TickResult result = _log.Close(scored, places, _positions, events);

        // Where the rows count handovers, they include those that the stations of two rows do not show.
        return countsHandovers
            ? result with
            {
                Uavs = [.. result.Uavs.Zip(uavs, (logged, read) => logged with { Handovers = read.Handovers })],
            }
            : result;
    }
}
