using MobilitySim.Simulation.Scoring;

namespace MobilitySim.Reporting.Runs;

/// <summary>Some ticks on which one UAV was under the need.</summary>
internal class Shortfall(TimeSpan from, UavResult first)
{
    public TimeSpan From => from;

    /// <summary>The end of the last of them.</summary>
    public TimeSpan To { get; private set; }

    public long Ticks { get; private set; }

    /// <summary>The UAV as it was on the worst of them.</summary>
    public UavResult Lowest { get; private set; } = first;

    /// <summary>On how many of them each cause held. None is recorded while another UAV's telemetry is lost.</summary>
    public Dictionary<LinkLimit, long> Causes { get; } = [];

    public void Add(TimeSpan until, UavResult uav, LinkLimit? cause)
    {
        (To, Ticks) = (until, Ticks + 1);
        Lowest = uav.RateKbps < Lowest.RateKbps ? uav : Lowest;
        if (cause is LinkLimit known)
        {
            Causes[known] = Causes.GetValueOrDefault(known) + 1;
        }
    }
}

/// <summary>The ticks under the need on a short piece of path, for which a map has one mark.</summary>
internal sealed class ShortfallMark(TimeSpan from, UavResult first, Shortfall firstSpell) : Shortfall(from, first)
{
    // Fading lifts a weak link over the need for a tick or two. A long spell gets many marks, so that all of its path has some.
    private static readonly TimeSpan LongestRecovery = TimeSpan.FromSeconds(0.5);
    private static readonly TimeSpan LongestPiece = TimeSpan.FromSeconds(5);

    private Shortfall _longestEnded = firstSpell;
    private Shortfall _latest = firstSpell;

    /// <summary>Of the spells that its ticks belong to. The last of them may go on after it.</summary>
    public Shortfall LongestSpell => _latest.Ticks > _longestEnded.Ticks ? _latest : _longestEnded;

    public bool Reaches(TimeSpan time) => time - To <= LongestRecovery && time - From < LongestPiece;

    public void Cover(Shortfall spell)
    {
        _longestEnded = LongestSpell;
        _latest = spell;
    }
}
