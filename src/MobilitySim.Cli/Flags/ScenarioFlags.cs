using System.CommandLine;
using MobilitySim.Cli.Shell;
using MobilitySim.Scenarios.Settings;

namespace MobilitySim.Cli.Flags;

/// <summary>A flag that is short for a setting, and takes its help and its checks from there.</summary>
internal sealed record SettingFlag(string Name, string Key, string ValueName = "")
{
    /// <summary>For the help of a command that assumes something else than the setting's own default.</summary>
    public string? DefaultText { get; init; }

    /// <summary>For a setting whose own description leans on the keys around it.</summary>
    public string? Description { get; init; }

    /// <summary>For a flag that the command knows only to refuse it with a reason.</summary>
    public bool IsHidden { get; init; }
}

/// <summary>A command's scenario file and flags, and the order in which settings are layered.</summary>
internal sealed class ScenarioFlags
{
    private const string WorkingFolderSettings = "appsettings.json";

    public static readonly SettingFlag[] All =
    [
        new("--trajectory", "Flight:Files", "FILE"),
        new("--period", "Optimizer:Period", "TIME"),
        new("--phase", "Optimizer:Phase"),
        new("--solver", "Optimizer:Solver"),
        new("--latency", "Optimizer:Latency", "TIME"),
        new("--timing", "Simulation:Timing"),
        new("--beam-period", "Beams:Period", "TIME"),
        new("--csi", "Csi:Source"),
        new("--csi-period", "Csi:Period", "TIME"),
        new("--pilots", "Csi:Pilots", "N"),
        new("--csi-memory", "Csi:Memory", "N"),
        new("--tick", "Simulation:Tick", "TIME"),
        new("--duration", "Simulation:Duration", "TIME"),
        new("--fading", "Radio:Fading"),
        new("--seed", "Simulation:Seed", "N"),
        new("--beams", "Beams:Design"),
        new("--heights", "Heights:Control"),
        new("--height-period", "Heights:Period", "TIME"),
        new("--power", "Power:Control"),
        new("--ground-budget", "Power:GroundBudget", "SHARE"),
        new("--power-period", "Power:Period", "TIME"),
        new("--power-trim", "Power:Trim", "TIME"),
        new("--power-latency", "Power:Latency", "TIME"),
        new("--trigger", "Trigger:Kind"),
        new("--interruption", "Handover:Interruption", "TIME"),
        new("--least-gain", "Handover:LeastGain", "BIT/S/HZ"),
        new("--outage-kbps", "Simulation:OutageKbps", "KBIT/S"),
        new("--antennas", "Network:Antennas", "N"),
        new("--sites", "Network:Sites", "FILE") { Description = "A table or map of stations, or a register of cells." },
        new("--map", MapSettings.Key, "DIR")
        {
            Description = "A radio map, as map writes it. It replaces the stations, and implies --standard lte.",
        },
        new("--site-column", "Network:SiteColumns", "ROLE=HEADER")
        {
            Description = "A column of --sites, where the headers do not tell.",
        },
        new("--site-unit", "Network:SiteUnits", "ROLE=UNIT")
        {
            Description = "A unit of --sites, where the headers do not tell.",
        },
        new("--hex", "Network:HexSites", "1|7|19")
        {
            Description = "A hexagonal layout of this many masts, unless --sites is given.",
        },
        new("--sectors", "Network:Sectors", "1|3"),
        new("--propagation", "Radio:Propagation"),
        new("--standard", "Radio:Standard"),
        new("--bandwidth", "Carrier:BandwidthMHz", "20MHz"),
        new("--frequency", "Radio:CarrierGHz", "3.5GHz"),
        new("--load", "Carrier:Load", "SHARE"),
        new("--need", "Simulation:NeedKbps", "8Mbit/s"),
        new("--traffic", "Carrier:TrafficKbps", "5Mbit/s"),
        new("--own-load", "Carrier:OwnLoad", "SHARE"),
        new("--scheduler", "Carrier:Scheduler"),
        new("--raise", "Flight:RaiseM", "30m"),
        new("--from", "Flight:From", "TIME"),
        new("--to", "Flight:To", "TIME"),
        new("--speed-factor", "Flight:SpeedFactor", "FACTOR"),
        .. FlightFlags.Fleet,
        .. FlightFlags.Reading,
    ];

