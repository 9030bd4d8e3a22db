const solvers = [...new Set(data.cells.map(cell => cell.solver))];
const colourOf = cell => strong(solvers.indexOf(cell.solver));
const timingOf = cell =>
  cell.ignoresTiming
    ? "own rule"
    : { period: cell.timing, distance: `${cell.timing} m`, rate: `${Math.round(100 * cell.timing)} % fall` }[cell.trigger];
const variantOf = item => data.axisKeys.map((key, index) => `${key} = ${item.axisValues[index]}`).join(", ");
// Unless it plans powers, a3 has no period or trigger, so its cells are all the same.
const isDistinct = (cell, index, cells) => !cell.ignoresTiming || index === cells.findIndex(other => other.ignoresTiming);
// A sweep of format 1 counted only the ticks on which some ground user missed.
const hasHarm = data.cells.every(cell => cell.harm);
const panels = [
  ["rate", "y", 1, rateUnit],
  [hasHarm ? "harm" : "ground", "y2", 100, "%"],
];
const panelAxes = () => ({
  yaxis: axis(`Mean least UAV rate (${rateUnit})`, { domain: [0.36, 1] }),
  yaxis2: axis(hasHarm ? "Ground<br>harm (%)" : "Ground target<br>missed (%)", { domain: [0, 0.29], rangemode: "tozero" }),
});

function drawPeriods(cells, recommendations) {
  // "Never" stands one step beyond the longest period.
  const periodic = cells.filter(cell => cell.trigger === "period"),
    neverS = 3 * Math.max(1, ...periodic.map(cell => cell.periodS));
  const xOf = cell => cell.periodS ?? neverS;
  const traces = groupsOf(
    periodic.sort((a, b) => xOf(a) - xOf(b)),
    cell => cell.solver,
  ).flatMap((curve, index) =>
    panels.flatMap(([key, yaxis, scale, unit]) => {
      const x = curve.map(xOf),
        color = colourOf(curve[0]),
        shared = { name: plain(curve[0].solver), legendgroup: curve[0].solver, yaxis };
      const edge = end => curve.map(cell => scale * (cell[key][end] ?? cell[key].mean));
      return [
        {
          ...shared,
          x: [...x, ...[...x].reverse()],
          y: [...edge("high"), ...edge("low").reverse()],
          mode: "none",
          fill: "toself",
          fillcolor: `${color}26`,
          hoverinfo: "skip",
          showlegend: false,
        },
        {
          ...shared,
          x,
          y: edge("mean"),
          meta: { x: curve.map(cell => cell.periodS ?? "inf"), low: edge("low"), high: edge("high") },
          mode: "lines+markers",
          // A curve that coincides with an earlier one must not hide it.
          line: { color, dash: ["solid", "dash", "dot"][index % 3] },
          showlegend: key === "rate",
          hovertemplate: `%{y:.3f} ${unit}`,
        },
      ];
    }),
  );
  const chosen = periodic.filter(cell =>
    recommendations.some(answer => answer.solver === cell.solver && answer.period === cell.timing),
  );
  traces.push({
    name: "Recommended",
    meta: { x: chosen.map(cell => cell.periodS ?? "inf"), owners: chosen.map(cell => plain(cell.solver)) },
    mode: "markers",
    x: chosen.map(xOf),
    y: chosen.map(cell => cell.rate.mean),
    hoverinfo: "skip",
    marker: { symbol: "star", size: 16, color: chosen.map(colourOf), line: { color: ink, width: 1 } },
  });
  const ticks = { tickvals: periodic.map(xOf), ticktext: periodic.map(cell => String(cell.periodS ?? "never")) };
  draw("periods", traces, { xaxis: axis("Update period (s)", { type: "log", anchor: "y2", ...ticks }), ...panelAxes() });
}

function drawCosts(cells) {
  const byCost = cells.filter(isDistinct).sort((a, b) => a.updatesPerS - b.updatesPerS),
    front = byCost.filter(cell => cell.pareto);
  const traces = groupsOf(byCost, cell => cell.solver + cell.trigger).flatMap(group =>
    panels.map(([key, yaxis, scale, unit]) => {
      const { solver, trigger } = group[0],
        name = plain(trigger === "period" ? solver : `${solver}, by ${trigger}`);
      return {
        name,
        legendgroup: name,
        showlegend: key === "rate",
        yaxis,
        mode: "markers",
        x: group.map(cell => cell.updatesPerS),
        y: group.map(cell => scale * cell[key].mean),
        marker: {
          color: colourOf(group[0]),
          size: 9,
          symbol: { period: "circle", distance: "square-open", rate: "diamond-open" }[trigger],
          line: { width: trigger === "period" ? 0 : 2 },
        },
        text: group.map(cell => plain(timingOf(cell))),
        hovertemplate: `%{text}: %{y:.3f} ${unit}`,
      };
    }),
  );
  const line = {
    name: "Pareto front",
    mode: "lines",
    hoverinfo: "skip",
    line: { color: ink, width: 1.5, shape: "hv" },
    x: front.map(cell => cell.updatesPerS),
    y: front.map(cell => cell.rate.mean),
  };
  // A range that holds no power of ten would get no tick at all.
  const perS = traces.flatMap(trace => trace.x);
  const dtick = Math.max(...perS) > 30 * Math.min(...perS) ? 1 : "D2";
  draw("costs", [line, ...traces], {
    xaxis: axis("Updates per second of flight", { type: "log", anchor: "y2", dtick, tickformat: "~g" }),
    ...panelAxes(),
  });
}

