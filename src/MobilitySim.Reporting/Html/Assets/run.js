const mostNamedUavs = 12;
const uavLabel = index => `UAV ${plain(data.names[index])}`;

function rateTraces() {
  const line = (series, name, style) => ({
    name, x: series.timeS, y: series.value, mode: "lines", line: style, hovertemplate: "%{y:.3f} bit/s/Hz at %{x} s",
  });
  return [
    ...data.uavs.map(uav =>
      ({ ...line(uav.rate, uavLabel(uav.index), { color: muted(uav.index), width: 1 }), opacity: 0.75, showlegend: data.uavs.length <= mostNamedUavs })),
    line(data.minRate, "Least UAV rate", { color: ink, width: 1.6 }),
    {
      name: "Handover", mode: "markers", x: data.handovers.map(handover => handover.timeS), y: data.handovers.map(handover => handover.rate),
      marker: { symbol: "diamond", size: 8, color: data.handovers.map(handover => muted(handover.uav)), line: { color: ink, width: 1 } },
      text: data.handovers.map(handover => `${uavLabel(handover.uav)} to station ${handover.station} at ${handover.timeS} s`), hoverinfo: "text",
    },
  ];
}

function updateTraces() {
  return [[true, "Update", "line-ns", "#566273"], [false, "Update with the ground target out of reach", "x-thin", alarm]].map(([feasible, name, symbol, color]) => {
    const times = data.updates.filter(update => update.feasible === feasible).map(update => update.timeS);
    return { name, yaxis: "y2", mode: "markers", x: times, y: times.map(() => 0), marker: { symbol, size: 9, line: { color, width: 1.5 } }, hovertemplate: "%{x} s" };
  });
}

function drawTimeline() {
  const ground = data.minGroundSinrDb, hasTarget = data.groundTargetDb !== null;
  const margin = {
    name: "Worst ground user", yaxis: "y3", showlegend: false, mode: "lines", line: { color: "#566273", width: 1 },
    x: ground.timeS, y: ground.value.map(value => value === null ? null : value - data.groundTargetDb), hovertemplate: "%{y:.2f} dB at %{x} s",
  };
  draw("timeline", [...rateTraces(), ...updateTraces(), margin], timelineLayout([0, data.summary.simulatedSeconds], ground.value.length > 0, hasTarget));
  const perBucket = Math.max(data.minRate.ticksPerBucket, ...data.uavs.map(uav => uav.rate.ticksPerBucket));
  byId("thinning").textContent = [
    perBucket > 1 ? `Lines show the lowest and highest of up to ${perBucket} ticks.` : "",
    data.updateStride > 1 ? `One update in ${data.updateStride} is marked.` : "",
    data.handoverStride > 1 ? `One handover in ${data.handoverStride} is marked.` : "",
  ].join(" ");
}

function drawMap() {
  const served = data.stations.map((_, station) =>
    ({ mode: "lines", x: [], y: [], text: [], hoverinfo: "text", showlegend: false, line: { color: strong(station), width: 3 } }));
  data.uavs.forEach(uav => uav.path.forEach(([timeS, x, y, z, station], at) => {
    const next = uav.path[at + 1], trace = served[station], label = `${uavLabel(uav.index)} at ${timeS} s, ${z} m high, station ${station}`;
    const add = (east, north) => { trace.x.push(east); trace.y.push(north); trace.text.push(label); };
    const continues = next && next[0] - timeS < 1.5 * uav.pathStepS;
    add(x, y);
    if (continues && next[4] !== station) add(next[1], next[2]);
    if (!continues || next[4] !== station) add(null, null);
  }));
  const starts = {
    name: "UAV start", mode: data.uavs.length <= mostNamedUavs ? "markers+text" : "markers", hoverinfo: "text", textposition: "top center",
    x: data.uavs.map(uav => uav.path[0][1]), y: data.uavs.map(uav => uav.path[0][2]), text: data.uavs.map(uav => uavLabel(uav.index)),
    marker: { size: 9, color: "#fff", line: { color: ink, width: 2 } }, cliponaxis: false,
  };
  draw("map", [...served, starts, ...networkTraces(data.stations, data.groundUsers)], mapAxes());
}

function drawDistribution() {
  const curve = (quantiles, name, line) => ({
    name, mode: "lines", line, x: quantiles, y: quantiles.map((_, step) => 100 * step / (quantiles.length - 1)),
    hovertemplate: "%{y} % at or below %{x:.3f} bit/s/Hz",
  });
  draw("distribution",
    [curve(data.minRateQuantiles, "Least UAV rate", { color: ink, width: 2.5 }), curve(data.allRateQuantiles, "All UAVs", { color: muted(0), width: 2, dash: "dash" })],
    { xaxis: axis("Rate (bit/s/Hz)", { rangemode: "tozero" }), yaxis: axis("Share of ticks (%)", { range: [0, 101] }) });
}

fillList("description", "p", data.description);
fillList("warnings", "li", [...(data.summary.complete ? [] : ["This run is incomplete: it stopped before its end."]), ...data.summary.warnings]);
fillFigures("figures", data.figures);
fillTable("uavs", ["UAV", "Flown (s)", "Mean rate (bit/s/Hz)", "Mean rate (kbit/s)", "Lowest rate (bit/s/Hz)", "Handovers"], data.uavs.map(uav =>
  [data.names[uav.index], uav.flownS, fixed(uav.meanRate, 2), fixed(uav.meanRate && uav.meanRate * data.summary.bandwidthKHz, 0), fixed(uav.lowestRate, 2), uav.handovers]));
byId("settings").textContent = JSON.stringify(data.settings, null, 2);
drawTimeline();
drawMap();
drawDistribution();
