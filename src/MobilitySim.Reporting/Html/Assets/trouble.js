// Where a run missed the need and where it lost a link: marks for the charts, and a table.
/* global data, byId, element, fixed, plain, fillTable, placeText, levelTrace, rateUnit, ink, alarm, paperColour */
/* exported troubleTraces, failureMarks, withQout, listTrouble */
const mostRowsOfKind = 100;
const isFailure = spot => spot.underS === null;
const uavOfSpot = spot => data.uavs.find(uav => uav.index === spot.uav);

const spotsOn = (uavs, [fromS, toS]) =>
  data.trouble.filter(spot => spot.toS >= fromS && spot.fromS <= toS && uavs.includes(uavOfSpot(spot)));

const ringLines = ring => [
  `${ring.kind} for ${ring.underS} s between ${ring.fromS} and ${ring.toS} s`,
  `Longest spell here: ${ring.spellS} s, from ${ring.spellFromS} s`,
];

function spotText(spot) {
  const when = isFailure(spot) ? [`${spot.kind} at ${spot.fromS} s`] : ringLines(spot);
  const lines = [...when, `UAV ${uavOfSpot(spot).name}, station ${spot.station}`, ...spot.cause.split("; ")];
  return lines.map(plain).join("<br>");
}

function spotTrace(name, spots, marker) {
  const places = { x: spots.map(spot => spot.place.x), y: spots.map(spot => spot.place.y) };
  return { name, mode: "markers", ...places, marker, text: spots.map(spotText), hoverinfo: "text" };
}

// A ring's area grows with the time under the need.
function troubleTraces(uavs, range) {
  const spots = spotsOn(uavs, range);
  const shortfalls = spots.filter(spot => !isFailure(spot));
  const size = shortfalls.map(spot => Math.min(22, 4 + 8 * Math.sqrt(spot.underS)));
  const cross = { symbol: "x", size: 11, color: ink, line: { color: paperColour, width: 1 } };
  return [
    spotTrace("Under the need", shortfalls, { symbol: "circle-open", size, color: alarm, line: { width: 1.5 } }),
    spotTrace("Link lost", spots.filter(isFailure), cross),
  ].filter(trace => trace.x.length);
}

// For the rate's panel, at zero.
function failureMarks(range) {
  const x = spotsOn(data.uavs, range).filter(isFailure).map(spot => spot.fromS);
  const marker = { symbol: "x", size: 9, color: ink };
  return x.length ? [{ name: "Link lost", mode: "markers", x, y: x.map(() => 0), marker, cliponaxis: false }] : [];
}

function withQout(panel, range) {
  const qout = levelTrace("Out of sync", data.qoutDb, range, { color: alarm, width: 1, dash: "dash" });
  return { ...panel, traces: [...panel.traces, qout] };
}

// Failures come first, and then the longest spells.
function listTrouble(zoomTo) {
  byId("troubled").hidden = !data.trouble.length;
  byId("troubleKey").hidden = !data.trouble.length;
  const failures = data.trouble.filter(isFailure);
  const spells = [...data.spells].sort((first, second) => second.underS - first.underS);
  const spots = [failures, spells].flatMap(kind => kind.slice(0, mostRowsOfKind));
  const headers = ["", "At (s)", "For (s)", "Lowest", "UAV", "Where", "Cause"];
  fillTable("trouble", headers, spots.map(spot => [
    element("button", spot.kind, "link"),
    spot.fromS,
    spot.underS ?? "–",
    isFailure(spot) ? "–" : `${fixed(spot.lowestRate, 2)} ${rateUnit}`,
    uavOfSpot(spot).name,
    `${placeText(spot.place.x, spot.place.y)}, ${fixed(spot.place.z, 0)} m high, station ${spot.station}`,
    spot.cause.replaceAll(" %", "\u00a0%"),
  ]));
  spots.forEach((spot, index) => {
    byId("trouble").rows[index + 1].addEventListener("click", () => zoomTo({ ...spot, lowestAtS: spot.fromS }));
  });
  const isCut = spots.length < failures.length + spells.length;
  const whereAllAre = `Up to ${mostRowsOfKind} of each are listed; events.csv and timeline.csv have all.`;
  byId("moreTrouble").textContent = isCut ? whereAllAre : "";
  const isMapFull = data.trouble.length - failures.length === data.mostTroubleKept;
  byId("moreRings").textContent = isMapFull ? `Only the ${data.mostTroubleKept} largest rings are kept.` : "";
}
