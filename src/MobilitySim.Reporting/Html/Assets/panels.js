// Panels stacked on one time axis, as the report, the comparison and the dashboard draw them.
// A panel is { title, heightPx, traces } with optional settings of its axis.
const mostEventMarks = 120;
const densityBins = 80;
const panelGapPx = 14;
const nearestColour = "#e69f00";

function lineTrace(name, curve, line, more) {
  return { name, x: curve.x, y: curve.mean, mode: "lines", line, meta: { low: curve.low, high: curve.high }, ...more };
}

// One outline for each unbroken part of the curve.
function bandTrace(name, curve, colour, opacity = "24") {
  const outline = { x: [], y: [] };
  let part = [];
  for (let point = 0; point <= curve.x.length; point++) {
    if ((curve.mean[point] ?? null) !== null) {
      part.push(point);
    } else if (part.length) {
      const back = [...part].reverse();
      outline.x.push(...part.map(at => curve.x[at]), ...back.map(at => curve.x[at]), null);
      outline.y.push(...part.map(at => curve.high[at]), ...back.map(at => curve.low[at]), null);
      part = [];
    }
  }
  return { name, ...outline, mode: "none", fill: "toself", fillcolor: colour + opacity, showlegend: false, hoverinfo: "skip" };
}

function bandedTraces(name, curve, colour, more) {
  const line = lineTrace(name, curve, { color: colour, width: 1.8 }, more);
  return [bandTrace(name, curve, colour), line].map(trace => ({ ...trace, legendgroup: name }));
}

const levelTrace = (name, level, range, line) => ({ name, x: [...range], y: [level, level], mode: "lines", line });
const needTraces = range => data.need ? [levelTrace("Need", data.need, range, { color: alarm, width: 1.5, dash: "dash" })] : [];

function ratePanel(run, range, heightPx) {
  const curve = series => smoothed(series, range, chosenSmoothingS(range));
  const [band, least] = bandedTraces("Least UAV rate", curve(run.minRate), ink);
  const nearest = lineTrace("Nearest", curve(run.nearestRate), { color: nearestColour, width: 1.5 });
  const need = needTraces(range);
  const traces = [band, ...(hasValues(run.nearestRate) ? [nearest] : []), least, ...need];
  return { title: `Rate (${rateUnit})`, heightPx, traces, axis: { rangemode: "tozero" } };
}

function harmPanel(run, range, heightPx) {
  const lines = [
    ["Budget", run.budget, { color: alarm, width: 1.5, dash: "dash", shape: "hv" }],
    ["Floor, UAVs silent", run.floor, { color: softInk, width: 1.5, dash: "dot" }],
    ["Nearest's harm", run.nearestHarm, { color: nearestColour, width: 1.5 }],
    ["Harm", run.harm, { color: ink, width: 1.8 }],
  ].filter(([, series]) => hasValues(series));
  const traces = lines.map(([name, series, line]) => lineTrace(name, smoothed(series, range, 0), line, { meta: {} }));
  return harmPanelOf(traces, heightPx);
}

function harmPanelOf(traces, heightPx) {
  // A share of the first few ticks swings wildly, and must not set the scale.
  const settled = traces.flatMap(trace => trace.y.slice(Math.floor(trace.y.length / 10)));
  const top = 1.15 * Math.max(0.1, ...settled);
  return { title: "Harm so<br>far (%)", heightPx, traces, axis: { range: [Math.min(-top / 30, ...settled), top] } };
}

function marginPanel(run, range, heightPx) {
  const curve = smoothed(run.groundMarginDb, range, chosenSmoothingS(range));
  const target = { ...levelTrace("Ground target", 0, range, { color: alarm, width: 1 }), showlegend: false };
  const traces = [...bandedTraces("Worst ground user", curve, softInk, { showlegend: false }), target];
  return { title: "Worst user's<br>margin (dB)", heightPx, traces };
}

function eventMarks(counts, range, color) {
  const [first, last] = entriesIn(counts, range);
  const entries = Array.from({ length: Math.max(0, last - first + 1) }, (_, offset) => first + offset);
  const marked = entries.filter(index => counts.value[index] > 0);
  return {
    mode: "markers",
    x: marked.map(index => entryTime(counts, index)),
    y: marked.map(index => counts.value[index]),
    marker: { symbol: "line-ns", size: 12, line: { color, width: 1.5 } },
    meta: { quantity: "Count" },
  };
}

// Bins of a round length, in which a round period gives a level density.
function eventDensity(counts, range, color) {
  const roughS = (range[1] - range[0]) / densityBins;
  const decadeS = 10 ** Math.floor(Math.log10(roughS));
  const roundS = decadeS * [1, 2, 4, 10].find(factor => factor * decadeS >= roughS);
  const width = Math.max(1, Math.round(roundS / counts.stepS));
  const [first, last] = entriesIn(counts, range);
  const steps = { x: [], y: [] };
  for (let start = first - first % width; start <= last; start += width) {
    // The last bin reaches back for its full length, or one event in a sliver would make a peak.
    const end = Math.min(start + width, counts.value.length) - 1;
    const { sum, count } = spreadOver(counts, end - width + 1, end);
    steps.x.push(entryTime(counts, start));
    steps.y.push(count ? 60 * sum / (count * counts.stepS) : 0);
  }
  steps.x.push(entryTime(counts, last + 1));
  steps.y.push(steps.y.at(-1));
  const style = { mode: "lines", line: { color, width: 1, shape: "hv" }, fill: "tozeroy", fillcolor: `${color}55` };
  return { ...steps, ...style, meta: { quantity: "Per minute" } };
}

