using System.ComponentModel;
using System.Globalization;

namespace MobilitySim.Scenarios.Settings;

/// <summary>A setting with a text form of its own, which <see cref="object.ToString"/> gives back.</summary>
internal interface ISettingValue<TSelf>
    where TSelf : struct, ISettingValue<TSelf>
{
    /// <summary>What a message says was expected.</summary>
    static abstract string Expected { get; }

    static abstract TSelf? Parse(string text);
}

/// <summary>Lets the configuration binder read such a setting.</summary>
internal sealed class ParsingConverter<T> : TypeConverter
    where T : struct, ISettingValue<T>
{
    public override bool CanConvertFrom(ITypeDescriptorContext? context, Type sourceType) => sourceType == typeof(string);

    public override object ConvertFrom(ITypeDescriptorContext? context, CultureInfo? culture, object value) =>
        T.Parse((string)value) ?? throw new FormatException(T.Expected);
}