    private readonly Argument<string[]>? _files;
    private readonly Option<string[]> _set = new("--set")
    {
        Description = "Any setting; repeatable.",
        HelpName = "Section:Key=value",
    };
    private readonly (SettingNode Node, Option<string[]> Option)[] _flags;

    public ScenarioFlags(Command command, IEnumerable<SettingFlag> flags, bool takesScenario = true)
    {
        if (takesScenario)
        {
            command.Add(
                _files = new Argument<string[]>("FILE")
                {
                    Description = "Flight files of any kind, or scenario files such as init writes.",
                    Arity = ArgumentArity.ZeroOrMore,
                }
            );
        }

        _flags = [.. flags.Select(flag => Define(command, flag))];
        command.Add(_set);
    }

    /// <summary>Defaults, appsettings.json, scenario files, the environment, --set, flags: each overrides those before.</summary>
    public SettingLayers Layers(ParseResult parsed)
    {
        string[] paths = _files is null ? [] : parsed.GetValue(_files) ?? [];
        GivenFiles given = ProcessStop.Read(() => GivenFiles.Sort(paths));
        string[] scenarios = File.Exists(WorkingFolderSettings) ? [WorkingFolderSettings, .. given.Scenarios] : given.Scenarios;
        SettingLayers layers = ProcessStop.Read(() => scenarios.Aggregate(SettingLayers.Defaults, SettingsFile.Overlay));
        layers = layers.WithEnvironment(Environment.GetEnvironmentVariables());
        layers = (parsed.GetValue(_set) ?? []).Aggregate(layers, (below, assignment) =>
            below.WithAssignment(assignment, _set.Name)
        );
        foreach ((SettingNode node, Option<string[]> option) in _flags)
        {
            if (node.Type == typeof(bool))
            {
                layers = parsed.GetResult(option) is null ? layers : layers.With(node.Key, "true", option.Name);
            }
            else if (parsed.GetValue(option) is [.., string last] values)
            {
                layers = node.IsList ? layers.WithList(node.Key, values, option.Name) : layers.With(node.Key, last, option.Name);
            }
        }

        if (given.Flights.Length > 0)
        {
            layers = layers.WithList(
                "Flight:Files",
                [.. given.Flights, .. parsed.GetValue<string[]>("--trajectory") ?? []],
                "FILE"
            );
        }

        Array.ForEach([.. layers.Surprises()], Terminal.Warn);
        return layers;
    }

    private static string? DefaultOf(SettingNode setting)
    {
        (SettingNode node, object? value) = (SettingNode.Root, new ScenarioSettings());
        foreach (string name in setting.Key.Split(':'))
        {
            node = node.Children.Single(child => child.Name == name);
            value = value is null ? null : node.Property?.GetValue(value);
        }

        return value is null ? null : SettingNode.Spell(value);
    }

    private static (SettingNode, Option<string[]>) Define(Command command, SettingFlag flag)
    {
        SettingNode node = SettingNode.Find(flag.Key, flag.Name);
        var option = new SettingOption(flag.Name)
        {
            DefaultText = node.IsList || node.Type == typeof(bool) ? null : flag.DefaultText ?? DefaultOf(node),
            Hidden = flag.IsHidden,
            Description = (flag.Description ?? node.Description) + (node.IsList ? " Repeatable." : ""),
            HelpName =
                node.Type.IsEnum && flag.ValueName.Length == 0
                    ? string.Join('|', SettingNode.Choices(node.Type))
                    : flag.ValueName,
            Arity = node.Type == typeof(bool) ? ArgumentArity.Zero : ArgumentArity.OneOrMore,
        };
        command.Add(option);
        return (node, option);
    }
}
