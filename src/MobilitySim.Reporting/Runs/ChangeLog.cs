using MobilitySim.Scenarios.Events;

namespace MobilitySim.Reporting.Runs;

/// <summary>A setting that was changed during a live run.</summary>
internal sealed record SettingChange(double TimeS, string Text);

/// <summary>The first thousand changes of settings in a live run.</summary>
internal sealed class ChangeLog
{
    private const int MostChanges = 1000;

    private readonly List<SettingChange> _listed = [];

    public IReadOnlyList<SettingChange> Listed => _listed;

    /// <summary>Lists those of the events that change a setting.</summary>
    public void Add(TimeSpan time, LiveEvent[] events)
    {
        foreach (LiveEvent happened in events)
        {
            if (happened is SettingChanged && _listed.Count < MostChanges)
            {
                _listed.Add(new SettingChange(time.TotalSeconds, Journal.InWords(happened)));
            }
        }
    }
}
