// The dashboard's figures: cards for what matters most, and a line for the rest.
/* global data, state, byId, fixed, shareText, needText, fillFigures, rateUnit, hasCarrier */
/* global spreadOver, recentSeries, isMeasured, uavTitle */
/* exported showCards, showDetails */
const longestLargeName = 26;

const percent = (share, digits) => `${shareText(share, digits)}\u00a0%`;

function recentMean(key) {
  const { sum, count } = spreadOver(recentSeries(frame => frame[key]), 0, Infinity);
  return `mean\u00a0${fixed(count ? sum / count : null, 2)}`;
}

const rateText = (frame, key) => isMeasured(frame) ? `${fixed(frame[key], 2)} ${rateUnit}` : "unknown";

const needCard = frame => ({
  label: "Need met so far",
  value: `${needText(frame.needMet)} %`,
  detail: `of the ${frame.unmeasuredS ? "measured " : ""}flight at ${fixed(data.need, 2)}\u00a0${rateUnit} or more`,
});

function leastRateCard(frame) {
  const linksLost = `${frame.failures}\u00a0${frame.failures === 1 ? "link" : "links"}\u00a0lost`;
  const beside = hasCarrier ? linksLost : `${fixed(frame.minKbps, 0)}\u00a0kbit/s`;
  return {
    label: "Least UAV rate",
    value: rateText(frame, "minRate"),
    detail: `${isMeasured(frame) ? recentMean("minRate") : "not measured"}, ${beside}`,
  };
}

function weakestCard(weakest) {
  const label = "Weakest most often";
  if (!weakest) return { label, value: "–", detail: "" };
  const seconds = Number((weakest.ticks * data.tickS).toPrecision(2));
  const span = `the last ${seconds}\u00a0s${weakest.ticks < frames.length ? " measured" : ""}`;
  const detail = `for ${percent(weakest.share, 0)} of ${span}; held down most by ${weakest.limit}`;
  return { label, value: uavTitle(weakest.name), detail };
}

function groundCards({ harm }) {
  const budget = harm.budget === null ? "" : `budget\u00a0${Number((100 * harm.budget).toPrecision(6))}\u00a0%, `;
  const floor = `floor\u00a0${percent(harm.floorInFlight, 2)}`;
  return [
    { label: "Ground harm in flight", value: percent(harm.inFlight, 2), detail: budget + floor },
    { label: "Ground rate lost", value: percent(harm.rateLoss, 0), detail: `worst user's harm ${percent(harm.worst, 1)}` },
  ];
}

const nearestCard = frame => ({
  label: "Nearest, same channel",
  value: rateText(frame, "nearestRate"),
  detail: `${recentMean("nearestRate")}, harm\u00a0${percent(frame.harm.nearestInFlight, 2)}`,
});

function showCards(frame, weakest) {
  const before = [...data.need ? [needCard(frame)] : [], leastRateCard(frame)];
  fillFigures("figures", [...before, weakestCard(weakest), ...groundCards(frame), nearestCard(frame)]);
  const card = byId("figures").children[before.length];
  card.id = "weakest";
  card.classList.toggle("long", weakest?.name.length > longestLargeName);
}

function powerText(uavs) {
  const powersDbm = uavs.map(uav => uav.txPowerDbm).filter(powerDbm => powerDbm !== null);
  if (!powersDbm.length) return "";
  const meanDbm = powersDbm.reduce((sum, powerDbm) => sum + powerDbm) / powersDbm.length;
  return `UAV power: mean ${fixed(meanDbm, 1)} dBm, at most ${fixed(Math.max(...powersDbm), 1)} dBm.`;
}

function decisionText(uavs) {
  if (!uavs.length) return "";
  const ageS = Math.max(...uavs.map(uav => uav.decisionAgeS));
  const update = frames.findLast(frame => frame.update)?.update;
  const solved = update ? `, solved in ${Number((update.solveUs / 1000).toPrecision(2))} ms (${update.cause})` : "";
  const merged = state.mergedTriggers ? `, ${state.mergedTriggers} merged` : "";
  return `Decision: ${fixed(ageS, 1)} s old${solved}${merged}.`;
}

function packetsText() {
  const counts = Object.entries(state.packets ?? {}).map(([fault, count]) => `${count} ${fault}`);
  return counts.length ? `Packets: ${counts.join(", ")}.` : "";
}

function showDetails(frame) {
  byId("details").textContent = [powerText(frame.uavs), decisionText(frame.uavs), packetsText()].filter(Boolean).join(" ");
}
