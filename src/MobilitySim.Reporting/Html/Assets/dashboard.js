// The live dashboard.
const redrawMs = 200;
let picked = null;

function statusText() {
  if (state.done) return "";
  if (!isConnected) return "The connection is lost; trying again.";
  if (latest()?.stalled) return "The program stood still. Nothing is measured until the feed is current again.";
  if (frames.length && latest().lost.length) {
    const lost = latest().lost.map(uav => `${uavTitle(uav.name)} (${fixed(uav.silentS, 0)} s)`).join(", ");
    return `No telemetry from ${lost}. The least rate is not measured meanwhile.`;
  }
  return frames.length && !latest().uavs.length ? "No UAV is flying." : "";
}

function showState() {
  showControls();
  fillList("warnings", "li", [refusal, statusText(), ...[...state.warnings].reverse()].filter(Boolean));

  // Only once, so that the path can be selected and copied.
  if (state.ending && !byId("ending").hasChildNodes()) showEnding(state.ending);
}

function showEnding({ complete, verdict: [answer, ...reasons], report, parts, log }) {
  const scope = parts > 1 ? ` These figures are over all its ${parts} parts.` : "";
  const reports = log
    ? ["'mobilitysim report' on ", element("code", log), " shows the parts together. The last part's report is at "]
    : ["The report is at "];
  byId("ending").append(
    element("p", `${complete ? "The run has ended." : "The run was stopped."}${scope} ${answer}`),
    element("p", [...reports, element("code", report)], "aside"),
  );
  if (reasons.length) byId("ending").append(element("details", [element("summary", "More"), element("p", reasons.join(" "))]));
}

function showProgress(frame) {
  const secondsOf = ticks => fixed(ticks * data.tickS, 1);
  const whole = data.tickCount ? ` of ${secondsOf(data.tickCount)}` : "";
  byId("progress").hidden = !data.tickCount;
  byId("progress").value = data.tickCount ? (frame.tick + 1) / data.tickCount : 0;
  const unmeasured = frame.unmeasuredS ? `, ${fixed(frame.unmeasuredS, 1)} s not measured` : "";
  byId("elapsed").textContent = `${secondsOf(frame.tick + 1)}${whole} s${unmeasured}, ${fixed(frame.lagMs, 0)} ms behind the clock`;
}

function showUavChoice(flying) {
  const select = byId("uav");
  picked = flying.includes(picked) ? picked : flying[0] ?? null;
  const listed = [...select.options].map(option => [option.value, option.textContent]);
  if (listed.join() !== flying.map(uav => [uav, listedLabel(uav)]).join()) {
    select.replaceChildren(...flying.map(uav => new Option(listedLabel(uav), uav)));
  }
  select.value = picked;
}

function showFrame(frame) {
  const weakest = usualWeakest();
  if (byId("follow").checked && weakest) picked = weakest.uav;
  showUavChoice(frame.uavs.map(uav => uav.uav));
  showProgress(frame);
  showCards(frame, weakest);
  showDetails(frame);
  drawLiveMap(frame.uavs, frame.lost, picked);
  drawLiveTimeline(picked);
  drawLimits(uavIn(frame, picked));
}

function redraw() {
  try {
    if (!isStale || !state) return;
    isStale = false;
    showState();
    if (frames.length) showFrame(latest());
  } finally {
    setTimeout(redraw, redrawMs);
  }
}

function pick(uav) {
  if (uav === undefined) return;
  picked = uav;
  byId("follow").checked = false;
  isStale = true;
}

function onKey(event) {
  if (event.target.matches("input:not(#follow), select") || event.ctrlKey || event.metaKey || event.altKey || !frames.length) return;
  const flying = latest().uavs.map(uav => uav.uav);
  const step = { "[": -1, "]": 1 }[event.key];
  if (step) pick(flying.at((flying.indexOf(picked) + step) % flying.length));
  byId({ p: data.isFeed ? "" : "pause", o: "optimise" }[event.key.toLowerCase()])?.click();
}

byId("description").textContent = data.description;
wireControls();
byId("uav").addEventListener("change", event => pick(Number(event.target.value)));
for (const id of ["smoothing", "follow"]) byId(id).addEventListener("input", () => { isStale = true; });
document.addEventListener("keydown", onKey);
drawLiveMap([], [], null).then(map => map.on("plotly_click", event => pick(event.points[0].customdata)));
connect();
redraw();
