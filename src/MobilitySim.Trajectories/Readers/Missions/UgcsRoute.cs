using MobilitySim.Input;

namespace MobilitySim.Trajectories.Readers.Missions;

/// <summary>A route that UgCS exports as JSON. Its angles are radians.</summary>
internal static class UgcsRoute
{
    private const double LargestAltitudeM = 1e5;
    private const double LongestWaitS = 1e5;

    public static bool IsRoot(JsonField root) =>
        root["route"].IsObject
        && root["route"]["segments"].IsArray
        && !(root["vehicleProfiles"].IsMissing && root["route"]["initialSpeed"].IsMissing);

    public static TrackFile Decode(InputFile file, JsonField route, ReadOptions options)
    {
        JsonField[] segments = route["segments"].Items();
        var track = new Track(route["name"].TextOrNull(), IsGeographic: true, ReferenceOf(route, segments, options));
        double speedMps = route["initialSpeed"].NumberOrNull(0, Speeds.FastestMps) ?? 0;
        foreach (JsonField segment in segments)
        {
            double? ownMps = segment["parameters"]["speed"].NumberOrNull(0, Speeds.FastestMps);
            speedMps = ownMps > 0 ? ownMps.Value : speedMps;
            track.Add(WaypointOf(segment) with { SpeedMps = (float)speedMps });
        }

        Speeds.MoveToLegEnds(track.Fixes);
        bool hasCurves = Array.Exists(segments, segment =>
            segment["parameters"]["wpTurnType"].TextOrNull() is not (null or "STOP_AND_TURN" or "STRAIGHT")
        );
        string[] warnings =
        [
            .. options.HomeLegs ? ["--home-legs has no effect on a UgCS route"] : Array.Empty<string>(),
            .. hasCurves ? ["curved turns are not flown; the path goes straight through the waypoints"] : Array.Empty<string>(),
        ];
        return new TrackFile(file.Name, "ugcs", Wording.Count(segments.Length, "segment"), [track], warnings);
    }

    private static Fix WaypointOf(JsonField segment)
    {
        JsonField point = segment["point"];
        double waitS = segment["actions"]
            .ItemsOrNone()
            .Where(action => action["type"].TextOrNull() == "Wait")
            .Sum(action => action["interval"].NumberOrNull(0, LongestWaitS) ?? 0);
        Fix place = Fix.At(
            double.NaN,
            double.RadiansToDegrees(point["latitude"].Number(-Math.PI / 2, Math.PI / 2)),
            double.RadiansToDegrees(point["longitude"].Number(-Math.PI, Math.PI)),
            point["altitude"].NumberOrNull(-LargestAltitudeM, LargestAltitudeM) ?? double.NaN
        );
        return place with { HoldS = (float)waitS };
    }

    /// <summary>Refuses a route that cannot be flown from its stored points alone.</summary>
    private static AltitudeReference ReferenceOf(JsonField route, JsonField[] segments, ReadOptions options)
    {
        foreach (JsonField segment in segments)
        {
            if (segment["type"].TextOrNull() is var type and not ("Waypoint" or "Takeoff" or "Landing"))
            {
                throw segment.Refuse(
                    $"this UgCS route has a segment of the type {Wording.Quote(type ?? "")}, whose path UgCS works out and does "
                        + "not store; convert the route to waypoints in UgCS, and export that"
                );
            }
        }

        bool[] areAboveGround =
        [
            .. segments.Select(segment => segment["point"]["altitudeType"].TextOrNull() is null or "AGL").Distinct(),
        ];
        if (areAboveGround.Length > 1)
        {
            throw route.Refuse(
                "some waypoints of this UgCS route are above the ground and some are not; export them in one mode"
            );
        }

        // The first waypoint is in the air, so it cannot stand for the ground.
        bool isAboveSea = areAboveGround is [false];
        if (isAboveSea && options.LeavesGroundOpen)
        {
            throw route.Refuse("this UgCS route's altitudes are not above the ground; give the ground's with --ground-elevation");
        }

        return isAboveSea ? AltitudeReference.SeaLevel : AltitudeReference.Ground;
    }
}
