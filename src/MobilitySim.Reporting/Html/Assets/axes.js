// A sweep's answers along its further axes and among the user's controllers: for each, a sentence, a chart and a table.
/* global alarm, axis, byId, data, draw, element, fillTable, fixed, ink, needText, plain, rateUnit, shareText, strong */
/* exported showAxes */

const axisAnswers = [data.summary.controllers, ...data.summary.axes].filter(answer => answer?.values.length > 1);
const axisTitle = ({ name, unit }) => unit ? `${name} (${unit})` : name;

// Top to bottom: the figure that decides, and then what else to weigh.
function axisPanels(answer) {
  const all = [
    { key: "needMet", title: "Need met (%)", scale: 100, most: 1, weight: 3 },
    { key: "rate", title: `Mean least<br>rate (${rateUnit})`, scale: 1, most: Infinity, weight: 3 },
    { key: "harm", title: "Ground<br>harm (%)", scale: 100, most: 1, weight: 1.6 },
  ];
  const shown = all.filter(panel => answer.values.every(value => value[panel.key]));
  const gap = 0.4;
  const total = shown.reduce((sum, panel) => sum + panel.weight + gap, -gap);
  let top = total;
  return shown.map((panel, index) => {
    const domain = [Math.max(0, top - panel.weight) / total, top / total];
    top -= panel.weight + gap;
    return { ...panel, domain, suffix: index ? `${index + 1}` : "" };
  });
}

// Numbers stand at their places, on a logarithmic axis where they span a wide range. Anything else stands in a row.
function axisScale({ values }) {
  const quantities = values.map(value => value.quantity);
  if (quantities.includes(null)) return { x: values.map((_, index) => index), axis: { range: [-0.5, values.length - 0.5] } };
  const isLog = quantities[0] > 0 && quantities.at(-1) >= 8 * quantities[0];
  return { x: quantities, isQuantity: true, axis: { type: isLog ? "log" : "linear" } };
}

function axisCurve(answer, curveIndex, panel, { x, isQuantity }) {
  const spreads = answer.values.map(value => value[panel.key]);
  const bound = end => spreads.map(spread => panel.scale * Math.min(panel.most, Math.max(0, spread[end] ?? spread.mean)));
  const [y, low, high] = ["mean", "low", "high"].map(bound);
  const color = strong(curveIndex);
  const name = plain(answer.solver ?? "Controllers");
  return {
    name, legendgroup: name, showlegend: panel.suffix === "" && answer.solver !== null, yaxis: `y${panel.suffix}`,
    x, y, mode: isQuantity ? "lines+markers" : "markers",
    line: { color }, marker: { color, size: 9 }, cliponaxis: false,
    error_y: {
      array: high.map((end, index) => end - y[index]), arrayminus: low.map((end, index) => y[index] - end),
      color, thickness: 1.5, width: 5,
    },
    meta: { x: answer.values.map(value => value.value), low, high },
    text: answer.values.map(value => plain(value.label)), hovertemplate: "%{text}: %{y:.4~r}",
  };
}

function bestMarker(answer, curve) {
  const starred = answer.most ?? answer.best;
  const index = answer.values.findIndex(value => value.value === starred);
  const isSure = answer.isShown || answer.most !== null;
  const best = isSure ? "Best" : "Best on the means";
  return {
    name: answer.most === null ? best : "The most that works", legendgroup: curve.legendgroup, mode: "markers", hoverinfo: "skip",
    x: [curve.x[index]], y: [curve.y[index]], meta: { x: [starred] }, cliponaxis: false,
    marker: { symbol: isSure ? "star" : "star-open", size: 18, color: curve.marker.color, line: { color: ink, width: 1 } },
  };
}

function needLine(scale) {
  const percent = 100 * data.summary.tolerances.needShare;
  return {
    name: `${Number(percent.toPrecision(6))} % of the flight`, mode: "lines", hoverinfo: "skip", meta: { isDecoration: true },
    x: scale.axis.range ?? [scale.x[0], scale.x.at(-1)], y: [percent, percent], line: { color: alarm, dash: "dash", width: 1 },
  };
}

function drawAxis(chart, answer) {
  const panels = axisPanels(answer);
  const scale = axisScale(answer);
  const solvers = [answer, ...data.otherAxes.filter(other => other.key === answer.key)];
  const curves = solvers.flatMap((solver, index) => panels.map(panel => axisCurve(solver, index, panel, scale)));
  const layout = {
    xaxis: axis(plain(axisTitle(answer)), {
      anchor: `y${panels.at(-1).suffix}`, ...scale.axis,
      tickvals: scale.x, ticktext: answer.values.map(value => plain(value.label)),
    }),
  };
  for (const { suffix, title, domain, key } of panels) {
    layout[`yaxis${suffix}`] = axis(title, { domain, rangemode: key === "harm" ? "tozero" : "normal" });
  }
  draw(chart, [...curves, bestMarker(answer, curves[0]), ...answer.meetsNeed ? [needLine(scale)] : []], layout);
}

function fillAxisTable(id, answer) {
  const isFleet = answer.values.some(value => value.worstUavNeedMet > value.needMet?.mean + 1e-9);
  const needColumns = [
    ["Need met (%)", value => needText(value.needMet.mean)],
    ["Enough", value => answer.meetsNeed.includes(value.value) ? "yes" : "no"],
    ...isFleet ? [["By the worst drone (%)", value => needText(value.worstUavNeedMet)]] : [],
    ["Longest gap on any seed (s)", value => fixed(value.longestUnderNeedS, 1)],
  ];
  const columns = [
    [axisTitle(answer), value => value.label],
    ...answer.meetsNeed ? needColumns : [],
    [`Mean least rate (${rateUnit})`, value => fixed(value.rate.mean, 2)],
    ["Harm in flight (%)", value => shareText(value.harm?.mean, 2)],
    ...answer.values[0].mapCoveredFraction === null ? [] : [["Within the map (%)", value => needText(value.mapCoveredFraction)]],
    ["Updates", value => value.updates],
  ];
  fillTable(id, columns.map(([header]) => header), answer.values.map(value => columns.map(([, cell]) => cell(value))));
}

function showAxis(answer, index) {
  const chart = Object.assign(element("div", [], "chart"), { id: `axis-${index + 1}` });
  chart.style.height = `${180 + 110 * axisPanels(answer).length}px`;
  const table = Object.assign(element("table", []), { id: `axis-${index + 1}-values` });
  const heading = axisAnswers.length > 1 ? [element("h2", answer.question)] : [];
  const method = "Bars are 95 % intervals across seeds. Values are compared seed by seed, which is surer than the bars suggest.";
  byId("axes").append(
    element("section", [...heading, element("p", answer.text)], "answers"),
    element("section", [element("h2", `${answer.meetsNeed ? "Need and rate" : "Rate"} against ${answer.name}`), element("p", method), chart, element("div", table, "scroll")]),
  );
  drawAxis(chart, answer);
  fillAxisTable(table.id, answer);
}

function showAxes() {
  if (axisAnswers.length === 0) return;
  document.title = [...new Set(axisAnswers.map(answer => answer.question))].join(" ");
  byId("question").textContent = document.title;
  axisAnswers.forEach(showAxis);
  byId("axes").append(byId("description"));
}
