using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Globalization;
using System.Reflection;
using MobilitySim.Input;

namespace MobilitySim.Scenarios.Settings;

/// <summary>A section, list or value in the tree of settings, as read off <see cref="ScenarioSettings"/>.</summary>
/// <param name="Key">Such as <c>Network:Stations:0:X</c>, in the declared letter case.</param>
/// <param name="Type">Without any nullable wrapper.</param>
/// <param name="Property">The property that holds it, or that holds its list.</param>
internal sealed record SettingNode(string Key, Type Type, PropertyInfo? Property)
{
    public static SettingNode Root { get; } = new("", typeof(ScenarioSettings), null);

    public string Name => Property?.Name ?? "";

    public string? Description => Property?.GetCustomAttribute<DescriptionAttribute>()?.Description;

    public bool IsList => Type.IsGenericType;

    public bool IsValue => Type.IsValueType || Type == typeof(string);

    public bool IsPath => Property?.IsDefined(typeof(FilePathAttribute)) == true;

    public RangeAttribute? Range => Property?.GetCustomAttribute<RangeAttribute>();

    public IEnumerable<UnitsAttribute> Units => Property?.GetCustomAttributes<UnitsAttribute>() ?? [];

    public IEnumerable<SettingNode> Children =>
        IsValue || IsList
            ? []
            : Type.GetProperties(BindingFlags.Public | BindingFlags.Instance)
                .OrderBy(property => property.DeclaringType == Type)
                .Select(property => new SettingNode(
                    Join(property.Name),
                    Nullable.GetUnderlyingType(property.PropertyType) ?? property.PropertyType,
                    property
                ));

    /// <summary>This node and all below it, with one item standing for each list's.</summary>
    public IEnumerable<SettingNode> Descendants =>
        (IsList ? [Item(0)] : Children).SelectMany(child => child.Descendants).Prepend(this);

    /// <summary>Finds a key, whatever its letter case, or refuses it and suggests the nearest.</summary>
    public static SettingNode Find(string key, string place)
    {
        SettingNode node = Root;
        foreach (string part in key.Split(':'))
        {
            node = (
                node.IsList && int.TryParse(part, NumberStyles.None, CultureInfo.InvariantCulture, out int index)
                    ? node.Item(index)
                    : null
            )
                ?? node.Children.FirstOrDefault(child => part.Equals(child.Name, StringComparison.OrdinalIgnoreCase))
                ?? throw new BadInputException(
                    place,
                    $"unknown key {Wording.Quote(key)}; did you mean '{Suggest(key, node, part)}'?"
                );
        }

        return node;
    }

    /// <summary>Whether a key is one of these, or lies under one.</summary>
    public static bool IsWithin(string key, params string[] sections) =>
        sections.Any(section => key == section || key.StartsWith(section + ':', StringComparison.Ordinal));

    public static string Spell(object value) =>
        value is Enum or bool ? $"{value}".ToLowerInvariant() : string.Create(CultureInfo.InvariantCulture, $"{value}");

    public static IEnumerable<string> Choices(Type enumeration) => Enum.GetValues(enumeration).Cast<object>().Select(Spell);

    public SettingNode Item(int index) => new(Join($"{index}"), Type.GetGenericArguments()[0], Property);

    /// <summary>The text without any unit that this setting takes.</summary>
    public string Plain(string text) =>
        Units.Select(units => units.Plain(text.Trim())).FirstOrDefault(plain => plain is not null) ?? text;

    /// <summary>Why the text is no value for this setting, or null if it is one.</summary>
    public string? Fault(string text)
    {
        if (!IsValue)
        {
            return IsList
                ? $"is a list; write it in [ ], or set one item as {Item(0).Key}"
                : $"is a section; set one of its keys, such as {Children.First().Key}";
        }

        if (Type.IsEnum)
        {
            return Choices(Type).Contains(text.Trim(), StringComparer.OrdinalIgnoreCase)
                ? null
                : $"{Wording.Quote(text)} is not one of {string.Join(", ", Choices(Type))}";
        }

        try
        {
            object? value = TypeDescriptor.GetConverter(Type).ConvertFromInvariantString(text);
            return value is double.NaN ? $"{Wording.Quote(text)} is not a number"
                : Range is { } range && !range.IsValid(value)
                    ? $"{text} is out of range ({range.Minimum:G10} to {range.Maximum:G10})"
                : null;
        }
        catch (Exception failure) when (failure is FormatException or ArgumentException)
        {
            string expected =
                Type == typeof(int) ? $"a whole number from {Range?.Minimum} to {Range?.Maximum}"
                : Type == typeof(double) ? $"a number{UnitsInWords()}"
                : Type == typeof(bool) ? "true or false"
                : failure.Message;
            return $"{Wording.Quote(text)} is not {expected}";
        }
    }

    /// <summary>A misspelt name beside its siblings, else the right name in the wrong section.</summary>
    private static string Suggest(string key, SettingNode parent, string part)
    {
        static int NameDistance(string name, SettingNode node) => Wording.Distance(name, node.Name);

        string last = key[(key.LastIndexOf(':') + 1)..];
        return parent.Children.Where(child => NameDistance(part, child) <= 2).MinBy(child => NameDistance(part, child))?.Key
            ?? Root.Descendants.Skip(1).MinBy(node => Wording.Distance(key, node.Key) + (2 * NameDistance(last, node)))?.Key
            ?? "";
    }

    private string UnitsInWords() =>
        Units.FirstOrDefault() is { } units ? $" in {string.Join(" or ", units.Thousandfold.Prepend(units.Own))}" : "";

    private string Join(string name) => Key.Length == 0 ? name : $"{Key}:{name}";
}