// A mark for each event while they are few, and their density when they are many. A kind is { name, counts, colour }.
function eventPanel(kinds, range) {
  const inRange = kind => spreadOver(kind.counts, ...entriesIn(kind.counts, range));
  const isDense = inRange(kinds[0]).sum > mostEventMarks;
  const traces = kinds.filter((kind, index) => index === 0 || inRange(kind).sum > 0).map((kind, index) => ({
    ...(isDense ? eventDensity : eventMarks)(kind.counts, range, kind.colour),
    name: kind.name,
    showlegend: index > 0,
  }));
  const peak = Math.max(1, ...traces[0].y);

  // On so long an axis, marks of any count stand in one row.
  const [low, high] = isDense ? [0, 1.1 * peak] : [-100 * peak, 100 * peak];
  const { sum, count } = inRange(kinds[0]);
  const perMinute = Number((60 * sum / (count * kinds[0].counts.stepS)).toPrecision(2));
  const label = isDense ? `${kinds[0].name}<br>${perMinute}/min` : kinds[0].name;
  const labelled = { tickvals: [(low + high) / 2], ticktext: [label], tickfont: { size: 11 } };
  return { title: "", heightPx: 22, traces, axis: { range: [low, high], showgrid: false, ...labelled } };
}

const eventPanels = (run, range) => [
  eventPanel([{ name: "Handovers", counts: run.handovers, colour: strong(0) }], range),
  eventPanel([
    { name: "Updates", counts: run.updates, colour: softInk },
    {
      name: hasValues(run.budget) ? "Held at the outage rate" : "Ground target out of reach",
      counts: run.infeasibleUpdates,
      colour: alarm,
    },
  ], range),
];

// Marks for changes of settings, each of which is { timeS, text }.
function changeMarks(changes, range) {
  const shown = changes.filter(change => change.timeS >= range[0] && change.timeS <= range[1]);
  const line = { color: strong(2), width: 1.5, dash: "dash" };
  const label = { yref: "paper", y: 1, yanchor: "top", textangle: 90, showarrow: false, font: { size: 11, color: strong(2) } };

  // A label that stuck out of the chart would be cut off.
  const sideAt = timeS => timeS > range[1] - (range[1] - range[0]) / 20 ? "right" : "left";
  return {
    shapes: shown.map(({ timeS }) => ({ type: "line", yref: "paper", x0: timeS, x1: timeS, y0: 0, y1: 1, line })),
    annotations: groupsOf(shown, change => change.timeS).map(together => ({
      ...label,
      x: together[0].timeS,
      xanchor: sideAt(together[0].timeS),
      text: plain(together.map(change => change.text).join(", ")),
    })),
  };
}

const panelsHeightPx = panels => panels.reduce((sum, panel) => sum + panel.heightPx + panelGapPx, -panelGapPx);

// The panels share the chart's height in proportion. "marks" are lines, shades and notes across all of them.
function drawPanels(id, panels, range, marks = {}) {
  const suffixOf = index => index ? index + 1 : "";
  const wholePx = panelsHeightPx(panels);
  const layout = {
    xaxis: axis("Time (s)", {
      anchor: `y${suffixOf(panels.length - 1)}`,
      range: [...range],
      fixedrange: marks.isFixed,
      ...marks.xaxis,
    }),
    margin: { l: 74, r: 12, t: 30, b: 44 },
    legend: { orientation: "h", x: 0, y: 1.005, yanchor: "bottom", font: { size: 12 }, traceorder: "normal", tracegroupgap: 0 },
    showlegend: true,
    hovermode: marks.hovermode ?? false,
    shapes: marks.shapes ?? [],
    annotations: [...marks.annotations ?? []],
  };
  let abovePx = 0;
  panels.forEach((panel, index) => {
    const domain = [Math.max(0, 1 - (abovePx + panel.heightPx) / wholePx), 1 - abovePx / wholePx];
    const title = { text: panel.title, font: { size: 12 } };
    layout[`yaxis${suffixOf(index)}`] = axis("", { title, domain, fixedrange: true, automargin: false, ...panel.axis });
    abovePx += panel.heightPx + panelGapPx;
  });
  const traces = panels.flatMap((panel, index) => panel.traces.map(trace => ({ ...trace, yaxis: `y${suffixOf(index)}` })));
  return draw(id, traces, layout, { doubleClick: "autosize", table: marks.table });
}

// For a page that scrolls: the chart grows to give each panel its height.
function drawTallPanels(id, panels, range, marks) {
  byId(id).style.height = `${panelsHeightPx(panels) + 80}px`;
  return drawPanels(id, panels, range, marks);
}
