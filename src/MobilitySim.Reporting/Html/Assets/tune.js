const { summary } = data, { curves, recommendation: advice, optimiser } = summary;
const rateAxis = () => axis(`Least UAV rate (${rateUnit})`);
// A user's controller may set its own powers.
const isOwn = solver => data.summary.candidates.some(candidate => candidate.isOwn && candidate.solver === solver);
const nameOf = (solver, power) => plain(power === "optimize" && !isOwn(solver) ? `${solver}, powers optimised` : solver);
const recommendedName = advice.optimisingPays ? nameOf(advice.solver, advice.power) : "Simple rule";
const timeText = seconds => seconds < 1 ? `${Math.round(1e6 * seconds) / 1e3} ms` : `${seconds} s`;
const periodText = periodS => periodS === null ? "never" : periodS === 0 ? "fresh" : timeText(periodS);
const referenceOf = point => point.rate.mean / (1 + point.change.mean);
const hasCandidates = summary.candidates.length > 0, protectsP05 = summary.goal === "p05";

// Periods are the rungs of a ladder, so they stand at even steps.
function periodAxis(title, points) {
  const periods = [...new Set(points.map(point => point.periodS))].sort((a, b) => (a ?? Infinity) - (b ?? Infinity));
  return axis(title, { type: "category", categoryorder: "array", categoryarray: periods.map(periodText) });
}

function curve(name, points, color, marksChoice) {
  const isStar = point => marksChoice && point.isChosen;
  const isOut = point => point.harmsTooMuch || point.losesTheLink;
  return {
    name, mode: "lines+markers", line: { color }, x: points.map(point => periodText(point.periodS)),
    y: points.map(point => point.rate.mean), customdata: points.map(point => 100 * point.harm),
    error_y: { array: points.map(point => referenceOf(point) * (point.change.high - point.change.mean)), color, thickness: 1 },
    marker: {
      symbol: points.map(point => isStar(point) ? "star" : isOut(point) ? "x" : "circle"),
      size: points.map(point => isStar(point) ? 18 : isOut(point) ? 11 : 7), opacity: 1, line: { width: 0 },
    },
    hovertemplate: `%{y:.3f} ${rateUnit}, ground harm %{customdata:.2f} %`,
  };
}

const fifthPercentile = (points, color) => ({
  name: "5th percentile", mode: "lines+markers", line: { color, dash: "dot", width: 1.5 }, marker: { size: 5 },
  x: points.map(point => periodText(point.periodS)), y: points.map(point => point.p05), hovertemplate: `%{y:.3f} ${rateUnit}`,
});

const level = (name, rate, points) => ({
  name, mode: "lines", hoverinfo: "skip", line: { color: alarm, width: 1.5, dash: "dash" },
  x: points.map(point => periodText(point.periodS)), y: points.map(() => rate),
});

const lossLimit = points => level(`${Math.round(1e4 * summary.maxLoss) / 100} % under the best`,
  (1 - summary.maxLoss) * (protectsP05 ? points[0].p05 / (1 + points[0].p05Change.mean) : referenceOf(points[0])), points);

// For the tunings of earlier releases, which did not store what decided.
function drawUpdates() {
  const others = advice.optimisingPays || hasCandidates ? [] : curves.optimiserUpdates;
  byId("updates-key").textContent = "Bars are 95 % intervals of the difference from the best, seed by seed. A star marks the "
    + "chosen period, a cross too much harm or a link that is lost too often.";
  draw("updates", [
    curve(hasCandidates ? `${plain(optimiser.solver)}, mean` : recommendedName, curves.updates, strong(0), true),
    fifthPercentile(curves.updates, strong(0)),
    ...others.length ? [curve(nameOf(optimiser.solver, optimiser.power), others, strong(1), false)] : [],
    lossLimit(curves.updates),
  ], { xaxis: periodAxis("Update period", [...curves.updates, ...others]), yaxis: rateAxis() });
}

function drawBeams() {
  draw("beams", [curve("Mean", curves.beams, strong(0), true),
    ...protectsP05 ? [fifthPercentile(curves.beams, strong(0))] : [], lossLimit(curves.beams)],
    { xaxis: periodAxis("Beam period", curves.beams), yaxis: rateAxis() });
}

function drawPower() {
  const points = curves.powerLoop;
  byId("power-section").hidden = !points.length;
  if (!points.length) return;
  draw("power", [
    curve("Mean", points, strong(2), false), fifthPercentile(points, strong(2)),
    ...curves.guard ? [{ ...curve("Guard rule", [curves.guard], strong(1), false), mode: "markers" }] : [],
    level("Mean without the loop", referenceOf(points[0]), points),
  ], { xaxis: periodAxis("Power period", points), yaxis: { ...rateAxis(), rangemode: "tozero" } });
}

function drawHarm() {
  // No harm at all has no place on a log axis, so then the axis is linear.
  const isLog = advice.groundHarm > 0 && curves.tunedNearest.filter(rival => rival.harm > 0).length > 2;
  const point = (name, harm, rate, symbol, color) => ({
    name, mode: "markers", x: [100 * harm], y: [rate], marker: { symbol, color, size: symbol === "star" ? 18 : 10 },
    hovertemplate: `%{y:.3f} ${rateUnit} at %{x:.2f} %`,
  });
  const a3 = { ...rivalCurve(curves.tunedA3, isLog), name: "Tuned a3", mode: "lines", line: { color: strong(3), dash: "dot" } };
  const tried = point(nameOf(optimiser.solver, optimiser.power), optimiser.harm, optimiser.rate, "circle", strong(1));
  const balance = { ...rivalCurve(curves.tunedBalance ?? [], isLog), name: "Tuned balance", mode: "lines", line: { color: strong(2) } };
  draw("harm", [
    rivalCurve(curves.tunedNearest, isLog), a3, ...curves.tunedBalance?.length ? [balance] : [],
    ...hasCandidates ? [candidatePoints()] : advice.optimisingPays ? [] : [tried],
    point(recommendedName, advice.groundHarm, shownMean(advice), "star", strong(0)),
  ], harmAxes(isLog));
}

fillList("description", "p", summary.description);
const paragraph = text => element("p", text.replaceAll(" %", "\u00a0%"));
byId("verdict").textContent = summary.text[0];
const verdictEnd = summary.verdictParagraphs || summary.text.length;
const check = summary.mainAssumption ? [`Check first: ${summary.mainAssumption}`] : [];
byId("answer").replaceWith(...[...summary.text.slice(1, verdictEnd), ...check].map(paragraph));
fillList("details", "p", summary.text.slice(verdictEnd));
fillCandidates();
byId("repeat").hidden = !data.sweepCommand;
byId("sweep").textContent = data.sweepCommand;
if (new Set(curves.updates?.map(point => point.fit)).size > 1) {
  const fits = curves.updates.map(point => `${point.fit} at ${periodText(point.periodS)}`);
  byId("fits").textContent = `Take the rows with ${curves.fittedKey} = ${fits.join(", ")}.`;
}
fillList("warnings", "li", summary.warnings);
byId("expect").textContent = data.tableTitle;
fillFigures("figures", data.table);
byId("commands").textContent = data.commands.join("\n");
fillList("assumptions", "li", summary.assumptions);
fillChoices();
byId("updates-section").hidden = !curves.updates;
if (curves.updatesGoal) drawUpdateCurve();
else if (curves.updates) drawUpdates();
if (data.sounding) drawSounding();
byId("side-studies").hidden = !curves.beams;
byId("left-out").hidden = Boolean(curves.beams);
if (curves.beams) {
  drawPower();
  drawHarm();
  drawBeams();
}
