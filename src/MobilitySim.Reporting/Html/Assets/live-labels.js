// Places the UAVs' labels on the map, each on the side of its marker where it covers least.
/* global data, byId */
/* exported labelSides */
const letterPx = 6.6;
const linePx = 14;
const clearancePx = 9;

// Best first: Plotly's name for each, and its direction on the screen.
const labelDirections = new Map([
  ["top center", [0, -1]], ["bottom center", [0, 1]], ["middle right", [1, 0]], ["middle left", [-1, 0]],
  ["top right", [1, -1]], ["top left", [-1, -1]], ["bottom right", [1, 1]], ["bottom left", [-1, 1]],
]);

// A label stays where it was unless that covers this much more, so that it does not flicker.
const worthMovingPx2 = 40;
let lastSides = new Map();

const boxAround = ({ x, y }, width, height) =>
  ({ left: x - width / 2, right: x + width / 2, top: y - height / 2, bottom: y + height / 2 });

function overlapPx2(first, second) {
  const width = Math.min(first.right, second.right) - Math.max(first.left, second.left);
  const height = Math.min(first.bottom, second.bottom) - Math.max(first.top, second.top);
  return Math.max(0, width) * Math.max(0, height);
}

function labelBox(marker, text, side) {
  const [across, down] = labelDirections.get(side);
  const width = letterPx * text.length;
  const middle = { x: marker.x + across * (clearancePx + width / 2), y: marker.y + down * (clearancePx + linePx / 2) };
  return boxAround(middle, width, linePx);
}

// What a label would cover of the boxes that are taken, or lose beyond the map's edge.
function coveredPx2(box, taken, map) {
  const outsidePx2 = overlapPx2(box, box) - overlapPx2(box, map);
  return taken.reduce((sum, other) => sum + overlapPx2(box, other), outsidePx2);
}

// A label is { uav, text, x, y }, in metres. Returns each UAV's side, by the scale at which the map was last drawn.
function labelSides(labels) {
  const { xaxis, yaxis, _size: size } = byId("map")._fullLayout ?? {};
  if (!size) return new Map(labels.map(({ uav }) => [uav, "top center"]));
  const onScreen = ({ x, y }) => ({ x: xaxis.l2p(x), y: yaxis.l2p(y) });
  const map = { left: 0, right: size.w, top: 0, bottom: size.h };

  // A station's number stands under its marker.
  const stationBox = ({ x, y }) => boxAround({ x, y: y + linePx / 2 }, 2 * clearancePx, 2 * clearancePx + linePx);
  const markerBox = marker => boxAround(marker, linePx, linePx);
  const taken = [...data.stations.map(onScreen).map(stationBox), ...labels.map(onScreen).map(markerBox)];
  const sides = new Map();
  for (const label of labels) {
    const choices = [...labelDirections.keys()].map(side => {
      const box = labelBox(onScreen(label), label.text, side);
      const bonusPx2 = side === lastSides.get(label.uav) ? worthMovingPx2 : 0;
      return { side, box, cost: Math.round(coveredPx2(box, taken, map)) - bonusPx2 };
    });
    const best = choices.reduce((least, choice) => choice.cost < least.cost ? choice : least);
    taken.push(best.box);
    sides.set(label.uav, best.side);
  }
  lastSides = sides;
  return sides;
}
