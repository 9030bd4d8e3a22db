// All parts of a rotating log on one page.
/* global data, byId, element, fixed, shareText, fillList, fillFigures, fillTable, ink, faintInk, rateUnit */
/* global TimeWindow, smoothed, chosenSmoothingS, showSmoothing, bandedTraces, drawTallPanels, unmeasuredMarks, needTraces */
/* global tableOfTraces */
const mostBoundaries = 100;
const dayS = 86400;
const tickStepsS = [1, 2, 5, 10, 30, 60, 120, 300, 600, 1800, 3600, 7200, 21600, 43200, dayS, 2 * dayS, 7 * dayS, 28 * dayS];
const timeWindow = new TimeWindow(data.parts.at(-1).toS, data.minRate.stepS, redraw);
const lengthS = span => Number((span.toS - span.fromS).toFixed(3));

function unixTimeS(timeS) {
  const part = data.parts.findLast(each => each.fromS <= timeS) ?? data.parts[0];
  return Date.parse(part.utc) / 1000 + timeS - part.fromS;
}

const utcText = timeS => new Date(Math.round(1000 * unixTimeS(timeS))).toISOString();

// The axis is labelled in UTC, but the points on it are in seconds. The CSV gives both.
function tableWithUtc(drawn) {
  const layout = { ...drawn.layout, xaxis: { title: { text: "Time (s)" } } };
  const [headers, ...rows] = tableOfTraces({ ...drawn, layout });
  const timeColumn = headers.indexOf("x");
  return [[...headers, "utc"], ...rows.map(row => [...row, utcText(row[timeColumn])])];
}

// Ticks at round times of day.
function utcAxis([fromS, toS]) {
  const datedLabelPx = 140;
  const leastStepS = (toS - fromS) / Math.min(8, innerWidth / datedLabelPx);
  const stepS = tickStepsS.find(step => step >= leastStepS) ?? leastStepS;
  const firstS = fromS + Math.ceil(unixTimeS(fromS) / stepS) * stepS - unixTimeS(fromS);
  const tickvals = Array.from({ length: Math.floor((toS - firstS) / stepS) + 1 }, (_, index) => firstS + index * stepS);
  const label = timeS => {
    const stamp = new Date(1000 * Math.round(unixTimeS(timeS))).toISOString();
    return `${stamp.slice(11, stepS < 60 ? 19 : 16)}<br>${stamp.slice(0, 10)}`;
  };
  return { title: { text: "UTC", standoff: 8 }, tickvals, ticktext: tickvals.map(label) };
}

function boundaryLines(range) {
  const shown = data.parts.slice(1).filter(part => part.fromS > range[0] && part.fromS < range[1]);
  const line = { color: faintInk, width: 1, dash: "dot" };
  const lines = shown.map(({ fromS }) => ({ type: "line", yref: "paper", x0: fromS, x1: fromS, y0: 0, y1: 1, line }));
  return lines.length <= mostBoundaries ? lines : [];
}

function gapWords(gap) {
  if (gap.isLogged) return { label: "not measured", cause: "Not measured: a lost UAV, or a stall" };
  if (gap.isClockStep) return { label: "clock step", cause: "Skipped by the clock: it was set, or the machine slept" };
  return { label: "not logged", cause: "Not logged: no part covers it" };
}

function redraw() {
  const { range } = timeWindow;
  showSmoothing(data.minRate, range, data.minRate.stepS);
  const traces = bandedTraces("Least UAV rate", smoothed(data.minRate, range, chosenSmoothingS(range)), ink);
  traces.push(...needTraces(range));
  const gaps = unmeasuredMarks(data.gaps.map(gap => ({ ...gap, label: gapWords(gap).label })), range);
  const panel = { title: `Rate (${rateUnit})`, heightPx: 300, traces, axis: { rangemode: "tozero" } };
  const shapes = [...gaps.shapes, ...boundaryLines(range)];
  const marks = { shapes, annotations: gaps.annotations, xaxis: utcAxis(range), table: tableWithUtc };
  drawTallPanels("timeline", [panel], range, marks);
}

function partName(part) {
  if (!part.report) return part.name;
  const link = element("a", part.name);
  link.href = `./${part.report}`;
  return link;
}

function listParts() {
  const headers = ["Part", "Length (s)", "Least rate, mean", "Outage (%)", "Handovers", "Not measured (s)", "Warnings", ""];
  fillTable("parts", headers, data.parts.map(part => [
    partName(part),
    lengthS(part),
    fixed(part.meanRate, 2),
    shareText(part.summary.outageFraction, 1),
    part.summary.handovers,
    fixed(part.summary.unmeasuredS, 1),
    part.summary.warnings.length,
    part.summary.complete ? "" : "incomplete",
  ]));
}

function listGaps() {
  fillTable("gaps", ["From", "For (s)", "Why"], data.gaps.map(gap => [gap.utc, lengthS(gap), gapWords(gap).cause]));
  byId("gaps").hidden = !data.gaps.length;
  byId("gapless").hidden = data.gaps.length > 0;
}

byId("description").textContent = `From ${data.parts[0].utc} to ${utcText(data.parts.at(-1).toS)}`;
fillList("warnings", "li", data.warnings);
fillFigures("figures", data.figures);
listParts();
listGaps();
redraw();
timeWindow.follow("timeline");
