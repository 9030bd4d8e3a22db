using System.Collections;
using System.Collections.Immutable;
using System.Globalization;
using Microsoft.Extensions.Configuration;
using MobilitySim.Input;

namespace MobilitySim.Scenarios.Settings;

/// <summary>
/// Settings laid over the defaults, each remembering where it came from. Unlike plain .NET configuration, a list
/// replaces the list below it whole: a scenario with two stations must not inherit a third.
/// </summary>
internal sealed class SettingLayers
{
    public const string EnvironmentPrefix = "MOBILITYSIM_";

    private readonly ImmutableDictionary<string, (string Text, string Place)> _entries;

    private SettingLayers(ImmutableDictionary<string, (string Text, string Place)> entries) => _entries = entries;

    public static SettingLayers Defaults { get; } = new(ImmutableDictionary<string, (string, string)>.Empty);

    /// <summary>How many values are set.</summary>
    public int Count => _entries.Count;

    private bool IsTypical =>
        string.Equals(TextOf(TypicalTiming.Key)?.Trim(), $"{TimingKind.Typical}", StringComparison.OrdinalIgnoreCase);

    private Standard? StandardInForce =>
        Enum.TryParse(TextOf(Standards.Key), ignoreCase: true, out Standard given) ? given
        : TextOf(MapSettings.Key) is null ? null
        : Standard.Lte;

    private double? WidthMHz =>
        double.TryParse(TextOf(Standards.WidthKey), CultureInfo.InvariantCulture, out double widthMHz) ? widthMHz : null;

    private bool HasPowerLoop =>
        (TextOf("Power:Period") ?? TextOf("Power:Trim")) is not null
        || (
            Enum.TryParse(TextOf("Power:Control"), ignoreCase: true, out PowerMode mode)
            && mode is PowerMode.Balance or PowerMode.Guard
        );

    /// <summary>Null for a value that is left at its default.</summary>
    public string? TextOf(string key) => _entries.GetValueOrDefault(key).Text;

    /// <summary>
    /// A stored scenario spells out every key, so its zeros would otherwise undo <c>--timing typical</c> unseen.
    /// </summary>
    public IEnumerable<string> Surprises() =>
        from key in IsTypical ? TypicalTiming.Values.Keys : []
        let entry = _entries.GetValueOrDefault(key)
        where key != "Power:Latency" || HasPowerLoop
        where entry.Text is not null && Duration.Parse(entry.Text) == default(Duration) && IsFromOtherFile(entry.Place)
        select $"{entry.Place} sets {key} to 0, which wins over typical timing; remove it, or add --set {key}=null.";

    /// <summary>Sets one value. Null puts a value, list or section back to its default.</summary>
    public SettingLayers With(string key, string? text, string place)
    {
        SettingNode node = SettingNode.Find(key, place);
        if (text is null)
        {
            return new SettingLayers(
                _entries.RemoveRange(
                    node.IsValue ? [node.Key] : _entries.Keys.Where(other => SettingNode.IsWithin(other, node.Key))
                )
            );
        }

        text = node.Plain(text);

        // Scripts often write a whole number as 8.0.
        text =
            node.Type == typeof(int) && text.Contains('.', StringComparison.Ordinal) && text.TrimEnd('0') is [.. var whole, '.']
                ? whole
                : text;
        return node.Fault(text) is string fault
            ? throw new BadInputException($"{place}: {node.Key}", fault)
            : new SettingLayers(_entries.SetItem(node.Key, (text, place)));
    }

    /// <summary>Sets a value only if it is unset.</summary>
    public SettingLayers Assuming(string key, string text, string place) => TextOf(key) is null ? With(key, text, place) : this;

    public SettingLayers WithList(string key, IEnumerable<string> items, string place) =>
        items.Index().Aggregate(With(key, null, place), (layers, item) => layers.With($"{key}:{item.Index}", item.Item, place));

