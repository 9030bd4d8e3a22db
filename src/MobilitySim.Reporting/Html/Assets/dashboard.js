const mostFrames = 1200, redrawMs = 200, trailFrames = 150, mostLines = 12;
let frames = [], state = null, picked = null, refusal = "", isConnected = false, isStale = false;

const label = uav => `UAV ${data.names[uav]}`;
const decibels = ratio => 10 * Math.log10(Math.max(ratio, 1e-3));
const latest = () => frames[frames.length - 1];
const uavIn = (frame, uav) => frame.uavs.find(other => other.uav === uav);
const still = { displayModeBar: false };

async function control(name, value) {
  const response = await fetch(`control${location.search}`, { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify({ [name]: value }) })
    .catch(() => null);
  refusal = response?.ok ? "" : await response?.text() ?? "The run has ended.";
  isStale = true;
}

function showState() {
  byId("pause").textContent = state.paused ? "Resume" : "Pause";
  for (const name of ["speed", "period", "solver"]) {
    if (document.activeElement !== byId(name)) byId(name).value = state[name];
  }
  for (const input of byId("controls").elements) input.disabled = state.done;
  byId("packets").textContent = state.packets ? `Packets: ${Object.entries(state.packets).map(([fault, count]) => `${count} ${fault}`).join(", ")}.` : "";
  const status = state.done ? "The run has ended." : !isConnected ? "The connection is lost; trying again." : frames.length && !latest().uavs.length ? "No UAV is flying." : "";
  fillList("warnings", "li", [refusal, status, ...state.warnings].filter(Boolean));
}

function showFigures(frame) {
  const mean = key => frames.filter(each => each[key] !== null).reduce((sum, each, _, all) => sum + each[key] / all.length, 0);
  const update = frames.findLast(each => each.update)?.update, age = frame.uavs.length ? Math.max(...frame.uavs.map(uav => uav.decisionAgeS)) : null;
  const missed = frames.filter(each => !each.groundTargetMet).length / frames.length;
  fillFigures("figures", [
    { label: "Least UAV rate", value: `${fixed(frame.minRate, 2)} bit/s/Hz`, detail: `${fixed(frame.minRate && frame.minRate * data.bandwidthKHz, 0)} kbit/s, mean ${fixed(mean("minRate"), 2)}` },
    { label: "Nearest on every tick", value: `${fixed(frame.nearestRate, 2)} bit/s/Hz`, detail: `same channel, mean ${fixed(mean("nearestRate"), 2)}` },
    { label: "Ground margin", value: `${fixed(frame.groundMarginDb, 1)} dB`, detail: `missed on ${fixed(100 * missed, 1)} % of ticks` },
    { label: "Decision age", value: `${fixed(age, 1)} s`, detail: `${state.mergedTriggers} triggers merged` },
    { label: "Solve time", value: update ? `${Number((update.solveUs / 1000).toPrecision(2))} ms` : "–", detail: update ? `cause: ${update.cause}` : "no update yet" },
    { label: "Flight time", value: `${fixed(frame.timeS, 1)} s`, detail: `${fixed(frame.lagMs, 1)} ms behind the clock` },
  ]);
}

function drawMap(frame) {
  const flying = frame.uavs, recent = frames.slice(-trailFrames);
  const trails = flying.slice(0, mostLines).map(({ uav }) => {
    const points = recent.map(each => uavIn(each, uav));
    return { mode: "lines", hoverinfo: "skip", x: points.map(point => point?.x), y: points.map(point => point?.y), line: { color: muted(uav), width: 1.5, dash: "dot" } };
  });
  const links = groupsOf(flying, uav => uav.station).map(served => {
    const station = data.stations[served[0].station], along = key => served.flatMap(uav => [uav[key], station[key], null]);
    return { mode: "lines", hoverinfo: "skip", x: along("x"), y: along("y"), line: { color: strong(served[0].station), width: 2 } };
  });
  const markers = {
    mode: flying.length <= mostLines ? "markers+text" : "markers", x: flying.map(uav => uav.x), y: flying.map(uav => uav.y), customdata: flying.map(uav => uav.uav),
    text: flying.map(uav => plain(label(uav.uav))), textposition: "top center", hoverinfo: "text", cliponaxis: false,
    marker: { size: flying.map(uav => uav.uav === picked ? 16 : 11), color: flying.map(uav => muted(uav.uav)), line: { color: ink, width: 1.5 } },
  };
  draw("map", [...trails, ...links, ...networkTraces(data.stations, data.groundUsers), markers], { ...mapAxes(), showlegend: false, uirevision: 1, margin: { l: 50, r: 8, t: 8, b: 36 } }, still);
}

