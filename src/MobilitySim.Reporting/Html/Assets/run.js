// A run's report.
const mostListedChanges = 12;
const hasGround = hasValues(data.groundMarginDb) || hasValues(data.harm);
const hasLoads = data.cells?.length > 0;
const timeChartIds = [
  "timeline",
  ...(data.uavs.length ? ["fleet"] : []),
  ...(hasLoads ? ["loads"] : []),
  ...(hasGround ? ["ground"] : []),
];
const timeWindow = new TimeWindow(data.summary.simulatedSeconds, data.tickS, redraw);
let cursor = null;

const shownUavs = () => byId("uav").value === "all" ? data.uavs : [data.uavs[byId("uav").value]];
const uavOf = stretch => data.uavs.find(uav => uav.index === stretch.uav);

function drawTimeCharts(range) {
  const changes = changeMarks(data.changes, range);
  const stretches = stretchMarks(range);
  const causeOf = lost => lost.name ? `${uavLabel(lost)} lost` : "a stall";
  const unmeasured = data.dropouts.map(lost => ({ ...lost, label: `not measured: ${causeOf(lost)}` }));
  const dropouts = unmeasuredMarks(unmeasured, range);
  const shapes = [...dropouts.shapes, ...changes.shapes];
  const rates = ratePanel(data, range, 230);
  const markedRates = { ...rates, traces: [...rates.traces, ...failureMarks(range)] };
  drawTallPanels("timeline", [markedRates, ...eventPanels(data, range)], range, {
    shapes: [...stretches.shapes, ...shapes],
    annotations: [...stretches.annotations, ...dropouts.annotations, ...changes.annotations],
  });
  if (data.uavs.length) drawTallPanels("fleet", fleetPanels(shownUavs(), range), range, { shapes });
  if (hasLoads) drawCellLoads(range, { shapes });
  if (hasGround) {
    const harm = hasValues(data.harm) ? [harmPanel(data, range, 130)] : [];
    const margin = hasValues(data.groundMarginDb) ? [marginPanel(data, range, 100)] : [];
    drawTallPanels("ground", [...harm, ...margin], range, { shapes });
  }
}

function redraw() {
  const { range } = timeWindow;
  showSmoothing(data.minRate, range, data.tickS);
  drawTimeCharts(range);
  const mapPoints = drawPathMap(shownUavs(), range);
  cursor ??= new Cursor(timeChartIds);
  cursor.use(shownUavs(), mapPoints);
}

function zoomTo(stretch) {
  const isHidden = !shownUavs().includes(uavOf(stretch));
  if (isHidden || data.uavs.length > mostNamedUavs) byId("uav").value = data.uavs.indexOf(uavOf(stretch));
  const aroundS = Math.max(stretch.toS - stretch.fromS, 10 * data.tickS);
  timeWindow.show([stretch.fromS - aroundS, stretch.toS + aroundS]);
  cursor.moveTo(stretch.lowestAtS, uavOf(stretch));
  byId("timeline").scrollIntoView({ block: "nearest" });
}

function listStretches() {
  byId("stretches").hidden = !data.stretches.length;
  if (!data.stretches.length) byId("unexplained").textContent = "There were none.";
  if (data.stretches.some(stretch => !stretch.limits)) {
    byId("unexplained").textContent = "This run did not record its limits; run its scenario.json again to see them.";
  }
  const headers = ["", "From (s)", "For (s)", "Mean", "Lowest", "UAV", "Where", "Limited by (share of poor ticks)"];
  fillTable("stretches", headers, data.stretches.map((stretch, index) => [
    element("button", `${index + 1}`, "link"),
    stretch.fromS,
    Number((stretch.toS - stretch.fromS).toFixed(7)),
    fixed(stretch.meanRate, 2),
    fixed(stretch.lowestRate, 2),
    uavOf(stretch).name,
    `${placeText(stretch.eastM, stretch.northM)}, ${fixed(stretch.heightM, 0)} m high, `
      + `on station ${stationName(stretch.station)}`,
    stretch.limits.replaceAll(" %", "\u00a0%") || "–",
  ]));
  data.stretches.forEach((stretch, index) => byId("stretches").rows[index + 1].addEventListener("click", () => zoomTo(stretch)));
}

