using MobilitySim.Input;

namespace MobilitySim.Trajectories.Readers.Missions;

/// <summary>QGroundControl's <c>.plan</c>. Surveys and corridor scans carry their own flattened items.</summary>
internal static class QgcPlan
{
    private const int Px4Firmware = 12;
    private const int SeaLevelFrame = 0;
    private const int HomeFrame = 3;

    /// <summary>Other programs' JSON has a "mission" too, but not these marks.</summary>
    public static bool IsRoot(JsonField root)
    {
        static bool IsCommand(JsonField item) => item.IsObject && !(item["command"].IsMissing && item["type"].IsMissing);

        JsonField plan = root["mission"];
        return plan.IsObject
            && (
                !root["fileType"].IsMissing
                || !plan["plannedHomePosition"].IsMissing
                || (plan["items"].IsArray && plan["items"].Items().Take(1).All(IsCommand))
            );
    }

    public static TrackFile Decode(InputFile file, JsonField root, ReadOptions options)
    {
        JsonField plan = root["mission"];
        double[] place = Numbers(plan["plannedHomePosition"].ItemsOrNone());
        Fix home = place.Length == 3 ? Fix.At(double.NaN, place[0], place[1], place[2]) : default;
        var mission = new Mission(file, home.HasPlace ? home : null, AircraftOf(plan, options), options);
        return mission.Fly("qgc-plan", [.. plan["items"].Items().SelectMany(item => Flatten(item, mission))]);
    }

    private static Aircraft AircraftOf(JsonField plan, ReadOptions options)
    {
        double? mavType = plan["vehicleType"].NumberOrNull();
        Airframe? stated = mavType switch
        {
            2 or 3 or 4 or 13 or 14 or 15 or 29 or 35 or 43 => Airframe.Rotorcraft,
            1 => Airframe.FixedWing,
            >= 19 and <= 25 => Airframe.Vtol,
            _ => null,
        };
        Airframe? airframe = options.Airframe ?? stated;
        bool hovers = airframe == Airframe.Rotorcraft || (airframe is null && mavType is null);
        double speedMps = plan[hovers ? "hoverSpeed" : "cruiseSpeed"].NumberOrNull(0, Speeds.FastestMps) ?? 0;
        return new Aircraft(airframe, plan["firmwareType"].NumberOrNull() == Px4Firmware, speedMps);
    }

    private static double[] Numbers(IEnumerable<JsonField> parts) => [.. parts.Select(part => part.NumberOrNull() ?? double.NaN)];

    private static IEnumerable<MissionItem> Flatten(JsonField item, Mission mission)
    {
        string? type = item["type"].TextOrNull();
        if (type == "SimpleItem")
        {
            return [Simple(item)];
        }

        if (type != "ComplexItem")
        {
            throw item["type"].Refuse("must be SimpleItem or ComplexItem");
        }

        if (!item["landCoordinate"].IsMissing)
        {
            return LandingPattern(item);
        }

        JsonField nested = item["TransectStyleComplexItem"]["Items"];
        if (nested.IsMissing)
        {
            string kind = Wording.Quote(item["complexItemType"].TextOrNull() ?? "complex item");
            mission.Warn($"{item.Path}, a {kind}, stores no waypoints and is not flown");
        }

        return nested.ItemsOrNone().SelectMany(inner => Flatten(inner, mission));
    }

    private static MissionItem Simple(JsonField item)
    {
        // Early files keep the last three parameters apart, as "coordinate".
        double[] parameters = Numbers(item["params"].Items().Concat(item["coordinate"].ItemsOrNone()));
        if (parameters.Length < 7)
        {
            throw item["params"].Refuse("needs 7 entries");
        }

        return new MissionItem(
            (int)(item["doJumpId"].NumberOrNull(0, 1e6) ?? 0),
            (MavCommand)item["command"].Integer(0, ushort.MaxValue),
            item["frame"].Integer(0, 255),
            parameters
        );
    }

    private static MissionItem[] LandingPattern(JsonField item)
    {
        bool IsOff(string key) => item[key].Value.ValueKind == System.Text.Json.JsonValueKind.False;
        int frame = IsOff("altitudesAreRelative") ? SeaLevelFrame : HomeFrame;
        MissionItem At(string key, MavCommand command) =>
            new(0, command, frame, [0, 0, 0, 0, .. Numbers(item[key].Items(3, "latitude, longitude and altitude"))]);

        // Early files always loiter down, and name the approach after that.
        string approach = item["loiterCoordinate"].IsMissing ? "landingApproachCoordinate" : "loiterCoordinate";
        bool isVtol = item["complexItemType"].TextOrNull() == "vtolLandingPattern";
        return
        [
            At(approach, IsOff("useLoiterToAlt") ? MavCommand.Waypoint : MavCommand.LoiterToAltitude),
            At("landCoordinate", isVtol ? MavCommand.VtolLand : MavCommand.Land),
        ];
    }
}
