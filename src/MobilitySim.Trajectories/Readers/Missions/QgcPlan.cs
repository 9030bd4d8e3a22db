using MobilitySim.Input;

namespace MobilitySim.Trajectories.Readers.Missions;

/// <summary>QGroundControl's <c>.plan</c>. Surveys and corridor scans carry their own flattened items.</summary>
internal static class QgcPlan
{
    public static TrackFile Decode(InputFile file, JsonField root, ReadOptions options)
    {
        JsonField plan = root["mission"];
        double[] place = [.. plan["plannedHomePosition"].ItemsOrNone().Select(part => part.NumberOrNull() ?? 0)];
        Fix home = place.Length == 3 ? Fix.At(double.NaN, place[0], place[1], place[2]) : default;

        // MAV_TYPE: rotorcraft fly at the hover speed, and fixed wings and VTOLs at the cruise speed.
        bool isRotorcraft = plan["vehicleType"].NumberOrNull() is null or 2 or 3 or 4 or 13 or 14 or 15 or 29 or 35;
        var mission = new Mission(
            file,
            home.HasPlace ? home : null,
            plan[isRotorcraft ? "hoverSpeed" : "cruiseSpeed"].NumberOrNull(0, 1000) ?? 0,
            options
        );
        return mission.Fly("qgc-plan", [.. plan["items"].Items().SelectMany(item => Flatten(item, mission))]);
    }

    private static IEnumerable<MissionItem> Flatten(JsonField item, Mission mission)
    {
        if (item["type"].TextOrNull() == "SimpleItem")
        {
            // Early files keep the last three parameters apart, as "coordinate".
            double[] parameters =
            [
                .. item["params"]
                    .Items()
                    .Concat(item["coordinate"].ItemsOrNone())
                    .Select(part => part.NumberOrNull() ?? double.NaN),
            ];
            return parameters.Length >= 7
                ?
                [
                    new MissionItem(
                        (int)(item["doJumpId"].NumberOrNull(0, 1e6) ?? 0),
                        item["command"].Integer(0, ushort.MaxValue),
                        item["frame"].Integer(0, 255),
                        parameters
                    ),
                ]
                : throw item["params"].Refuse("needs 7 entries");
        }

        if (item["type"].TextOrNull() != "ComplexItem")
        {
            throw item["type"].Refuse("must be SimpleItem or ComplexItem");
        }

        JsonField nested = item["TransectStyleComplexItem"]["Items"];
        if (nested.IsMissing)
        {
            mission.Warn(
                $"{item.Path}, a {Wording.Quote(item["complexItemType"].TextOrNull() ?? "complex item")}, stores no waypoints and is not flown"
            );
        }

        return nested.ItemsOrNone().SelectMany(inner => Flatten(inner, mission));
    }
}