function listUavs() {
  const columns = [
    ["UAV", uav => uav.name],
    ["Flown (s)", uav => uav.flownS],
    ...data.need ? [["Need met (%)", uav => needText(uav.needMet)]] : [],
    [`Mean (${rateUnit})`, uav => fixed(uav.meanRate, 2)],
    ...hasCarrier ? [] : [["Mean (kbit/s)", uav => fixed(uav.meanRate * data.summary.bandwidthKHz, 0)]],
    [`Lowest (${rateUnit})`, uav => fixed(uav.lowestRate, 2)],
    ["Power (dBm)", uav => fixed(uav.meanPowerDbm, 1)],
    ["Handovers", uav => uav.handovers],
  ];
  fillTable("uavs", columns.map(([header]) => header), data.uavs.map(uav => columns.map(([, value]) => value(uav))));
  const choices = data.uavs.map((uav, row) => new Option(`UAV ${uav.name}`, row));
  byId("uav").replaceChildren(new Option("all UAVs", "all"), ...choices);
  byId("choice").hidden = data.uavs.length < 2;
}

function descriptionLines() {
  if (!data.changes.length) return data.description;
  const [world, control] = data.description;
  const listed = data.changes.slice(0, mostListedChanges).map(change => `${change.text} at ${change.timeS} s`);
  const more = data.changes.length > listed.length ? ", and more that the timeline marks" : "";
  return [world, `At the start: ${control}`, `Then: ${listed.join(", ")}${more}`];
}

// A flight that is a speck in its network is shown close up.
function chooseExtent() {
  const points = data.uavs.flatMap(uav => pathOf(uav, timeWindow.whole));
  const isSpeck = points.length && boxAround(points).sizeM < boxAround([...points, ...data.stations]).sizeM / 2;
  byId("extent").value = isSpeck ? "flight" : "network";
}

fillList("description", "p", [...descriptionLines(), ...data.startUtc ? [`Time 0 is ${data.startUtc}`] : []]);
fillList("verdict", "p", data.verdict);
byId("caution").hidden = !data.uavs.length;
byId("caution").textContent = hasValues(data.nearestRate)
  ? "Nearest has open-loop power and no latency. Rates at different harms rank nothing, and this is one seed: " +
    "“mobilitysim tune” compares at equal harm over many."
  : "This run did not record nearest beside it; run its scenario.json again for that.";
const incomplete = data.summary.complete ? [] : ["This run is incomplete: it stopped before its end."];
fillList("warnings", "li", [...incomplete, ...data.summary.warnings]);
fillFigures("figures", data.figures);
byId("settings").textContent = JSON.stringify(data.settings, null, 2);
byId("cells").hidden = !hasLoads;
byId("grounded").hidden = !hasGround;
byId("flights").hidden = !data.uavs.length;
listUavs();
byId("unit").textContent = rateUnit;
listStretches();
listTrouble(zoomTo);
chooseExtent();
redraw();
timeChartIds.forEach(id => timeWindow.follow(id));
for (const id of ["uav", "colouring", "extent"]) byId(id).addEventListener("change", redraw);
drawDistributions("distribution", [
  { name: "Least UAV rate", quantiles: data.minRateQuantiles, line: { color: ink, width: 2.2 } },
  { name: "Nearest", quantiles: data.nearestRateQuantiles, line: { color: nearestColour, width: 1.6 } },
  { name: "All UAVs", quantiles: data.uavs.length > 1 ? data.allRateQuantiles : [], line: { color: muted(0), dash: "dash" } },
]);
