// Saves a chart as an SVG for a paper, and what it draws as CSV.
const savedWidthPx = 720;

// Undoes plain(), and drops the markup of our own labels.
const labelText = label => String(label ?? "")
  .replaceAll("<br>", " ")
  .replace(/<\/?b>/g, "")
  .replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code));

// Always on white, and of one width whatever the window's. The axes show what they show on the screen.
async function chartSvg(chart) {
  const { layout } = drawnCharts.get(chart);
  const figure = inTheme({ data: shownTraces(chart), layout }, false);
  for (const name of Object.keys(layout).filter(key => /^[xy]axis\d*$/.test(key))) {
    const shown = chart.layout[name];
    if (shown?.autorange === false) Object.assign(figure.layout[name], { range: [...shown.range], autorange: false });
  }
  return Plotly.toImage(figure, { format: "svg", width: savedWidthPx, height: chart.clientHeight, imageDataOnly: true });
}

// A row for each point. A trace's meta may name its quantity, give a range for each point, or leave the trace out.
function tableOfTraces({ traces, layout }) {
  const titleOf = (trace, letter) => labelText(layout[`${letter}axis${trace[`${letter}axis`]?.slice(1) ?? ""}`]?.title?.text);
  const rowsOf = trace => trace.x.map((x, point) => {
    const y = trace.y[point];
    const error = trace.error_y?.array[point];
    const low = error ? y - error : trace.meta?.low?.[point];
    const high = error ? y + error : trace.meta?.high?.[point];
    const label = Array.isArray(trace.text) ? labelText(trace.text[point]) : "";
    const quantity = trace.meta?.quantity ?? titleOf(trace, "y");
    return [labelText(trace.name), titleOf(trace, "x"), trace.meta?.x?.[point] ?? x, quantity, y, low, high, label];
  });
  const rows = traces.filter(trace => trace.x && trace.fill !== "toself" && !trace.meta?.isDecoration).flatMap(rowsOf);
  return [["series", "x_axis", "x", "y_axis", "y", "low", "high", "label"], ...rows.filter(row => (row[4] ?? null) !== null)];
}

// A text that a spreadsheet would run as a formula gets a leading apostrophe.
function csvCell(value) {
  if (typeof value === "number") return String(Number(value.toPrecision(10)));
  const text = /^[=+\-@\t\r]/.test(value ?? "") ? `'${value}` : value ?? "";
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

function chartCsv(chart) {
  const drawn = { ...drawnCharts.get(chart), traces: shownTraces(chart).filter(trace => trace.visible) };
  return (drawn.table?.(drawn) ?? tableOfTraces(drawn)).map(row => `${row.map(csvCell).join(",")}\n`).join("");
}

function saveFile(name, type, text) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([text], { type }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

function addExportButtons(chart) {
  const name = chart.id || "chart";
  const svg = actionButton("SVG", async () => saveFile(`${name}.svg`, "image/svg+xml", await chartSvg(chart)));
  const csv = actionButton("CSV", () => saveFile(`${name}.csv`, "text/csv", chartCsv(chart)));
  svg.title = "Save this chart";
  csv.title = "Save what this chart draws";
  chart.closest("section").prepend(element("div", [svg, csv], "exports"));
}
