using MobilitySim.Input;
using MobilitySim.Reporting.Runs;
using MobilitySim.Scenarios.Events;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Scoring;
using MobilitySim.Trajectories.Tables;

namespace MobilitySim.Reporting.Logs;

/// <summary>A part as the overview lists it. Times count from the log's first tick.</summary>
internal sealed record PartRow(
    string Name,
    string? Report,
    string Utc,
    double FromS,
    double ToS,
    RunSummary Summary,
    double? MeanRate
);

/// <summary>A time in which nothing was logged, or nothing was measured.</summary>
internal sealed record LogGap(string Utc, double FromS, double ToS, bool IsLogged)
{
    /// <summary>Whether it comes from a step of the system clock while the log ran, as when that is set or the machine sleeps.</summary>
    public bool IsClockStep { get; init; }
}

/// <summary>The parts of a log on one time axis. The ticks come from <c>network.csv</c>, so a week takes seconds.</summary>
internal sealed class LogOverview
{
    private const int MostBuckets = 61_000;
    private const int MostGaps = 2000;
    private const double StampToleranceS = 0.0015;

    private Series? _minRate;
    private DateTime _startUtc;

    // A gap that ends before this lies in the time that the clock was set back over.
    private DateTime _setBackFromUtc;
    private double _tickS;
    private long _ticksAtNeed;
    private double _endS;

    public List<PartRow> Parts { get; } = [];

    /// <summary>Every gap between parts or in the clock, and the times with a lost UAV until there are <see cref="MostGaps"/>.</summary>
    public List<LogGap> Gaps { get; } = [];

    public List<string> Warnings { get; } = [];

    /// <summary>The unit of all rates here, taken from the first part.</summary>
    public RateUnit Unit { get; private set; } = RateUnit.Megabits;

    public RateHistogram MinRates => field ??= new RateHistogram(Unit.Step);

    /// <summary>The rate that the job needs, taken from the first part. Null without a need.</summary>
    public double? NeedKbps { get; private set; }

    /// <summary>The need in <see cref="Unit"/>.</summary>
    public double? Need { get; private set; }

    public double? NeedMet => MinRates.Count == 0 ? null : (double)_ticksAtNeed / MinRates.Count;

    public double LoggedS { get; private set; }

    public double UnmeasuredS { get; private set; }

    public PageSeries? MinRate => _minRate?.MeansWithRange(3);

    /// <summary>Adds the next part. One that cannot be read becomes a warning, so that it does not hide the rest.</summary>
    public void Add(string name, string location, string? report, RunSummary? summary)
    {
        try
        {
            Read(name, location, report, summary ?? new RunSummary());
        }
        catch (Exception failure) when (failure is BadInputException or IOException)
        {
            Warnings.Add($"{name} is left out: {failure.Message}");
        }
    }

    private static bool IsUnmeasured(StoredRow row) =>
        (row.Has("uavs_lost") && row["uavs_lost"] != "0") || (row.Has("stalled") && row["stalled"] != "0");

    private static ScenarioSettings SettingsOf(string location)
    {
        string path = Path.Combine(location, ResolvedScenario.SettingsName);
        return SettingsFile.Overlay(SettingLayers.Defaults, path).Bind();
    }

    private static double ClockStepAtStartS(string location)
    {
        string journal = Path.Combine(location, JournalTable.Name);
        return File.Exists(journal) ? Journal.ClockStepAtStartS(journal) : 0;
    }

    private void Read(string name, string location, string? report, RunSummary summary)
    {
        ScenarioSettings settings = SettingsOf(location);
        if (Parts.Count == 0)
        {
            (Unit, NeedKbps) = (settings.Unit(), settings.NeedKbps());
            Need = RunReport.Need(settings);
        }

        TimeSpan tick = settings.Simulation.Tick.Value;
        (string least, double scale) = RateColumn(settings.Unit());
        List<(DateTime Utc, double? Rate, bool IsUnmeasured)> ticks = [];
        foreach (StoredRow row in StoredRow.ReadAll(Path.Combine(location, RunTables.Network)))
        {
            DateTime utc = row.Has("utc") ? row.Utc("utc") : throw row.Refuse("has no utc to place it by");
            ticks.Add((utc, row.Has(least) ? scale * row.Number(least, 0, 2e6) : null, IsUnmeasured(row)));
        }

        if (summary.Complete && summary.Ticks != ticks.Count)
        {
            throw new BadInputException(
                Path.Combine(location, RunTables.Network),
                $"has {ticks.Count:N0} ticks and its summary {summary.Ticks:N0}, so it is cut short or belongs to another run"
            );
        }

        if (summary.Complete)
        {
            CheckTimeline(name, location, lastRatedS: ticks.FindLastIndex(each => each.Rate is not null) * tick.TotalSeconds);
        }

        if (ticks.Count == 0)
        {
            Warnings.Add($"{name} holds no tick.");
            return;
        }

        double stepS = ClockStepAtStartS(location);
        if (stepS < 0)
        {
            NoteStepBack(name, ticks[0].Utc, stepS);
        }

        double fromS = _endS = Place(name, ticks[0].Utc, tick, isClockStep: stepS > 0 || ticks[0].Utc < _setBackFromUtc);
        foreach ((int index, (DateTime utc, double? rate, bool isUnmeasured)) in ticks.Index())
        {
            // The system clock may have been set within the part.
            stepS = index == 0 ? 0 : (utc - ticks[index - 1].Utc - tick).TotalSeconds;
            if (Math.Abs(stepS) > StampToleranceS)
            {
                FollowStep($"{name} at {(index * tick).TotalSeconds} s", utc, stepS, tick);
            }

            AddTick(_endS, tick.TotalSeconds, rate, isUnmeasured);
            _endS = Math.Round(_endS + tick.TotalSeconds, 7);
        }

        _ticksAtNeed += ticks.Count(each => each.Rate >= Need);
        LoggedS += ticks.Count * tick.TotalSeconds;
        Parts.Add(
            new PartRow(name, report, UtcStamp.Format(ticks[0].Utc), fromS, _endS, summary, ticks.Average(each => each.Rate))
        );
    }

