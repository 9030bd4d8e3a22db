// A tuning's curves against the pilots' period: what the UAVs get, and what the phones lose whatever the UAVs do.
/* global alarm, axis, byId, data, draw, levelAlong, markChoice, kbpsPerUnit, strong */
/* exported drawSounding */

// For each goal: the axis, and a point's height on it.
function soundingFigure(goal) {
  const toUnit = rate => rate * data.summary.bandwidthKHz / kbpsPerUnit;
  return {
    mean: { title: data.curve.unit, of: point => toUnit(point.rate.mean) },
    p05: { title: data.curve.unit, of: point => toUnit(point.p05) },
    need: { title: "Need met (%)", of: point => 100 * point.needMetFraction },
  }[goal];
}

// The tracker's line, and that of a memory of one where it has a longer one.
function trackerLines(heightOf, hovertemplate) {
  const { curve, memory, prediction } = data.summary.sounding;
  const line = (name, points, style) => ({
    name, x: data.sounding.columns.map(column => column.period), y: points.map(heightOf), mode: "lines+markers",
    line: style, marker: { size: 6 }, hovertemplate,
  });
  return [
    line(`Memory of ${memory}`, curve, { color: strong(0) }),
    ...prediction ? [line("Memory of 1", prediction.withoutIt, { color: strong(1), dash: "dot" })] : [],
  ];
}

const soundingAxis = () => axis("Sounding period", { type: "category", range: [-0.5, data.sounding.columns.length - 0.5] });

function drawSoundingRates() {
  const { curve, goal } = data.summary.sounding;
  const figure = soundingFigure(goal);
  const lines = trackerLines(figure.of, "%{y:.4~r}");
  const notes = data.sounding.columns.map(column => column.isChosen ? `${column.loss}, use this` : column.loss);
  const limit = markChoice(lines[0], curve, goal, notes, data.sounding.allowance);
  const heights = [...lines, limit].flatMap(line => line.y);
  const [low, high] = [Math.min(...heights), Math.max(...heights)];
  byId("sounding-title").textContent = data.sounding.title;
  draw("sounding", [...lines, limit], {
    xaxis: soundingAxis(),
    yaxis: axis(figure.title, { range: [Math.max(0, low - 0.1 * (high - low)), high + 0.25 * (high - low)] }),
  });
}

function drawFloor() {
  const lines = trackerLines(point => 100 * point.floor, "%{y:.2f} % of the time");
  const mostFloor = Math.min(...lines[0].y) + 100 * data.summary.groundBudget;
  const limit = levelAlong(lines[0], "The lowest, plus the budget", mostFloor, { color: alarm, dash: "dash" });

  // One period can be a hundred times over the limit, which must stay readable.
  const highest = Math.min(10 * mostFloor, Math.max(mostFloor, ...lines.flatMap(line => line.y)));
  draw("floor", [...lines, limit], { xaxis: soundingAxis(), yaxis: axis("Share of the time (%)", { range: [0, 1.1 * highest] }) });
}

function drawSounding() {
  const hasPhones = data.summary.sounding.curve[0].floor !== null;
  byId("sounding-section").hidden = false;
  byId("floor-section").hidden = !hasPhones;
  drawSoundingRates();
  if (hasPhones) drawFloor();
}