    /// <summary>Takes <c>Section:Key=value</c>. An empty value, or <c>null</c>, is the default.</summary>
    public SettingLayers WithAssignment(string assignment, string place) =>
        assignment.Split('=', 2) is [string key, string text]
            ? With(key.Trim(), text is "" or "null" ? null : text, place)
            : throw new BadInputException(place, $"{Wording.Quote(assignment)} is not of the form Section:Key=value");

    /// <summary>Takes variables such as <c>MOBILITYSIM_Optimizer__Period</c>.</summary>
    public SettingLayers WithEnvironment(IDictionary variables) =>
        variables
            .Keys.Cast<string>()
            .Where(name => name.StartsWith(EnvironmentPrefix, StringComparison.OrdinalIgnoreCase))
            .Order(StringComparer.Ordinal)
            .Aggregate(this, (layers, name) =>
                layers.WithAssignment(
                    $"{name[EnvironmentPrefix.Length..].Replace("__", ":", StringComparison.Ordinal)}={variables[name]}",
                    $"environment variable {name}"
                )
            );

    public IConfiguration ToConfiguration()
    {
        // The binder would close a gap in a list without a word, and so renumber the stations.
        ILookup<(string List, int Index), string> items = _entries.Keys.ToLookup(ListItem);
        foreach (var item in items.Where(item => item.Key.Index > 0 && !items.Contains((item.Key.List, item.Key.Index - 1))))
        {
            throw new BadInputException(
                $"{_entries[item.First()].Place}: {item.First()}",
                $"the list has no item {item.Key.Index - 1}; items count from 0"
            );
        }

        return new ConfigurationBuilder()
            .AddInMemoryCollection(Presets().Select(entry => KeyValuePair.Create(entry.Key, (string?)entry.Value)))
            .AddInMemoryCollection(_entries.Select(entry => KeyValuePair.Create(entry.Key, (string?)entry.Value.Text)))
            .Build();
    }

    /// <summary>The validated settings.</summary>
    public ScenarioSettings Bind()
    {
        var settings = new ScenarioSettings();
        ToConfiguration().Bind(settings);
        Complete(settings);
        return Locating(() => SettingRules.Check(settings));
    }

    /// <summary>Completes the settings that were bound from these layers.</summary>
    public void Complete(ScenarioSettings settings)
    {
        PilotSettings.FillInPeriod(settings);
        MapSettings.ChoosePropagation(settings);
        settings.KeptNote = Standards.KeptNote(settings, key =>
            _entries.TryGetValue(key, out var entry) && SettingsFile.FileOf(entry.Place) is not null
        );
    }

    /// <summary>Runs work that may refuse a setting, and adds to its message where that setting was given.</summary>
    public T Locating<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (SettingException refusal)
        {
            string? place = refusal
                .Keys.SelectMany(key =>
                    _entries
                        .Where(entry => SettingNode.IsWithin(entry.Key, key))
                        .OrderBy(entry => entry.Key, StringComparer.Ordinal)
                )
                .Select(entry => entry.Value.Place)
                .FirstOrDefault();
            throw new BadInputException(place is null ? refusal.Keys[0] : $"{place}: {refusal.Keys[0]}", refusal.Cause);
        }
    }

    private static (string List, int Index) ListItem(string key)
    {
        string[] parts = key.Split(':');
        int at = Array.FindIndex(parts, part => char.IsAsciiDigit(part[0]));
        return at < 0 ? ("", 0) : (string.Join(':', parts[..at]), int.Parse(parts[at], CultureInfo.InvariantCulture));
    }

    /// <summary>The defaults that other settings change.</summary>
    private IEnumerable<KeyValuePair<string, string>> Presets() =>
        [
            .. IsTypical ? TypicalTiming.Values : Enumerable.Empty<KeyValuePair<string, string>>(),
            .. StandardInForce is Standard standard ? Standards.Defaults(standard, WidthMHz) : [],
        ];

    private bool IsFromOtherFile(string place) =>
        SettingsFile.FileOf(place) is string file && file != SettingsFile.FileOf(_entries[TypicalTiming.Key].Place);
}
