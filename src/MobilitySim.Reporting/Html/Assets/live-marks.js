// Where a live run has missed the need, lost a link or lost a UAV's telemetry, in the report's symbols.
/* global data, fixed, plain, uavTitle, label, shortLabel, muted, ink, alarm, paperColour */
/* exported placeMarkTraces, lostLabel, lostUavTrace, recentFailureTraces */
const failureMarker = { symbol: "x", size: 11, color: ink, line: { color: paperColour, width: 1 } };
const lostSymbol = "diamond";

// Rings are sized against the largest, but a few short dips must not look grave.
const leastFullRingS = 5;

const timesText = mark => mark.count === 1 ? "once" : `${mark.count} times`;
const underNeedS = mark => Number((mark.count * data.tickS).toFixed(3));

function markText(name, amount, { z, last }) {
  const when = last.utc ?? `${fixed(last.timeS, 1)} s`;
  const lines = [`${name} ${amount} here, ${fixed(z, 0)} m high`, `Last at ${when}`, uavTitle(last.name), last.cause];
  return lines.filter(Boolean).map(plain).join("<br>");
}

const markTrace = (name, marks, amountOf, marker) => ({
  name,
  mode: "markers",
  x: marks.map(mark => mark.x),
  y: marks.map(mark => mark.y),
  text: marks.map(mark => markText(name, amountOf(mark), mark)),
  hoverinfo: "text",
  marker,
});

// A ring's area grows with the time under the need.
function placeMarkTraces(marks) {
  const ofKind = kind => marks.filter(mark => mark.kind === kind);
  const rings = ofKind("underNeed");
  const fullRingS = Math.max(leastFullRingS, ...rings.map(underNeedS));
  const size = rings.map(mark => 4 + 12 * Math.sqrt(underNeedS(mark) / fullRingS));
  const ring = { symbol: "circle-open", size, color: alarm, line: { width: 1.5 } };
  const diamond = { symbol: `${lostSymbol}-open`, size: 9, color: ink, line: { width: 1.5 } };
  return [
    markTrace("Under the need", rings, mark => `for ${underNeedS(mark)} s`, ring),
    markTrace("Link lost", ofKind("linkLost"), timesText, failureMarker),
    markTrace("Telemetry lost", ofKind("telemetryLost"), timesText, diamond),
  ].filter(trace => trace.x.length);
}

const lostLabel = uav => `${shortLabel(uav)} (lost)`;

// The UAVs that are lost at present, each where it was last heard.
function lostUavTrace(lost, sides) {
  const silence = uav => `last heard here ${fixed(uav.silentS, 0)} s ago, ${fixed(uav.z, 0)} m high`;
  return {
    name: "Lost UAV",
    mode: "markers+text",
    x: lost.map(uav => uav.x),
    y: lost.map(uav => uav.y),
    text: lost.map(uav => plain(lostLabel(uav.uav))),
    textposition: lost.map(({ uav }) => sides.get(uav)),
    textfont: { size: 12 },
    hovertext: lost.map(uav => `${plain(label(uav.uav))}<br>${silence(uav)}`),
    hoverinfo: "text",
    cliponaxis: false,
    marker: { symbol: lostSymbol, size: 13, color: lost.map(uav => muted(uav.uav)), line: { color: alarm, width: 2 } },
  };
}

// For the rate's panel, at zero.
function recentFailureTraces() {
  const x = frames.filter((frame, index) => frame.failures > frames[index - 1]?.failures).map(frame => frame.timeS);
  const trace = { name: "Link lost", mode: "markers", x, y: x.map(() => 0), marker: failureMarker, cliponaxis: false };
  return x.length ? [{ ...trace, showlegend: false }] : [];
}