    /// <summary>Warns of a timeline that is cut short. Only its last row is read, since a week's are gigabytes.</summary>
    private void CheckTimeline(string name, string location, double lastRatedS)
    {
        double endS = StoredRow.LastLeadingNumber(Path.Combine(location, RunTables.Timeline)) ?? -1;
        if (lastRatedS >= 0 && endS < lastRatedS - StampToleranceS)
        {
            Warnings.Add($"{name}/{RunTables.Timeline} is cut short; running that part's scenario.json makes it again.");
        }
    }

    /// <summary>The column that has a part's least rate, and the factor that brings it to the log's unit.</summary>
    private (string Column, double Scale) RateColumn(RateUnit ofPart) =>
        Unit.IsSpectral ? ("min_uav_rate_bps_hz", 1)
        : ofPart.IsSpectral ? ("min_uav_rate_bps_hz", ofPart.ScaleTo(Unit))
        : ("min_uav_rate_kbps", 1 / Unit.Kbps);

    private void NoteStepBack(string place, DateTime utc, double stepS)
    {
        _setBackFromUtc = utc.AddSeconds(-stepS);
        Warnings.Add(
            $"{place}: the system clock was set back by {-stepS:#,0.###} s. Parts are shown in the order of their stamps, "
                + "so those from here on may stand before some that were logged earlier."
        );
    }

    /// <summary>A step ahead within a part leaves a gap. After a step back, its rows are drawn on without one.</summary>
    private void FollowStep(string place, DateTime utc, double stepS, TimeSpan tick)
    {
        if (stepS > 0)
        {
            _endS = Place(place, utc, tick, isClockStep: true);
            return;
        }

        NoteStepBack(place, utc, stepS);
        _startUtc = utc.AddSeconds(-_endS);
    }

    /// <summary>Returns where on the axis a part begins, and notes any gap or overlap with the part before.</summary>
    private double Place(string name, DateTime begunUtc, TimeSpan tick, bool isClockStep)
    {
        if (_minRate is null)
        {
            (_minRate, _startUtc, _tickS) = (new Series(MostBuckets, tick), begunUtc, tick.TotalSeconds);
        }

        double fromS = (begunUtc - _startUtc).TotalSeconds;
        if (fromS > _endS + StampToleranceS)
        {
            Gaps.Add(new LogGap(UtcAt(_endS), _endS, fromS, IsLogged: false) { IsClockStep = isClockStep });
            return fromS;
        }

        if (fromS < _endS - StampToleranceS)
        {
            Warnings.Add(
                $"{name} is stamped {_endS - fromS:#,0.###} s before the end of the rows before it, and is drawn after them."
            );
            _startUtc = begunUtc.AddSeconds(-_endS);
        }

        return _endS;
    }

    private void AddTick(double timeS, double tickS, double? rate, bool isUnmeasured)
    {
        _minRate?.Add((long)Math.Round(timeS / _tickS), rate);
        if (rate is double known)
        {
            MinRates.Add(known);
        }

        if (!isUnmeasured)
        {
            return;
        }

        UnmeasuredS += tickS;
        if (Gaps is [.., { IsLogged: true } last] && timeS - last.ToS < tickS / 2)
        {
            Gaps[^1] = last with { ToS = timeS + tickS };
        }
        else if (Gaps.Count < MostGaps)
        {
            Gaps.Add(new LogGap(UtcAt(timeS), timeS, timeS + tickS, IsLogged: true));
        }
    }

    private string UtcAt(double timeS) => UtcStamp.Format(_startUtc.AddSeconds(timeS));
}
