// Quantities over time. A series is { fromS, stepS, value, low, high }: entry i starts at fromS + i stepS, and is null in a gap.
// low and high are there only where an entry stands for several ticks.
const mostLinePoints = 1200;

const entryTime = (series, index) => Number((series.fromS + index * series.stepS).toFixed(7));
const entryIndex = (series, timeS) => Math.floor((timeS - series.fromS) / series.stepS + 1e-6);
const valueAt = (series, timeS) => series.value[entryIndex(series, timeS)] ?? null;
const hasValues = series => series.value.some(value => value !== null);
const secondsText = seconds => `${Number(seconds.toPrecision(2))} s`;

// The first and the last entry that a time range touches.
const entriesIn = (series, [fromS, toS]) =>
  [Math.max(0, entryIndex(series, fromS)), Math.min(series.value.length - 1, entryIndex(series, toS))];

function spreadOver(series, first, last) {
  const spread = { sum: 0, count: 0, low: Infinity, high: -Infinity };
  for (let index = Math.max(0, first); index <= Math.min(last, series.value.length - 1); index++) {
    if (series.value[index] === null) continue;
    spread.sum += series.value[index];
    spread.count++;
    spread.low = Math.min(spread.low, (series.low ?? series.value)[index]);
    spread.high = Math.max(spread.high, (series.high ?? series.value)[index]);
  }
  return spread;
}

// The mean, the lowest and the highest value in a window around each point. Windows overlap, so no dip is passed over.
function smoothed(series, range, smoothingS) {
  const [first, last] = entriesIn(series, range);
  const leastReach = Math.ceil(((last - first + 1) / mostLinePoints - 1) / 2);
  const reach = Math.max(0, leastReach, Math.floor(smoothingS / series.stepS / 2));
  const stride = Math.max(1, reach, Math.ceil((last - first + 1) / mostLinePoints));
  const curve = { x: [], mean: [], low: [], high: [], windowS: (2 * reach + 1) * series.stepS };

  // Points stay at multiples of the stride, so that a moving window does not make the line shiver.
  const phase = Math.round(series.fromS / series.stepS) % stride;
  for (let next = first - (first + phase) % stride; first <= last && next < last + stride; next += stride) {
    const index = Math.max(0, Math.min(next, series.value.length - 1));
    const spread = spreadOver(series, index - reach, index + reach);
    curve.x.push(entryTime(series, index));
    curve.mean.push(spread.count ? spread.sum / spread.count : null);
    curve.low.push(spread.count ? spread.low : null);
    curve.high.push(spread.count ? spread.high : null);
  }
  return curve;
}

// The slider's steps, as shares of the time on show, so that zooming in brings back detail.
const smoothingShares = [0, 1 / 240, 1 / 120, 1 / 50, 1 / 25, 1 / 12];
const chosenSmoothingS = ([fromS, toS]) => (toS - fromS) * smoothingShares[byId("smoothing").value];

function showSmoothing(series, range, tickS) {
  const { windowS } = smoothed(series, range, chosenSmoothingS(range));
  byId("smoothed").textContent = windowS > 1.5 * tickS ? secondsText(windowS) : "none";
}
