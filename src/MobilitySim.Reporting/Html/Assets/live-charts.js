// The dashboard's three charts.
const trailFrames = 150;
const mostLines = 8;
const budgetFloorDb = -20;

const smallAxis = (title, more) =>
  axis("", { title: { text: title, standoff: 2, font: { size: 12 } }, tickfont: { size: 11 }, ...more });
const decibels = ratio => 10 * Math.log10(Math.max(ratio, 1e-3));

// On this map, a cross is a lost link.
const asSquares = trace =>
  ({ ...trace, marker: { symbol: "square", size: Math.min(5, trace.marker.size), color: trace.marker.line.color } });

function drawLiveMap(flying, lost, picked) {
  const recent = frames.slice(-trailFrames);
  const trails = flying.filter(({ uav }, index) => index < mostLines || uav === picked).map(({ uav }) => {
    const points = recent.map(frame => uavIn(frame, uav));
    return {
      name: plain(label(uav)),
      mode: "lines",
      hoverinfo: "skip",
      x: points.map(point => point?.x),
      y: points.map(point => point?.y),
      line: { color: muted(uav), width: 1.5, dash: "dot" },
    };
  });
  const links = groupsOf(flying.filter(uav => uav.blocks !== 0), uav => uav.station).map(served => {
    const { station } = served[0];
    const along = key => served.flatMap(uav => [uav[key], data.stations[station][key], null]);
    const line = { color: stationColour(station), width: flying.length > 20 ? 1 : 2 };
    return { name: `Link to station ${station}`, mode: "lines", hoverinfo: "skip", x: along("x"), y: along("y"), line };
  });
  const sides = labelSides([
    ...flying.length <= mostLines ? flying.map(uav => ({ ...uav, text: shortLabel(uav.uav) })) : [],
    ...lost.map(uav => ({ ...uav, text: lostLabel(uav.uav) })),
  ]);
  const markers = {
    name: "UAV",
    mode: flying.length <= mostLines ? "markers+text" : "markers",
    x: flying.map(uav => uav.x),
    y: flying.map(uav => uav.y),
    customdata: flying.map(uav => uav.uav),
    text: flying.map(uav => plain(shortLabel(uav.uav))),
    textposition: flying.map(({ uav }) => sides.get(uav)),
    textfont: { size: 12 },
    hovertext: flying.map(uav => plain(label(uav.uav))),
    hoverinfo: "text",
    cliponaxis: false,
    marker: {
      size: flying.map(uav => uav.uav === picked ? 16 : flying.length > 20 ? 6 : 11),
      color: flying.map(uav => muted(uav.uav)),
      line: { color: ink, width: 1.2 },
    },
  };
  const legend = { orientation: "h", x: 0, y: 1, yanchor: "bottom", font: { size: 12 }, itemdoubleclick: false };
  const axes = { xaxis: smallAxis("East (m)"), yaxis: smallAxis("North (m)", { scaleanchor: "x" }) };
  const layout = { ...axes, showlegend: true, legend, uirevision: 1, margin: { l: 44, r: 8, t: 8, b: 30 } };
  const unlisted = traces => traces.map(trace => ({ ...trace, showlegend: false }));
  const [groundUsers, stations] = networkTraces(data.stations, data.groundUsers);
  return draw("map", [
    ...unlisted([...trails, ...links]),
    asSquares(groundUsers),
    ...unlisted([stations]),
    ...placeMarkTraces(placeMarks),
    ...unlisted([lostUavTrace(lost, sides), markers]),
  ], layout);
}

// The recent ticks in the shape of a report's data.
function recentRun() {
  const percentOf = key => recentSeries(({ harm }) => harm[key] === null ? null : 100 * harm[key]);
  return {
    minRate: recentSeries(frame => frame.minRate),
    nearestRate: recentSeries(frame => frame.nearestRate),
    groundMarginDb: recentSeries(frame => frame.groundMarginDb),
    harm: percentOf("inFlight"),
    nearestHarm: percentOf("nearestInFlight"),
    floor: percentOf("floorInFlight"),
    budget: percentOf("budget"),
    handovers: recentSeries(frame => frame.uavs.reduce((sum, uav) => sum + uav.handovers, 0)),
    updates: recentSeries(frame => frame.update ? 1 : 0),
    infeasibleUpdates: recentSeries(frame => frame.update?.feasible === false ? 1 : 0),
  };
}

