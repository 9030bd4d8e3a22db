using MobilitySim.Input;

namespace MobilitySim.Reporting.Maps;

/// <summary>What each feature of a map carries, under the same names in every format. Null stands for no value.</summary>
internal static class MapProperties
{
    public static OrderedDictionary<string, object?> Of(MapStation station) =>
        new()
        {
            ["station"] = station.Index,
            ["stationName"] = station.Name,
            ["bearingDeg"] = station.BearingDeg,
            ["note"] = station.Caveat,
        };

    public static OrderedDictionary<string, object?> Of(RateMap map, Stretch stretch) =>
        new()
        {
            ["uav"] = stretch.Uav,
            ["station"] = stretch.Station,
            ["stationName"] = map.StationName(stretch.Station),
            ["fromS"] = stretch.FromS,
            ["toS"] = stretch.ToS,
            ["meanRateBpsHz"] = stretch.RateBpsHz.Mean,
            ["lowestRateBpsHz"] = stretch.RateBpsHz.Lowest,
            ["meanRateKbps"] = stretch.RateKbps.Mean,
            ["lowestRateKbps"] = stretch.RateKbps.Lowest,
            ["stroke"] = "#" + RateMap.Colours[map.BandOf(stretch)],
            ["meanSinrDb"] = stretch.SinrDb?.Mean,
            ["lowestSinrDb"] = stretch.SinrDb?.Lowest,
            ["meanRsrpDbm"] = stretch.RsrpDbm?.Mean,
            ["lowestRsrpDbm"] = stretch.RsrpDbm?.Lowest,
            ["meanDownlinkSinrDb"] = stretch.DownlinkSinrDb?.Mean,
            ["lowestDownlinkSinrDb"] = stretch.DownlinkSinrDb?.Lowest,
            ["fromUtc"] = Stamp(stretch.Utc.From),
            ["toUtc"] = Stamp(stretch.Utc.To),
        };

    public static OrderedDictionary<string, object?> Of(MapSpot pin) =>
        new()
        {
            ["kind"] = pin.Spot.Kind,
            ["uav"] = pin.Uav,
            ["fromS"] = pin.Spot.FromS,
            ["toS"] = pin.Spot.ToS,
            ["stationName"] = pin.Spot.Station,
            ["cause"] = pin.Spot.Cause,
            ["spellFromS"] = pin.Spot.SpellFromS,
            ["spellS"] = pin.Spot.SpellS,
            ["fromUtc"] = Stamp(pin.Utc.From),
            ["toUtc"] = Stamp(pin.Utc.To),
        };

    private static string? Stamp(DateTime? utc) => utc is DateTime known ? UtcStamp.Format(known) : null;
}
