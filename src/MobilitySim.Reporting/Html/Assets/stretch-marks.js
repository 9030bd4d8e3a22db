// The worst stretches on the timeline and on the map, with numbers that do not cover each other.
/* global data, alarm, ink, paperColour */
/* exported stretchMarks, stretchPins */

// The room that a number takes, as a share of the axis. It is enough on a phone, and so in every window and saved figure.
const timeRoomShare = 0.05;
const mapRoomShare = 0.11;
const numberRowPx = 14;

const numberedStretches = () => data.stretches.map((stretch, index) => ({ ...stretch, label: `<b>${index + 1}</b>` }));

// Spots are in units of a label's room.
const isClearOf = (others, spot) =>
  others.every(other => Math.max(Math.abs(spot.x - other.x), Math.abs(spot.y - other.y)) > 0.99);

// Gives each label the first of its spots that is clear of those before it.
function clearSpots(spotsOfLabels, obstacles = []) {
  const taken = [...obstacles];
  return spotsOfLabels.map(spots => {
    const spot = spots.find(each => isClearOf(taken, each)) ?? spots[0];
    taken.push(spot);
    return spot;
  });
}

// A number stays over its stretch, and steps down a row where another is in the way.
function stretchMarks([fromS, toS]) {
  const shown = numberedStretches().filter(stretch => stretch.toS > fromS && stretch.fromS < toS);
  const middleS = stretch => (Math.max(stretch.fromS, fromS) + Math.min(stretch.toS, toS)) / 2;
  const roomS = timeRoomShare * (toS - fromS);
  const spots = clearSpots(shown.map(stretch => shown.map((_, row) => ({ x: middleS(stretch) / roomS, y: row }))));
  const shade = { type: "rect", yref: "y domain", y0: 0, y1: 1, layer: "below", fillcolor: `${alarm}2b` };
  const edge = { width: 1, color: `${alarm}55` };
  const style = { yref: "y domain", y: 1, yanchor: "top", showarrow: false, borderpad: 0, font: { size: 11, color: alarm } };
  return {
    shapes: shown.map(stretch => ({ ...shade, line: edge, x0: stretch.fromS, x1: stretch.toS })),
    annotations: shown.map((stretch, index) => ({
      ...style,
      x: middleS(stretch),
      yshift: -numberRowPx * spots[index].y,
      text: stretch.label,
    })),
  };
}

// The nearest come first.
function spotsAround(place) {
  const steps = [0, 1, -1, 2, -2, 3, -3];
  const offsets = steps.flatMap(x => steps.map(y => ({ x, y })));
  offsets.sort((first, second) => Math.hypot(first.x, first.y) - Math.hypot(second.x, second.y));
  return offsets.map(offset => ({ x: place.x + offset.x, y: place.y + offset.y }));
}

// A number stands beside the place of its stretch's lowest tick, with a line to it.
// Where there is room, it keeps off the landmarks.
function stretchPins(uavs, [fromS, toS], box, landmarks) {
  const shown = numberedStretches()
    .filter(stretch => stretch.lowestAtS >= fromS && stretch.lowestAtS <= toS)
    .filter(stretch => uavs.some(uav => uav.index === stretch.uav));
  const roomM = mapRoomShare * box.sizeM;
  const fits = (rooms, [lowM, highM]) => (rooms - 0.5) * roomM > lowM && (rooms + 0.5) * roomM < highM;
  const isOnMap = spot => fits(spot.x, box.x) && fits(spot.y, box.y);
  const inRooms = ({ x, y }) => ({ x: x / roomM, y: y / roomM });
  const landmarkSpots = landmarks.map(inRooms);
  const bestFirst = place => {
    const around = spotsAround(place).filter(isOnMap);
    return [...around.filter(spot => isClearOf(landmarkSpots, spot)), ...around, place];
  };
  const places = shown.map(stretch => inRooms({ x: stretch.eastM, y: stretch.northM }));
  const spots = clearSpots(places.map(bestFirst), places);
  const line = { axref: "x", ayref: "y", arrowhead: 6, arrowwidth: 1, arrowcolor: ink };
  const frame = { bgcolor: paperColour, bordercolor: alarm, borderpad: 1, font: { size: 11, color: alarm } };
  return shown.map((stretch, index) => ({
    ...line,
    ...frame,
    x: stretch.eastM,
    y: stretch.northM,
    ax: spots[index].x * roomM,
    ay: spots[index].y * roomM,
    text: stretch.label,
  }));
}