function drawTimeline(frame) {
  const x = frames.map(each => each.timeS), line = (name, y, style, more) => ({ name, x, y, mode: "lines", line: style, hoverinfo: "skip", ...more });
  const seen = [...new Set([picked, ...frame.uavs.map(uav => uav.uav)])].filter(uav => uav !== null).slice(0, mostLines).sort((a, b) => a - b);
  const handovers = frames.flatMap(each => each.uavs.filter(uav => uav.handedOver).map(uav => ({ ...uav, timeS: each.timeS })));
  const updates = frames.filter(each => each.update);
  draw("timeline", [
    ...seen.map(uav => line(plain(label(uav)), frames.map(each => uavIn(each, uav)?.rate), { color: muted(uav), width: 1 }, { opacity: uav === picked ? 1 : 0.45 })),
    line("Nearest", frames.map(each => each.nearestRate), { color: "#e69f00", width: 1.6 }),
    line("Least rate", frames.map(each => each.minRate), { color: ink, width: 2 }),
    { name: "Handover", mode: "markers", hoverinfo: "skip", x: handovers.map(each => each.timeS), y: handovers.map(each => each.rate), marker: { symbol: "diamond", size: 8, color: handovers.map(each => muted(each.uav)), line: { color: ink, width: 1 } } },
    { name: "Update", yaxis: "y2", showlegend: false, mode: "markers", hoverinfo: "skip", x: updates.map(each => each.timeS), y: updates.map(() => 0), marker: { symbol: "line-ns", size: 9, line: { color: "#566273", width: 1.5 } } },
    line("Ground", frames.map(each => each.groundMarginDb), { color: "#566273", width: 1 }, { yaxis: "y3", showlegend: false }),
  ], {
    ...timelineLayout([x[0], Math.max(frame.timeS, x[0] + Math.min(data.windowS, 10))], true, true),
    margin: { l: 56, r: 10, t: 10, b: 36 },
  }, still);
}

function drawLimits(frame) {
  const options = frame.uavs.map(uav => uav.uav), select = byId("uav");
  if ([...select.options].map(option => option.value).join() !== options.join()) {
    select.replaceChildren(...options.map(uav => new Option(label(uav), uav)));
  }
  select.value = picked;
  const uav = uavIn(frame, picked), limits = uav?.limits ?? { signal: 0, uavInterference: 0, groundInterference: 0, estimationError: 0 };
  const parts = [["Signal", limits.signal], ["UAV interference", limits.uavInterference], ["Ground interference", limits.groundInterference], ["Estimation error", limits.estimationError], ["Noise", 1]];
  const worst = parts.slice(1).reduce((most, part) => part[1] > most[1] ? part : most), floorDb = -20;
  byId("verdict").textContent = uav ? `${worst[0]}; SINR ${fixed(uav.sinrDb, 1)} dB` : "";
  draw("limits", [{
    type: "bar", orientation: "h", hoverinfo: "skip", base: floorDb, y: parts.map(part => part[0]), x: parts.map(part => Math.max(0, decibels(part[1]) - floorDb)),
    marker: { color: parts.map((part, index) => index === 0 ? strong(0) : part === worst ? alarm : "#9aa5b4") },
  }], {
    xaxis: axis("Power after the beam (dB over noise)", { range: [floorDb, Math.max(25, 5 * Math.ceil(decibels(limits.signal) / 5))], fixedrange: true }),
    yaxis: { autorange: "reversed", automargin: true, fixedrange: true, dtick: 1, ticksuffix: " " }, margin: { l: 50, r: 8, t: 2, b: 36 },
  }, still);
}

function redraw() {
  if (isStale && state) {
    isStale = false;
    showState();
    if (frames.length) {
      const frame = latest();
      picked = uavIn(frame, picked) ? picked : frame.uavs[0]?.uav ?? null;
      showFigures(frame);
      drawMap(frame);
      drawTimeline(frame);
      drawLimits(frame);
    }
  }
  setTimeout(redraw, redrawMs);
}

function pick(uav) {
  picked = uav ?? picked;
  isStale = true;
}

byId("description").textContent = data.description;
fillList("solver", "option", data.solvers);
byId("controls").addEventListener("submit", event => event.preventDefault());
byId("pause").addEventListener("click", () => control("paused", !state?.paused));
byId("optimise").addEventListener("click", () => control("optimise", true));
byId("speed").addEventListener("change", event => control("speed", Number(event.target.value)));
byId("period").addEventListener("change", event => control("period", event.target.value));
byId("solver").addEventListener("change", event => control("solver", event.target.value));
byId("uav").addEventListener("change", event => pick(Number(event.target.value)));
document.addEventListener("keydown", event => {
  if (event.target.matches("input, select") || event.ctrlKey || event.metaKey || event.altKey || !frames.length) return;
  const flying = latest().uavs.map(uav => uav.uav), step = { "[": -1, "]": 1 }[event.key];
  if (step) pick(flying.at((flying.indexOf(picked) + step) % flying.length));
  byId({ p: "pause", o: "optimise" }[event.key.toLowerCase()])?.click();
});
draw("map", networkTraces(data.stations, data.groundUsers), { ...mapAxes(), showlegend: false }, still).then(map => map.on("plotly_click", event => pick(event.points[0].customdata)));
for (const chart of document.querySelectorAll(".fill")) new ResizeObserver(() => chart.data && Plotly.Plots.resize(chart).catch(() => {})).observe(chart);

const events = new EventSource(`events${location.search}`);
events.addEventListener("open", () => { isConnected = isStale = true; });
events.addEventListener("error", () => { isConnected = false; isStale = true; });
events.addEventListener("tick", event => {
  const frame = JSON.parse(event.data);
  if (frames.length && frame.timeS <= latest().timeS) frames = [];
  frames.push(frame);
  while (frames.length > mostFrames || frame.timeS - frames[0].timeS > data.windowS) frames.shift();
  isStale = true;
});
events.addEventListener("state", event => {
  state = JSON.parse(event.data);
  if (state.done) events.close();
  isStale = true;
});
redraw();
