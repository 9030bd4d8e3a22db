using MobilitySim.Radio;
using MobilitySim.Radio.Pilots;
using MobilitySim.Scenarios.Events;
using MobilitySim.Scenarios.Places;
using MobilitySim.Simulation.Exchange;
using MobilitySim.Simulation.Time;

namespace MobilitySim.Simulation.World.Pilots;

/// <summary>Who took part in one sounding, and where. All that the stations heard of it follows from this.</summary>
internal sealed record PilotTurn(TimeSpan Time, UavState[] Flying, PilotHolders Holders);

/// <summary>When pilots are sent: at the start, at the multiples of their period, and at once when that period is changed.</summary>
internal sealed class PilotSchedule : ICarried
{
    private const string CarriedKey = "pilots";

    private readonly Motion _motion;
    private readonly PilotBook _book;
    private readonly Band _band;
    private readonly TimeSpan _start;
    private readonly History<Stretch> _stretches = new();

    // The last turns of a log's part before this one, latest first.
    private PilotTurn[] _carried = [];
    private TimeSpan _tickEnd;

    public PilotSchedule(Motion motion, PilotBook book, Band band, PilotPlan plan, TimeSpan start)
    {
        (_motion, _book, _band, _start) = (motion, book, band, start);
        Begin(start, plan, isChange: false);
    }

    /// <summary>How far before an instant the soundings that it uses may lie.</summary>
    public TimeSpan LookBack { get; private set; }

    private PilotPlan Plan => _stretches.Latest.Plan;

    public void Advance(Tick tick, LiveEvent[] events, TimeSpan forgetBefore)
    {
        _tickEnd = tick.Time + _motion.TickLength - TimeSpan.FromTicks(1);
        foreach (LiveEvent happened in events)
        {
            if (happened is CsiPeriodChanged { Period.Length: TimeSpan period })
            {
                Begin(tick.Time, Plan with { Period = period }, isChange: true);
            }
        }

        _stretches.ForgetBefore(forgetBefore);
        _book.Advance(tick.Time, forgetBefore);
    }

    public PilotUse UseAt(TimeSpan time)
    {
        Stretch stretch = _stretches.At(time);
        return new PilotUse(stretch.Plan, stretch.Rate, HoldersAt(time).UsersByPilot, Latest(time) ?? _start);
    }

    public PilotHolders HoldersAt(TimeSpan time) => _book.At(time);

    /// <summary>The soundings that the tracker remembers at a time, latest first.</summary>
    public IEnumerable<TimeSpan> Remembered(TimeSpan time)
    {
        for (int count = 0; count < Plan.Memory && Latest(time) is TimeSpan turn; count++)
        {
            yield return turn;
            time = turn - TimeSpan.FromTicks(1);
        }
    }

    /// <summary>The latest sounding at or before a time; null if there is none.</summary>
    public TimeSpan? Latest(TimeSpan time)
    {
        if (time < _start)
        {
            return Array.Find(_carried, turn => turn.Time <= time)?.Time;
        }

        Stretch stretch = _stretches.At(time);
        TimeSpan multiple = TimeSpan.FromTicks(time.Ticks - (time.Ticks % stretch.Plan.Period.Ticks));
        bool goesOnFromEarlierPart = !stretch.IsChange && _carried.Length > 0;
        return multiple >= stretch.Since ? multiple
            : goesOnFromEarlierPart ? _carried[0].Time
            : stretch.Since;
    }

    public PilotTurn TurnAt(TimeSpan time) =>
        time < _start ? _carried.First(turn => turn.Time == time) : new PilotTurn(time, _motion.At(time), HoldersAt(time));

    public void HandOn(CarriedState state)
    {
        IEnumerable<PilotTurn> turns = Remembered(_tickEnd).Select(TurnAt);
        CarriedTurn[] carried = [.. turns.Select(turn => new CarriedTurn(turn.Time, turn.Flying, OfUavs(turn.Holders)))];
        state.Put(CarriedKey, new Carried(Plan.Count, _band.GroundCount, OfUavs(HoldersAt(_tickEnd)), carried));
    }

    /// <summary>A run with other pilots or other users than the part before starts anew.</summary>
    public void TakeOver(CarriedState state)
    {
        if (
            state.Get<Carried>(CarriedKey) is Carried carried
            && (carried.PilotCount, carried.GroundCount) == (Plan.Count, _band.GroundCount)
            && carried.Turns.Select(turn => turn.Holds).Append(carried.Holds).All(Fit)
        )
        {
            _book.Keep(carried.Holds);
            _carried = Array.ConvertAll(carried.Turns, turn => new PilotTurn(turn.Time, turn.Flying, _book.With(turn.Holds)));
        }
    }

    private bool Fit(PilotHold[] uavs) =>
        _band.GroundCount + uavs.Length <= _band.MostUsers
        && Array.TrueForAll(uavs, hold => hold.Slot < _band.SlotCount && hold.Pilot < _book.UsedCount);

    private PilotHold[] OfUavs(PilotHolders holders) => holders.Holds[_band.GroundCount..];

    private void Begin(TimeSpan time, PilotPlan plan, bool isChange)
    {
        _stretches.Add(time, new Stretch(time, plan, plan.NewRate(), isChange));
        TimeSpan remembered = plan.Memory * plan.Period;
        LookBack = remembered > LookBack ? remembered : LookBack;
    }

    private sealed record Stretch(TimeSpan Since, PilotPlan Plan, RateModel Rate, bool IsChange);

    private sealed record CarriedTurn(TimeSpan Time, UavState[] Flying, PilotHold[] Holds);

    private sealed record Carried(int PilotCount, int GroundCount, PilotHold[] Holds, CarriedTurn[] Turns);
}
