// The live dashboard.
const redrawMs = 200;
let picked = null;

function statusText() {
  if (state.done) return "";
  if (!isConnected) return "The connection is lost; trying again.";
  if (frames.length && latest().lost.length) {
    const lost = latest().lost.map(uav => `UAV ${uav.name} (${fixed(uav.silentS, 0)} s)`).join(", ");
    return `No telemetry from ${lost}. The least rate is not measured meanwhile.`;
  }
  return frames.length && !latest().uavs.length ? "No UAV is flying." : "";
}

function showState() {
  showControls();
  const packets = Object.entries(state.packets ?? {}).map(([fault, count]) => `${count} ${fault}`);
  const unmeasured = frames.length && latest().unmeasuredS ? ` Not measured so far: ${fixed(latest().unmeasuredS, 1)} s.` : "";
  byId("packets").textContent = packets.length ? `Packets: ${packets.join(", ")}.${unmeasured}` : "";
  fillList("warnings", "li", [refusal, statusText(), ...state.warnings].filter(Boolean));

  // Only once, so that the path can be selected and copied.
  if (state.ending && !byId("ending").hasChildNodes()) {
    const { complete, verdict, report } = state.ending;
    fillList("ending", "p", [
      `${complete ? "The run has ended." : "The run was stopped."} ${verdict.join(" ")}`,
      ["The report is at ", element("code", report)],
    ]);
  }
}

function showProgress(frame) {
  const secondsOf = ticks => fixed(ticks * data.tickS, 1);
  const whole = data.tickCount ? ` of ${secondsOf(data.tickCount)}` : "";
  byId("progress").hidden = !data.tickCount;
  byId("progress").value = data.tickCount ? (frame.tick + 1) / data.tickCount : 0;
  byId("elapsed").textContent = `${secondsOf(frame.tick + 1)}${whole} s, ${fixed(frame.lagMs, 0)} ms behind the clock`;
}

const besideRate = frame => hasCarrier ? `${frame.failures} links lost` : `${fixed(frame.minKbps, 0)} kbit/s`;

function showFigures(frame) {
  const { harm, weakest, uavs } = frame;
  const recentMean = key => {
    const { sum, count } = spreadOver(recentSeries(each => each[key]), 0, Infinity);
    return `mean ${fixed(count ? sum / count : null, 2)}`;
  };
  const most = key => uavs.some(uav => uav[key] !== null) ? Math.max(...uavs.map(uav => uav[key] ?? -Infinity)) : null;
  const sending = uavs.filter(uav => uav.txPowerDbm !== null);
  const meanPowerDbm = sending.length ? sending.reduce((sum, uav) => sum + uav.txPowerDbm, 0) / sending.length : null;
  const update = frames.findLast(each => each.update)?.update;
  const solved = update ? `solved in ${Number((update.solveUs / 1000).toPrecision(2))} ms (${update.cause})` : "no recent update";
  const budget = harm.budget === null ? "" : `budget ${Number((100 * harm.budget).toPrecision(6))} %, `;
  const need = {
    label: "Need met so far",
    value: `${needText(frame.needMet)} %`,
    detail: `${fixed(data.need, 2)} ${rateUnit}`,
  };
  fillFigures("figures", [
    ...data.need ? [need] : [],
    {
      label: "Least UAV rate",
      value: frame.lost.length ? "unknown" : `${fixed(frame.minRate, 2)} ${rateUnit}`,
      detail: frame.lost.length ? "not measured" : `${besideRate(frame)}, ${recentMean("minRate")}`,
    },
    {
      label: "Ground harm so far",
      value: `${shareText(harm.soFar, 2)} %`,
      detail: `${budget}floor ${shareText(harm.floor, 2)} %`,
    },
    {
      label: "Ground rate lost",
      value: `${shareText(harm.rateLoss, 0)} %`,
      detail: `worst user's harm ${shareText(harm.worst, 1)} %`,
    },
    {
      label: "Nearest, same channel",
      value: frame.lost.length ? "unknown" : `${fixed(frame.nearestRate, 2)} ${rateUnit}`,
      detail: `${recentMean("nearestRate")}, harm ${shareText(harm.nearestSoFar, 2)} %`,
    },
    { label: "Weakest link", value: weakest ? label(weakest.uav) : "–", detail: weakest?.text ?? "" },
    { label: "UAV power, mean", value: `${fixed(meanPowerDbm, 1)} dBm`, detail: `at most ${fixed(most("txPowerDbm"), 1)} dBm` },
    {
      label: "Decision age",
      value: `${fixed(most("decisionAgeS"), 1)} s`,
      detail: state.mergedTriggers ? `${solved}, ${state.mergedTriggers} merged` : solved,
    },
  ]);
}

function showUavChoice(flying) {
  const select = byId("uav");
  picked = flying.includes(picked) ? picked : flying[0] ?? null;
  if ([...select.options].map(option => option.value).join() !== flying.join()) {
    select.replaceChildren(...flying.map(uav => new Option(label(uav), uav)));
  }
  select.value = picked;
}

function showFrame(frame) {
  showUavChoice(frame.uavs.map(uav => uav.uav));
  showProgress(frame);
  showFigures(frame);
  drawLiveMap(frame.uavs, picked);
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
  picked = uav ?? picked;
  isStale = true;
}

function onKey(event) {
  if (event.target.matches("input, select") || event.ctrlKey || event.metaKey || event.altKey || !frames.length) return;
  const flying = latest().uavs.map(uav => uav.uav);
  const step = { "[": -1, "]": 1 }[event.key];
  if (step) pick(flying.at((flying.indexOf(picked) + step) % flying.length));
  byId({ p: data.isFeed ? "" : "pause", o: "optimise" }[event.key.toLowerCase()])?.click();
}

byId("description").textContent = data.description;
wireControls();
byId("uav").addEventListener("change", event => pick(Number(event.target.value)));
byId("smoothing").addEventListener("input", () => { isStale = true; });
document.addEventListener("keydown", onKey);
drawLiveMap([], null).then(map => map.on("plotly_click", event => pick(event.points[0].customdata)));
connect();
redraw();