function drawHarm(cells, rivals) {
  byId("fairness").hidden = !hasHarm || !rivals.some(rival => rival.harm > 0);
  if (byId("fairness").hidden) return;
  const points = groupsOf(cells.filter(isDistinct), cell => cell.solver).map(group => ({
    name: plain(group[0].solver),
    mode: "markers",
    marker: { color: colourOf(group[0]), size: 9 },
    x: group.map(cell => 100 * cell.harm.mean),
    y: group.map(cell => cell.rate.mean),
    text: group.map(cell => plain(timingOf(cell))),
    hovertemplate: `%{text}: %{y:.3f} ${rateUnit} at %{x:.2f} %`,
  }));
  draw("harm", [rivalCurve(rivals), ...points], harmAxes());
}

function gainOf({ gain }) {
  if (!gain) return "";
  const interval = gain.low === null ? "" : ` (${fixed(100 * gain.low, 1)} to ${fixed(100 * gain.high, 1)})`;
  return `${fixed(100 * gain.gain, 1)}${interval}, ${standingWords[gain.standing]}`;
}

const columns = [
  ["Solver", cell => cell.solver],
  ["Updates", timingOf],
  [`Mean least rate (${rateUnit})`, cell => fixed(cell.rate.mean, 3)],
  ["95 % interval", cell => `${fixed(cell.rate.low, 3)} to ${fixed(cell.rate.high, 3)}`],
  ...(data.cells.some(cell => cell.needMet !== null) ? [["Need met (%)", cell => needText(cell.needMet)]] : []),
  ...(hasCarrier ? [["Links lost/min", cell => fixed(cell.failuresPerMin, 2)]] : []),
  ...(data.cells.some(cell => cell.gain) ? [["Gain over nearest at equal harm (%)", gainOf]] : []),
  ...(data.cells.some(cell => cell.feedbackGain)
    ? [["Gain over the best feedback rule (%)", cell => gainOf({ gain: cell.feedbackGain })]]
    : []),
  ...(data.cells.some(cell => cell.equalLossGain)
    ? [["Gain over nearest at equal loss of ground rate (%)", cell => gainOf({ gain: cell.equalLossGain })]]
    : []),
  ["Ground harm (%)", cell => shareText(cell.harm?.mean, 2)],
  ["Worst user's harm (%)", cell => shareText(cell.worstHarm, 2)],
  ["Ground rate lost (%)", cell => shareText(cell.rateLoss, 1)],
  ["Floor, UAVs silent (%)", cell => shareText(cell.floor, 2)],
  ["UAV power (dBm)", cell => fixed(cell.powerDbm, 1)],
  ["5th percentile", cell => fixed(cell.p05, 3)],
  ["Outage (%)", cell => shareText(cell.outage, 2)],
  ["Handovers/min", cell => fixed(cell.handoversPerMin, 1)],
  ["Ping-pongs/min", cell => fixed(cell.pingPongsPerMin, 1)],
  ["Some user missed (%)", cell => shareText(cell.ground.mean, 1)],
  ["Updates/s", cell => fixed(cell.updatesPerS, 3)],
  ["Solving (ms/s)", cell => fixed(cell.solveMsPerS, 3)],
];

function show(variant) {
  const cells = data.cells.filter(cell => variantOf(cell) === variant),
    recommendations = data.summary.recommendations.filter(answer => variantOf(answer) === variant);
  fillList(
    "answers",
    "p",
    recommendations.map(answer => answer.text),
  );
  drawHarm(
    cells,
    data.rivals.filter(rival => variantOf(rival) === variant),
  );
  // A rule with no period would only draw flat lines.
  byId("timings").hidden = cells.every(cell => cell.ignoresTiming);
  if (byId("timings").hidden) return;
  drawPeriods(cells, recommendations);
  drawCosts(cells);
}

fillList("description", "p", [
  ...data.description,
  ...(data.summary.mapTrust ? [data.summary.mapTrust] : []),
  `${data.summary.seeds} seeds, each with the same channels under every solver and period`,
]);
fillList("warnings", "li", [
  ...(data.summary.complete ? [] : ["This sweep is incomplete: only its finished seeds are shown."]),
  ...data.summary.warnings,
]);
const variants = [...new Set(data.cells.map(variantOf))];
fillList("variant", "option", variants);
byId("picker").hidden = variants.length < 2 || data.cells.every(cell => cell.ignoresTiming && !cell.gain);
byId("variant").addEventListener("change", event => show(variants[event.target.selectedIndex]));
const listed = [...(data.axisKeys.length ? [["Setting", variantOf]] : []), ...columns];
fillTable(
  "cells",
  listed.map(([header]) => header),
  groupsOf(data.cells, variantOf).flatMap(cells => cells.filter(isDistinct)).map(cell => listed.map(([, value]) => value(cell))),
);
showAxes();
show(variants[0]);
