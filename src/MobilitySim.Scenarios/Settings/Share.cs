using System.ComponentModel;
using System.Globalization;

namespace MobilitySim.Scenarios.Settings;

/// <summary>A part of a whole, written <c>0.005</c> or <c>0.5%</c>.</summary>
[TypeConverter(typeof(ParsingConverter<Share>))]
internal readonly record struct Share(double Value) : ISettingValue<Share>
{
    public static string Expected => "a share from 0 to 100 %, such as 0.5% or 0.005";

    public static Share? Parse(string text)
    {
        bool isPercent = text.TrimEnd().EndsWith('%');
        string digits = isPercent ? text.TrimEnd()[..^1] : text;

        // In decimal, so that a share that is written out reads back as the same number.
        bool isNumber = decimal.TryParse(digits, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal number);
        decimal share = isPercent ? number / 100 : number;
        return isNumber && share is >= 0 and <= 1 ? new Share((double)Math.Round(share, 12)) : null;
    }

    public override string ToString() => (Value * 100).ToString("0.##########", CultureInfo.InvariantCulture) + "%";
}
