// Draws charts, and draws them again for a change of theme or size, and for printing.
const printedWidthPx = 660;
const drawnCharts = new Map();
let isPrinting = false;

const axis = (title, more) =>
  ({ title: { text: title, standoff: 8 }, gridcolor: gridColour, zeroline: false, automargin: true, ...more });

const errorBars = (estimates, color) =>
  ({ array: estimates.map(({ mean, high }) => high === null ? 0 : high - mean), color, thickness: 1, width: 3 });

// Options are Plotly's own, and "table", which gives the rows of the CSV where the traces would not serve.
function draw(target, traces, layout, { table, ...options } = {}) {
  const chart = typeof target === "string" ? byId(target) : target;
  const isNew = !drawnCharts.has(chart);
  if (isNew) {
    addExportButtons(chart);
    shareTouches(chart);
    new ResizeObserver(() => refit(chart)).observe(chart);
  }
  drawnCharts.set(chart, {
    traces,
    table,
    layout: {
      font: { family: "Helvetica, Arial, sans-serif", size: 13, color: ink },
      paper_bgcolor: paperColour,
      plot_bgcolor: paperColour,
      margin: { l: 56, r: 36, t: 16, b: 44 },
      legend: { orientation: "h", itemwidth: 44, x: 0, y: 1.01, yanchor: "bottom" },
      hoverlabel: { namelength: -1 },
      ...layout,
    },
    options: { displayModeBar: false, showTips: false, ...options },
  });
  const rendered = renderChart(chart);
  if (isNew) hidePointsWithOwners(chart);
  return rendered;
}

function renderChart(chart) {
  const { traces, layout, options } = drawnCharts.get(chart);
  const isDark = darkScreen.matches && !isPrinting;
  const size = { width: isPrinting ? printedWidthPx : chart.clientWidth, height: chart.clientHeight };
  return Plotly.react(chart, inTheme(traces, isDark), { ...inTheme(layout, isDark), ...size }, options);
}

function refit(chart) {
  const fits = chart.layout.width === chart.clientWidth && chart.layout.height === chart.clientHeight;

  // Twice, since Plotly places a legend by the margin that it needed at the old size.
  if (!fits && !isPrinting && chart.clientWidth > 0) renderChart(chart).then(() => renderChart(chart));
}

function renderAllCharts(forPrinting) {
  isPrinting = forPrinting;
  for (const chart of drawnCharts.keys()) renderChart(chart);
}

darkScreen.addEventListener("change", () => renderAllCharts(isPrinting));
addEventListener("beforeprint", () => renderAllCharts(true));
addEventListener("afterprint", () => renderAllCharts(false));
