// Each cell's load over time, as a strip that darkens as the cell fills, with the number of UAVs where they share it.
/* global byId, data, drawTallPanels, entriesIn, entryTime, shortName, spreadOver, stationName, stripLabels */
/* exported drawCellLoads */

const loadColumns = 300;
const countColumns = 30;
const mostCellRows = 24;
const loadClasses = [
  { name: "Up to 25 %", mostPercent: 25, colour: "#dbe9f6" },
  { name: "Up to 50 %", mostPercent: 50, colour: "#a9cce8" },
  { name: "Up to 75 %", mostPercent: 75, colour: "#6aaed6" },
  { name: "Over 75 %", mostPercent: 99.5, colour: "#3b8bc2" },
  { name: "Full", mostPercent: Infinity, colour: "#f0a35e" },
];

// The spells in which a cell keeps its class, at the resolution of the chart.
function loadSpells(cell, range) {
  const series = cell.loadPercent;
  const [first, last] = entriesIn(series, range);
  const stride = Math.max(1, Math.ceil((range[1] - range[0]) / series.stepS / loadColumns));
  const meanAt = (values, index) => {
    const { sum, count } = spreadOver(values, index, Math.min(index + stride - 1, last));
    return count ? sum / count : 0;
  };
  const spells = [];
  for (let index = first; index <= last; index += stride) {
    if (!meanAt(cell.uavCount, index)) continue;
    const loadClass = loadClasses.find(each => meanAt(series, index) <= each.mostPercent);
    const fromS = entryTime(series, index);
    const toS = entryTime(series, Math.min(index + stride, series.value.length));
    const before = spells.at(-1);
    if (before?.loadClass === loadClass && before.toS === fromS) {
      before.toS = toS;
    } else {
      spells.push({ loadClass, fromS, toS });
    }
  }
  return spells;
}

// The most UAVs that the cell has at once in each of some equal spans, where that is more than one.
function sharedSpans(cell, range) {
  const spanS = (range[1] - range[0]) / countColumns;
  const spans = Array.from({ length: countColumns }, (_, column) => {
    const fromS = range[0] + column * spanS;
    const [first, last] = entriesIn(cell.uavCount, [fromS, fromS + spanS]);
    const reachesIn = index => entryTime(cell.uavCount, index + 1) > fromS && entryTime(cell.uavCount, index) < fromS + spanS;
    const counts = cell.uavCount.value.slice(first, Math.max(first, last + 1)).filter((_, offset) => reachesIn(first + offset));
    return { fromS, toS: fromS + spanS, uavCount: Math.round(Math.max(0, ...counts)) };
  });
  return spans.filter(span => span.uavCount > 1);
}

// Those that carry most in the time on show, in the order of the stations.
function busiestCells(range) {
  const uavTime = cell => spreadOver(cell.uavCount, ...entriesIn(cell.uavCount, range)).sum * cell.uavCount.stepS;
  const used = data.cells.filter(cell => uavTime(cell) > 0).sort((first, second) => uavTime(second) - uavTime(first));
  const shown = used.slice(0, mostCellRows).sort((first, second) => first.station - second.station);
  return { shown, usedCount: used.length };
}

function cellLoadPanel(cells, range) {
  const rowPx = 18;
  const spells = cells.flatMap((cell, row) => loadSpells(cell, range).map(spell => ({ ...spell, row })));
  const strips = loadClasses.map(loadClass => {
    const own = spells.filter(spell => spell.loadClass === loadClass);
    return {
      name: loadClass.name,
      mode: "lines",
      x: own.length ? own.flatMap(spell => [spell.fromS, spell.toS, null]) : [null],
      y: own.length ? own.flatMap(spell => [spell.row, spell.row, null]) : [null],
      line: { color: loadClass.colour, width: 0.85 * rowPx },
      meta: { quantity: "Row of the cell" },
    };
  });
  const shared = cells.flatMap((cell, row) => sharedSpans(cell, range).map(span => ({ ...span, row })));
  const counts = stripLabels(shared, range, span => span.uavCount);
  const names = cells.map(cell => String(stationName(cell.station)));
  const ticktext = names.map(name => `${shortName(name)} `);
  const rows = { tickvals: cells.map((_, row) => row), ticktext, tickfont: { size: 11 } };
  return {
    title: names.every(name => name.length <= 5) ? "Station" : "",
    heightPx: Math.max(44, rowPx * cells.length),
    traces: [...strips, counts],
    axis: { range: [Math.max(1, cells.length) - 0.5, -0.5], showgrid: false, ...rows },
  };
}

function drawCellLoads(range, marks) {
  const { shown, usedCount } = busiestCells(range);
  byId("moreCells").textContent = usedCount > shown.length ? `These are the busiest ${shown.length} of ${usedCount} cells.` : "";
  drawTallPanels("loads", [cellLoadPanel(shown, range)], range, marks);
}
