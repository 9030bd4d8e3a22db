using System.Text.Json;
using MobilitySim.Radio;

namespace MobilitySim.Cli.Protocol;

/// <summary>Writes the kinds of field that messages have.</summary>
internal static class JsonFields
{
    // JSON has no number for a gain or an SINR of zero.
    private const double LowestDb = -300;

    /// <summary>Null, or a value that is not finite, is written as null.</summary>
    public static void Number(this Utf8JsonWriter json, string name, double? value)
    {
        if (value is double number && double.IsFinite(number))
        {
            json.WriteNumber(name, number);
        }
        else
        {
            json.WriteNull(name);
        }
    }

    public static void Numbers(this Utf8JsonWriter json, string name, params double[] values) =>
        json.List(name, values, json.WriteNumberValue);

    public static void Triple(this Utf8JsonWriter json, string name, Position place) =>
        json.Numbers(name, place.X, place.Y, place.Z);

    public static void InDb(this Utf8JsonWriter json, string name, double? ratio) =>
        json.Number(name, ratio is double known ? ToDb(known) : null);

    public static void AllInDb(this Utf8JsonWriter json, string name, ReadOnlySpan<double> ratios) =>
        json.Numbers(name, Array.ConvertAll(ratios.ToArray(), ToDb));

    public static void List<T>(this Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> writeValue)
    {
        json.WriteStartArray(name);
        foreach (T item in items)
        {
            writeValue(item);
        }

        json.WriteEndArray();
    }

    public static void Objects<T>(this Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> writeFields) =>
        json.List(name, items, item =>
        {
            json.WriteStartObject();
            writeFields(item);
            json.WriteEndObject();
        });

    private static double ToDb(double ratio) => Math.Max(LowestDb, Decibels.FromLinear(ratio));
}
