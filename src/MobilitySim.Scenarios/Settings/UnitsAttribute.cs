using System.Globalization;

namespace MobilitySim.Scenarios.Settings;

/// <summary>A number that may be written with its unit, such as <c>20MHz</c>.</summary>
/// <param name="own">The first unit, which is usually the setting's own.</param>
/// <param name="thousandfold">Units that are each a thousand times the one before, or an empty list.</param>
[AttributeUsage(AttributeTargets.Property, AllowMultiple = true)]
internal sealed class UnitsAttribute(string own, params string[] thousandfold) : Attribute
{
    public string Own => own;

    /// <summary>What one of the first unit is in the setting's own.</summary>
    public double InOwnUnits { get; set; } = 1;

    public IReadOnlyList<string> Thousandfold => thousandfold;

    /// <summary>The plain number in the setting's own unit; null unless the text ends in one of these units.</summary>
    public string? Plain(string text)
    {
        foreach ((int power, string unit) in thousandfold.Prepend(own).Index())
        {
            // A capital B would be bytes.
            bool hasUnit =
                text.EndsWith(unit, StringComparison.OrdinalIgnoreCase) && !text.Contains('B', StringComparison.Ordinal);
            if (
                hasUnit
                && decimal.TryParse(text[..^unit.Length], NumberStyles.Float, CultureInfo.InvariantCulture, out decimal number)
            )
            {
                return ((double)number * InOwnUnits * Math.Pow(1000, power)).ToString("G15", CultureInfo.InvariantCulture);
            }
        }

        return null;
    }
}
