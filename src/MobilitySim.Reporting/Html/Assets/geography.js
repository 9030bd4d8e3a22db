// Latitude and longitude of a place in the local frame, by the same steps as LocalFrame.ToGeographic.
const semiMajorAxisM = 6378137;
const eccentricitySquared = 0.00669437999014;

function toGeographic(origin, eastM, northM) {
  const sinCos = degrees => [Math.sin(degrees * Math.PI / 180), Math.cos(degrees * Math.PI / 180)];
  const [sinLat, cosLat] = sinCos(origin.latitude);
  const [sinLon, cosLon] = sinCos(origin.longitude);
  const squash = 1 / (1 - eccentricitySquared);
  const dot = (first, second) => first[0] * second[0] + first[1] * second[1] + squash * first[2] * second[2];
  const radiusM = semiMajorAxisM / Math.sqrt(1 - eccentricitySquared * sinLat ** 2);
  const outwardM = radiusM * cosLat - sinLat * northM;
  const onPlane = [
    outwardM * cosLon - sinLon * eastM,
    outwardM * sinLon + cosLon * eastM,
    radiusM * sinLat / squash + cosLat * northM,
  ];
  const up = [cosLat * cosLon, cosLat * sinLon, sinLat];
  const linear = dot(onPlane, up);
  const constant = dot(onPlane, onPlane) - semiMajorAxisM ** 2;
  const upM = -constant / (linear + Math.sqrt(Math.max(0, linear ** 2 - dot(up, up) * constant)));
  const [x, y, z] = onPlane.map((coordinate, index) => coordinate + upM * up[index]);
  return [Math.atan2(squash * z, Math.hypot(x, y)), Math.atan2(y, x)].map(radians => radians * 180 / Math.PI);
}

function placeText(eastM, northM) {
  const along = (metres, ahead, behind) => `${Math.abs(metres).toFixed(0)} m ${metres < 0 ? behind : ahead}`;
  if (!data.origin) return `${along(eastM, "east", "west")}, ${along(northM, "north", "south")}`;
  return toGeographic(data.origin, eastM, northM).map(degrees => degrees.toFixed(5)).join(", ");
}
