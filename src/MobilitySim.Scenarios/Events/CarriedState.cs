using System.Text.Json;
using System.Text.Json.Serialization;

namespace MobilitySim.Scenarios.Events;

/// <summary>Something with a memory that must outlast the end of a log's part.</summary>
internal interface ICarried
{
    void HandOn(CarriedState state);

    /// <summary>Comes before the first tick. Whatever finds nothing under its key starts anew.</summary>
    void TakeOver(CarriedState state);
}

/// <summary>
/// Memories by key, as JSON. A live run and its replay both read them from here, so neither can know more than the other.
/// Journals store the keys and the names of the fields, which therefore never change.
/// </summary>
internal sealed class CarriedState : Dictionary<string, JsonElement>
{
    public static JsonSerializerOptions Json { get; } =
        new()
        {
            PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
            IgnoreReadOnlyProperties = true,
            NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
            Converters = { new JsonStringEnumConverter() },
        };

    public void Put<T>(string key, T value) => this[key] = JsonSerializer.SerializeToElement(value, Json);

    public T? Get<T>(string key) => TryGetValue(key, out JsonElement value) ? value.Deserialize<T>(Json) : default;

    /// <summary>Stores only the entries that are there, since a feed's fleet is mostly empty.</summary>
    public void PutByUav<T>(string key, T?[] byUav)
        where T : struct =>
        Put(key, byUav.Index().Where(entry => entry.Item is not null).ToDictionary(entry => entry.Index, entry => entry.Item));

    public void GetByUav<T>(string key, T?[] byUav)
        where T : struct
    {
        foreach ((int uav, T value) in Get<Dictionary<int, T>>(key) ?? [])
        {
            byUav[uav] = value;
        }
    }
}
