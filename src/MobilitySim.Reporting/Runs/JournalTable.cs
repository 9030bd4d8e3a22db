using MobilitySim.Input;
using MobilitySim.Reporting.Files;
using MobilitySim.Scenarios.Events;
using MobilitySim.Scenarios.Places;
using MobilitySim.Simulation.Scoring;

namespace MobilitySim.Reporting.Runs;

/// <summary>The rows of <c>journal.csv</c>: all that reached a live run from outside, tick by tick.</summary>
internal sealed class JournalTable
{
    public const string Name = "journal.csv";

    private readonly CsvBuffer _rows;
    private long? _unmarkedTick;

    public JournalTable(Flights flights, ResultFolder folder, TableSet tables)
    {
        _rows = tables.Add(folder.Open(Name), Journal.Headers);
        // A replay keeps its journal's version, since that says how the silences in it are read.
        AddRow(0, (Journal.VersionEvent, $"{flights.Journal?.FormatVersion ?? Journal.NewestFormat}", []));
        if (flights.StartUtc is DateTime start)
        {
            AddRow(0, (Journal.StartEvent, UtcStamp.Format(start), []));
        }

        if (flights.Carryover is Carryover carried)
        {
            AddRow(0, (Journal.CarriedEvent, carried.ToText(), []));
        }
    }

    public void Add(TickResult result)
    {
        Add(result.Tick.Index, result.Events);
        _unmarkedTick = result.Tick.Index;
    }

    public void Add(long tick, LiveEvent[] events) => Array.ForEach(events, happened => AddRow(tick, Journal.Describe(happened)));

    /// <summary>Notes how far the run has got, so that a replay of a killed run ends there.</summary>
    public void MarkReached()
    {
        if (_unmarkedTick is long tick)
        {
            AddRow(tick, (Journal.ReachedEvent, "", []));
            _unmarkedTick = null;
        }
    }

    private void AddRow(long tick, (string Name, string Value, double?[] Numbers) entry)
    {
        _rows.Integer(tick).Text(entry.Name).Text(entry.Value);
        for (int index = 0; index < Journal.Headers.Length - 3; index++)
        {
            _rows.Exact(index < entry.Numbers.Length ? entry.Numbers[index] : null);
        }

        _rows.EndRow();
    }
}
