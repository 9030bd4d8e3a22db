const solvers = [...new Set(data.cells.map(cell => cell.solver))];
const colourOf = cell => strong(solvers.indexOf(cell.solver));
const timingOf = cell => cell.solver === "a3" ? "own rule" : { period: cell.timing, distance: `${cell.timing} m`, rate: `${Math.round(100 * cell.timing)} % fall` }[cell.trigger];
const variantOf = item => data.axisKeys.map((key, index) => `${key} = ${item.axisValues[index]}`).join(", ");
// a3 has no period or trigger, so its cells are all the same.
const isDistinct = (cell, index, cells) => cell.solver !== "a3" || index === cells.findIndex(other => other.solver === "a3");
const panels = [["rate", "y", 1, "bit/s/Hz"], ["ground", "y2", 100, "%"]];
const panelAxes = () => ({
  yaxis: axis("Mean least UAV rate (bit/s/Hz)", { domain: [0.36, 1] }),
  yaxis2: axis("Ground target<br>missed (%)", { domain: [0, 0.29], rangemode: "tozero" }),
});

function drawPeriods(cells, recommendations) {
  // "Never" stands one step beyond the longest period.
  const periodic = cells.filter(cell => cell.trigger === "period"), neverS = 3 * Math.max(1, ...periodic.map(cell => cell.periodS));
  const xOf = cell => cell.periodS ?? neverS;
  const traces = groupsOf(periodic.sort((a, b) => xOf(a) - xOf(b)), cell => cell.solver).flatMap(curve => panels.flatMap(([key, yaxis, scale, unit]) => {
    const x = curve.map(xOf), color = colourOf(curve[0]), shared = { name: curve[0].solver, legendgroup: curve[0].solver, yaxis };
    const edge = end => curve.map(cell => scale * (cell[key][end] ?? cell[key].mean));
    return [
      { ...shared, x: [...x, ...[...x].reverse()], y: [...edge("high"), ...edge("low").reverse()], mode: "none", fill: "toself", fillcolor: `${color}26`, hoverinfo: "skip", showlegend: false },
      { ...shared, x, y: edge("mean"), mode: "lines+markers", line: { color }, showlegend: key === "rate", hovertemplate: `%{y:.3f} ${unit}` },
    ];
  }));
  const chosen = periodic.filter(cell => recommendations.some(answer => answer.solver === cell.solver && answer.period === cell.timing));
  traces.push({
    name: "Recommended", mode: "markers", x: chosen.map(xOf), y: chosen.map(cell => cell.rate.mean), hoverinfo: "skip",
    marker: { symbol: "star", size: 16, color: chosen.map(colourOf), line: { color: ink, width: 1 } },
  });
  const ticks = { tickvals: periodic.map(xOf), ticktext: periodic.map(cell => String(cell.periodS ?? "never")) };
  draw("periods", traces, { xaxis: axis("Update period (s)", { type: "log", anchor: "y2", ...ticks }), ...panelAxes() });
}

function drawCosts(cells) {
  const byCost = cells.filter(isDistinct).sort((a, b) => a.updatesPerS - b.updatesPerS), front = byCost.filter(cell => cell.pareto);
  const traces = groupsOf(byCost, cell => cell.solver + cell.trigger).flatMap(group => panels.map(([key, yaxis, scale, unit]) => {
    const { solver, trigger } = group[0], name = trigger === "period" ? solver : `${solver}, by ${trigger}`;
    return {
      name, legendgroup: name, showlegend: key === "rate", yaxis, mode: "markers", x: group.map(cell => cell.updatesPerS), y: group.map(cell => scale * cell[key].mean),
      marker: { color: colourOf(group[0]), size: 9, symbol: { period: "circle", distance: "square-open", rate: "diamond-open" }[trigger], line: { width: trigger === "period" ? 0 : 2 } },
      text: group.map(cell => plain(timingOf(cell))), hovertemplate: `%{text}: %{y:.3f} ${unit}`,
    };
  }));
  const line = { name: "Pareto front", mode: "lines", hoverinfo: "skip", line: { color: ink, width: 1.5, shape: "hv" }, x: front.map(cell => cell.updatesPerS), y: front.map(cell => cell.rate.mean) };
  draw("costs", [line, ...traces], { xaxis: axis("Updates per second of flight", { type: "log", anchor: "y2", dtick: 1 }), ...panelAxes() });
}

function show(variant) {
  const cells = data.cells.filter(cell => variantOf(cell) === variant), recommendations = data.summary.recommendations.filter(answer => variantOf(answer) === variant);
  fillList("answers", "p", recommendations.map(answer => answer.text));
  fillTable("cells",
    ["Solver", "Updates", "Mean least rate", "95 % interval", "5th percentile", "Outage (%)", "Ground missed (%)", "Updates/s", "Handovers/min", "Ping-pongs/min", "Solving (ms/s)"],
    cells.filter(isDistinct).map(cell => [cell.solver, timingOf(cell), fixed(cell.rate.mean, 3), `${fixed(cell.rate.low, 3)} to ${fixed(cell.rate.high, 3)}`, fixed(cell.p05, 3), fixed(100 * cell.outage, 2),
      fixed(100 * cell.ground.mean, 1), fixed(cell.updatesPerS, 3), fixed(cell.handoversPerMin, 1), fixed(cell.pingPongsPerMin, 1), fixed(cell.solveMsPerS, 3)]));
  drawPeriods(cells, recommendations);
  drawCosts(cells);
}

fillList("description", "p", [...data.description, `${data.summary.seeds} seeds, each with the same channels under every solver and period`]);
fillList("warnings", "li", [...(data.summary.complete ? [] : ["This sweep is incomplete: only its finished seeds are shown."]), ...data.summary.warnings]);
const variants = [...new Set(data.cells.map(variantOf))];
fillList("variant", "option", variants);
byId("picker").hidden = variants.length < 2;
byId("variant").addEventListener("change", event => show(variants[event.target.selectedIndex]));
show(variants[0]);
