// Several runs on one page.
const mostBandedRuns = 3;
const runs = data.runs.map((run, index) => ({
  ...run,
  ...data.summary.comparedRuns[index],
  colour: strong(index),
  dash: index < strongColours.length ? "solid" : "dot",
}));
const tickS = Math.min(...runs.map(({ summary }) => summary.ticks ? summary.simulatedSeconds / summary.ticks : 1));
const timeWindow = new TimeWindow(Math.max(...runs.map(run => run.summary.simulatedSeconds)), tickS, redraw);

function runLine(run, curve, more) {
  const name = plain(run.name);
  const line = { color: run.colour, width: 1.8, dash: run.dash };
  return lineTrace(name, curve, line, { legendgroup: name, hovertemplate: "%{y:.3f}", ...more });
}

function redraw() {
  const { range } = timeWindow;
  showSmoothing(runs[0].minRate, range, tickS);
  const curves = runs.map(run => smoothed(run.minRate, range, chosenSmoothingS(range)));
  const bands = runs.map((run, index) => ({ ...bandTrace("", curves[index], run.colour, "1c"), legendgroup: plain(run.name) }));
  const rates = [...(runs.length <= mostBandedRuns ? bands : []), ...runs.map((run, index) => runLine(run, curves[index]))];
  const harms = runs.filter(run => hasValues(run.harm))
    .map(run => runLine(run, smoothed(run.harm, range, 0), { showlegend: false, meta: {} }));
  drawTallPanels("timeline", [
    { title: `Least UAV rate (${rateUnit})`, heightPx: 300, traces: rates, axis: { rangemode: "tozero" } },
    ...(harms.length ? [harmPanelOf(harms, 120)] : []),
  ], range, { hovermode: "x" });
}

const totals = [
  [`Least rate, mean (${rateUnit})`, (summary, run) => run.meanRate === null && summary.unmeasuredS ? "not measured" : fixed(run.meanRate, 3)],
  ["5th percentile", (_, run) => fixed(run.p05Rate, 3)],
  ...runs.some(run => run.summary.needKbps) ? [["Need met (%)", summary => needText(summary.needMetFraction)]] : [],
  ...hasCarrier
    ? [["Links lost", ({ linkFailures, handoverFailures }) => linkFailures === null ? "–" : linkFailures + handoverFailures]]
    : [],
  ["Outage (%)", summary => shareText(summary.outageFraction, 1)],
  ["Ground harm in flight (%)", summary => shareText(summary.groundHarmInFlight, 2)],
  ["Ground harm (%)", summary => shareText(summary.groundHarm, 2)],
  ["Floor (%)", summary => shareText(summary.groundFloorFraction, 2)],
  ["UAV power (dBm)", summary => fixed(summary.meanTxPowerDbm, 1)],
  ["Handovers", summary => summary.handovers],
  ["Updates", summary => summary.updates],
  ["Length (s)", summary => summary.simulatedSeconds],
];

function namedInColour(run) {
  const swatch = element("span", [], "swatch");
  swatch.style.background = run.colour;
  return element("span", [swatch, run.name]);
}

function listDifferences() {
  const changes = runs.map(run => run.changes.map(change => `${change.text} at ${change.timeS} s`).join(", "));
  const rows = data.summary.differences.map(setting => [setting.key, ...setting.values]);
  if (changes.some(Boolean)) rows.push(["Changed while live", ...changes.map(text => text || "–")]);
  fillTable("differences", ["Setting", ...runs.map(namedInColour)], rows);
  byId("differences").hidden = !rows.length;
  byId("shared").textContent = rows.length ? `${runs[0].name}: ${runs[0].description.join("; ")}` : "None.";
}

byId("verdict").textContent = data.summary.verdict;
fillList("warnings", "li", [
  ...data.summary.warnings,
  ...runs.flatMap(run => run.summary.warnings.map(warning => `${run.name}: ${warning}`)),
]);
fillTable("totals", ["Run", ...totals.map(([header]) => header)],
  runs.map(run => [namedInColour(run), ...totals.map(([, value]) => value(run.summary, run))]));
listDifferences();
redraw();
timeWindow.follow("timeline");
drawDistributions("distribution",
  runs.map(run => ({ name: plain(run.name), quantiles: run.quantiles, line: { color: run.colour, dash: run.dash } })));