function powerPanel(range, picked) {
  const flying = latest().uavs.map(uav => uav.uav);
  const traces = (flying.length <= mostLines ? flying : [picked]).map(uav => {
    const curve = smoothed(recentSeries(frame => uavIn(frame, uav)?.txPowerDbm), range, chosenSmoothingS(range));
    const line = { color: muted(uav), width: uav === picked ? 2.4 : 1.2 };
    return lineTrace(plain(shortLabel(uav)), curve, line, { showlegend: uav === picked });
  });
  return { title: "Power<br>(dBm)", heightPx: 70, traces };
}

function recentDropouts() {
  const spans = [];
  frames.forEach((frame, index) => {
    if (isMeasured(frame)) return;
    if (index === 0 || isMeasured(frames[index - 1])) spans.push({ fromS: frame.timeS, label: "not measured" });
    spans.at(-1).toS = frame.timeS + data.tickS;
  });
  return spans;
}

function drawLiveTimeline(picked) {
  const run = recentRun();
  const range = [frames[0].timeS, Math.max(latest().timeS, frames[0].timeS + Math.min(data.windowS, 10))];
  showSmoothing(run.minRate, range, data.tickS);

  // The two harms have the colours of the two rates, which the legend explains already.
  const harm = harmPanel(run, range, 80);
  const unlistedIfSolid = trace => ({ ...trace, showlegend: Boolean(trace.line.dash) });
  const lowPanels = [
    ...(hasValues(run.harm) ? [{ ...harm, title: "Harm<br>(%)", traces: harm.traces.map(unlistedIfSolid) }] : []),
    ...(hasValues(run.groundMarginDb) ? [{ ...marginPanel(run, range, 56), title: "Margin<br>(dB)" }] : []),
    powerPanel(range, picked),
  ];
  const rates = ratePanel(run, range, 170);
  const dropouts = unmeasuredMarks(recentDropouts(), range);
  const changes = changeMarks(frames.flatMap(frame => frame.changes.map(text => ({ timeS: frame.timeS, text }))), range);
  drawPanels("timeline", [
    { ...rates, traces: [...rates.traces, ...recentFailureTraces()] },
    ...eventPanels(run, range),
    ...lowPanels.map(panel => ({ ...panel, axis: { ...panel.axis, nticks: 4, tickfont: { size: 11 } } })),
  ], range, {
    isFixed: true,
    shapes: [...dropouts.shapes, ...changes.shapes],
    annotations: [...dropouts.annotations, ...changes.annotations],
  });
}

function drawLimits(uav) {
  const limits = uav?.limits ?? { signal: 0, uavInterference: 0, groundInterference: 0, estimationError: 0 };
  const parts = [
    { name: "Signal", ratio: limits.signal },
    { name: "UAV interference", ratio: limits.uavInterference },
    { name: "Ground interference", ratio: limits.groundInterference },
    { name: "Estimation error", ratio: limits.estimationError },
    { name: "Noise", ratio: 1 },
  ];
  const largest = parts.slice(1).reduce((most, part) => part.ratio > most.ratio ? part : most);
  const topDb = Math.max(25, 5 * Math.ceil(decibels(limits.signal) / 5));
  const signal = uav?.blocks === 0 ? "The link is lost" : `SINR ${fixed(uav?.sinrDb, 1)} dB at ${fixed(uav?.txPowerDbm, 1)} dBm`;
  byId("verdict").textContent = uav ? signal : "";
  draw("limits", [{
    type: "bar",
    orientation: "h",
    hoverinfo: "skip",
    base: budgetFloorDb,
    y: parts.map(part => part.name),
    x: parts.map(part => Math.max(0, decibels(part.ratio) - budgetFloorDb)),
    marker: { color: parts.map((part, index) => index === 0 ? strong(0) : part === largest ? alarm : faintInk) },
  }], {
    xaxis: smallAxis("dB over noise", { range: [budgetFloorDb, topDb], fixedrange: true }),
    yaxis: { autorange: "reversed", automargin: true, fixedrange: true, dtick: 1, ticksuffix: " ", tickfont: { size: 11 } },
    margin: { l: 50, r: 8, t: 2, b: 30 },
  }, { table: () => [["part", "over_noise"], ...parts.map(part => [part.name, part.ratio])] });
}
