using System.Text.Json;
using MobilitySim.Reporting.Files;
using MobilitySim.Scenarios;
using MobilitySim.Scenarios.Events;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Scoring;

namespace MobilitySim.Reporting.Runs;

/// <summary>The rows of <c>events.csv</c>, in the order of their times.</summary>
internal sealed class EventTable(Scenario scenario, RowStamps stamps, ResultFolder folder, TableSet tables)
{
    public const string Name = "events.csv";

    private readonly CsvBuffer _rows = tables.Add(folder.Open(Name), "time_s", "utc", "uav", "event", "station", "detail");

    private readonly bool _hasNames = Enumerable
        .Range(0, scenario.Network.Stations.Length)
        .Any(station => scenario.Network.NameOf(station) != $"{station}");

    public static string NameOf(LinkChange change) => JsonNamingPolicy.SnakeCaseLower.ConvertName($"{change}");

    public void Add(TickResult result)
    {
        TimeSpan time = result.Tick.Time;
        Add(time, result.Events);
        foreach (FleetChange change in result.Changes)
        {
            string name = SettingNode.Spell(change.Kind == FleetChangeKind.Gone ? FleetChangeKind.Left : change.Kind);
            AddRow(time, change.Uav, name, change.Station, Detail(change, time, result.Events));
        }

        foreach (SimulationEvent happened in result.ControlEvents)
        {
            if (happened is Handover handover)
            {
                string detail = $"from {Station(handover.FromStation)}{(handover.IsPingPong ? " (ping-pong)" : "")}";
                AddRow(handover.Time, handover.Uav, "handover", handover.ToStation, detail);
            }
            else if (happened is LinkChanged changed)
            {
                AddRow(changed.Time, changed.Uav, NameOf(changed.Change), changed.Station, changed.Cause);
            }
        }
    }

    public void Add(TimeSpan time, LiveEvent[] events)
    {
        foreach (LiveEvent happened in events)
        {
            if (Describe(happened) is (string name, string detail))
            {
                AddRow(time, uav: null, name, station: null, detail);
            }
        }
    }

    private static (string Name, string Detail)? Describe(LiveEvent happened) =>
        happened switch
        {
            ClockStepped step => ("clock_step", step.Describe()),
            ClockParted parted => ("clock_step", parted.Describe()),
            StallBegan stall => ("stall", stall.Describe()),
            StallEnded => ("stall_end", ""),
            _ when Journal.IsControl(happened) => ("setting", Journal.InWords(happened)),
            _ => null,
        };

    private string Detail(FleetChange change, TimeSpan time, LiveEvent[] events) =>
        change.Kind switch
        {
            FleetChangeKind.Gone when scenario.Roster.IsReplacedAt(change.Uav, scenario.Start + time) =>
                "given up for a new name",
            FleetChangeKind.Gone when events.Contains(new HeardInStall(change.Uav, HasLanded: true)) => "landed in a stall",
            FleetChangeKind.Gone when change.IsFromStall => "no position since a stall",
            _ when change.IsFromStall => "in a stall",
            FleetChangeKind.Lost => $"no position for over {scenario.Settings.Telemetry.Silence}",
            FleetChangeKind.Gone => $"no position for over {scenario.Settings.Telemetry.GoneAfter}",
            FleetChangeKind.Outage => $"under {scenario.Settings.Simulation.OutageKbps} kbit/s",
            _ => "",
        };

    private void AddRow(TimeSpan time, int? uav, string name, int? station, string detail) =>
        _rows
            .Seconds(time)
            .Utc(stamps.Utc(time, uav))
            .Text(uav is int index ? scenario.Roster.NameAt(index, scenario.Start + time) : "")
            .Text(name)
            .Number(station, 0)
            .Text(WithName(station, detail))
            .EndRow();

    /// <summary>The column has the index, so a name stands in the detail.</summary>
    private string WithName(int? station, string detail) =>
        station is int index && _hasNames ? $"{Station(index)}{(detail.Length > 0 ? ": " : "")}{detail}" : detail;

    private string Station(int index) => _hasNames ? $"station '{scenario.Network.NameOf(index)}'" : $"station {index}";
}
