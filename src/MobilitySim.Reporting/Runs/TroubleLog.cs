using MobilitySim.Radio;
using MobilitySim.Scenarios;
using MobilitySim.Simulation.Scoring;

namespace MobilitySim.Reporting.Runs;

/// <summary>A failed link or handover, and where the UAV was.</summary>
internal sealed record Failure(LinkChanged Change, Position Place);

/// <summary>
/// Where a run missed the need, and where it lost a link. Of the places, it keeps the worst, in bounded memory.
/// </summary>
internal sealed class TroubleLog(Scenario scenario)
{
    public const int MostListed = 1000;

    private readonly NeedSpells _needSpells = new(scenario.Settings.NeedKbps());
    private readonly LongestShortfalls<Shortfall> _spells = new(MostListed);
    private readonly LongestShortfalls<ShortfallMark> _marks = new(MostListed);
    private readonly List<Failure> _failures = [];

    /// <summary>The first thousand.</summary>
    public IReadOnlyList<Failure> Failures => _failures;

    /// <summary>The ticks of all UAVs under the need, by cause.</summary>
    public Dictionary<LinkLimit, long> Causes { get; } = [];

    /// <summary>The thousand longest of <see cref="NeedSpells"/>, each whole.</summary>
    public IEnumerable<Shortfall> Spells() => _spells.InOrderOfTime();

    /// <summary>The thousand with the most time under the need.</summary>
    public IEnumerable<ShortfallMark> Marks() => _marks.InOrderOfTime();

    public void Add(TickResult result)
    {
        foreach (UavResult uav in result.Uavs)
        {
            long spellTicks = _needSpells.Add(result.Tick.Index, in uav);
            if (spellTicks > 0)
            {
                AddUnderNeed(result.Tick.Time, uav, beginsSpell: spellTicks == 1);
            }
        }

        foreach (LinkChanged changed in result.LinkChanges)
        {
            if (changed.IsFailure && _failures.Count < MostListed)
            {
                _failures.Add(new Failure(changed, Array.Find(result.Uavs, uav => uav.Uav == changed.Uav).Position));
            }
        }
    }

    private void AddUnderNeed(TimeSpan time, UavResult uav, bool beginsSpell)
    {
        LinkLimit? cause = uav.Shortfall is LinkLimit limit ? limit with { Interferer = null } : null;
        if (cause is LinkLimit known)
        {
            Causes[known] = Causes.GetValueOrDefault(known) + 1;
        }

        Shortfall? ongoing = beginsSpell ? null : _spells.LatestOf(uav.Uav);
        Shortfall spell = ongoing ?? _spells.Begin(new Shortfall(time, uav));
        spell.Add(time + scenario.Tick, uav, cause);

        ShortfallMark mark =
            _marks.LatestOf(uav.Uav) is ShortfallMark latest && latest.Reaches(time)
                ? latest
                : _marks.Begin(new ShortfallMark(time, uav, spell));
        mark.Add(time + scenario.Tick, uav, cause);
        mark.Cover(spell);
    }
}
