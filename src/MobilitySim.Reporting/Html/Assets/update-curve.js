// A tuning's curve of rate against update period, with the limit and the bounds that chose the period.
/* global alarm, axis, byId, data, draw, ink, plain, strong */
/* exported drawUpdateCurve, kbpsPerUnit, levelAlong, markChoice */

// For each goal: the figure that it protects, and which of the chart's lines shows that.
const protectedLines = { mean: 0, p05: 1, need: 2 };
const kbpsPerUnit = data.curve.unit === "Mbit/s" ? 1000 : 1;

const levelAlong = ({ x, yaxis }, name, level, style) =>
  ({ name, x, y: x.map(() => level), yaxis, mode: "lines", hoverinfo: "skip", line: { width: 1.5, ...style } });

function updateLines(points) {
  const { rows, unit } = data.curve;
  const line = (name, y, color, more) => ({
    name, y, x: rows.map(row => row.cells[0]), mode: "lines+markers", line: { color }, marker: { size: 6 },
    hovertemplate: `%{y:.4~r} ${unit}`, ...more,
  });
  const lines = [
    line("Mean", rows.map(row => row.meanKbps / kbpsPerUnit), strong(0)),
    line("Worst 5 %", rows.map(row => row.worstKbps / kbpsPerUnit), strong(1)),
  ];
  if (data.summary.curves.updatesGoal !== "need") return lines;

  const shares = points.map(point => 100 * point.needMetFraction);
  return [...lines, line("Need met", shares, strong(2), { yaxis: "y2", hovertemplate: "%{y:.1f} % of the flight" })];
}

// Marks the choice on the protected line, and returns the limit that it was held against.
function markChoice(line, points, goal, notes, allowance) {
  const isOut = point => ["harmsTooMuch", "losesTheLink", "notUsable", "raisesTheFloor"].includes(point.outcome);
  const chosen = points.findIndex(point => point.isChosen);
  const best = goal === "need" ? line.y[chosen] + 100 * points[chosen].loss : line.y[chosen] / (1 - points[chosen].loss);
  Object.assign(line, {
    mode: "lines+markers+text",
    text: notes.map(note => plain(note).replace(", ", ",<br>")),
    textposition: "top center",
    textfont: { size: 11, color: ink },
    cliponaxis: false,
    marker: {
      symbol: points.map(point => point.isChosen ? "star" : isOut(point) ? "x" : "circle"),
      size: points.map(point => point.isChosen ? 18 : isOut(point) ? 11 : 7), opacity: 1, line: { width: 0 },
    },
    error_y: {
      symmetric: false, array: points.map(() => 0), visible: goal !== "need", color: line.line.color, thickness: 1,
      arrayminus: points.map(point => isOut(point) ? 0 : best * (point.mostLoss - point.loss)),
    },
  });
  const limit = goal === "need" ? best - 1 : best * (1 - data.summary.maxLoss);
  return levelAlong(line, plain(`Loss of ${allowance}`), limit, { color: alarm, dash: "dash" });
}

// Where a simple rule is advised, its level shows why the optimiser is not.
function simpleRuleLevels(line, goal) {
  const { recommendation, candidates, bandwidthKHz } = data.summary;
  if (recommendation.optimisingPays || !recommendation.usable) return [];

  const rule = candidates.find(candidate => candidate.outcome === "recommended");
  const level = {
    mean: (rule.meanMinUavKbps ?? rule.meanMinUavRate * bandwidthKHz) / kbpsPerUnit,
    p05: (rule.p05MinUavKbps ?? rule.p05MinUavRate * bandwidthKHz) / kbpsPerUnit,
    need: 100 * rule.needMetFraction,
  }[goal];
  return [levelAlong(line, "The advised simple rule", level, { color: ink, dash: "dot" })];
}

function drawUpdateCurve() {
  const { shownUpdates: points, updatesGoal: goal } = data.summary.curves;
  const lines = updateLines(points);
  const line = lines[protectedLines[goal]];
  const notes = data.curve.rows.map(row => row.note);
  const levels = [markChoice(line, points, goal, notes, data.curve.allowance), ...simpleRuleLevels(line, goal)];
  const heights = levels.map(level => level.y[0]);

  // The notes need room above their points.
  const padded = (values, above) => {
    const [low, high] = [Math.min(...values), Math.max(...values)];
    return [Math.max(0, low - 0.1 * (high - low)), high + above * (high - low)];
  };
  const rates = [...lines[0].y, ...lines[1].y, ...goal === "need" ? [0] : heights];
  const needAxis = () => axis("Need met (%)", { domain: [0.46, 1], range: padded([...line.y, ...heights], 0.6) });
  byId("updates-title").textContent = data.curve.title;
  byId("updates-key").textContent = goal === "need"
    ? "The star is the longest period that stays over the dashed line. A cross is ruled out."
    : "Each bar reaches down to the worst that the seeds leave open. The star is the longest period whose bar stays over the "
      + "dashed line, or else the best. A cross is ruled out.";
  draw("updates", [...lines, ...levels], {
    xaxis: axis("Update period", { type: "category", range: [-0.5, points.length - 0.5] }),
    yaxis: axis(data.curve.unit, { range: padded(rates, 0.25), domain: [0, goal === "need" ? 0.38 : 1] }),
    ...goal === "need" ? { yaxis2: needAxis() } : {},
  });
}
