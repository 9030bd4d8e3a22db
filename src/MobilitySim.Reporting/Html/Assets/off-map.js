// The parts of a flight that lie outside its radio map's measurements.
/* global byId, data, faintInk */
/* exported offMapTraces */

const isOffMap = point => point.uav.offMap?.value[point.index] === 1;

// A broad grey band, to be drawn under the paths.
function offMapTraces(paths) {
  const outside = paths.flatMap(path => [...path.map(point => isOffMap(point) ? point : null), null]);
  const points = outside.filter((point, index) => point !== null || outside[index - 1]);
  byId("offMapKey").hidden = points.length === 0;
  byId("stationKey").textContent = data.hasRadioMap
    ? "▲ where a cell is heard most strongly, which is no mast"
    : "▲ station, × ground user";
  const band = {
    name: "Outside the measurements", mode: "lines+markers", hoverinfo: "skip", opacity: 0.6,
    x: points.map(point => point?.x ?? null), y: points.map(point => point?.y ?? null),
    line: { color: faintInk, width: 16 }, marker: { color: faintInk, size: 16, maxdisplayed: 50 },
  };
  return points.length ? [band] : [];
}
