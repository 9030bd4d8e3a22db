// A radio map's page: how good it is, its levels at one height, and its prediction along a held-out log.
/* global axis, byId, data, draw, fillList, fillTable, ink, mapAxes, paperColour, placeText, plain, stationColour, strong */

const { summary, grid } = data;
const levelUnit = summary.levels === "rsrp" ? "dBm" : "dB";
const levelName = summary.levels === "rsrp" ? "RSRP" : "gain";
const cellName = cell => cell === null ? "another" : data.cells[cell].name;
const fewestSamplesToName = 12;
const mostCellsOnAxis = 18;

// One scale for all heights, so that a colour keeps its meaning.
function rangeOf(key) {
  const values = grid.layers.flatMap(layer => layer[key].flat()).sort((first, second) => first - second);
  return { zmin: values[Math.floor(0.01 * values.length)], zmax: values[Math.floor(0.99 * values.length)] };
}

const colourBar = title => ({ thickness: 10, outlinewidth: 0, title: { text: title } });
const sheet = (z, more) => ({ type: "heatmap", x: grid.eastM, y: grid.northM, z, meta: { isDecoration: true }, ...more });

function hoverTexts(layer) {
  return grid.northM.map((northM, row) => grid.eastM.map((eastM, column) => [
    `${layer.levelDb[row][column]} ± ${layer.marginDb[row][column]} ${levelUnit}`,
    `Cell ${plain(cellName(layer.cell[row][column]))}`,
    placeText(eastM, northM),
  ].join("<br>")));
}

function veil(layer) {
  const z = layer.isCovered.map(row => row.map(isCovered => isCovered ? null : 1));
  return sheet(z, { colorscale: [[0, "#ffffff"], [1, "#ffffff"]], opacity: 0.7, showscale: false, hoverinfo: "skip" });
}

function measuredDots(layer) {
  const [x, y] = [0, 1].map(coordinate => layer.measured.map(place => place[coordinate]));
  return { mode: "markers", x, y, marker: { size: 2.5, color: "#000000" }, hoverinfo: "skip" };
}

// Each at that place of its area which is nearest to the area's middle.
function cellLabels(layer) {
  const places = layer.cell.flatMap((cells, row) => cells
    .map((cell, column) => ({ cell, x: grid.eastM[column], y: grid.northM[row] }))
    .filter((_, column) => layer.isCovered[row][column]));
  return data.cells.flatMap((cell, index) => {
    const own = places.filter(place => place.cell === index);
    if (own.length < fewestSamplesToName) return [];
    const [x, y] = ["x", "y"].map(key => own.reduce((sum, place) => sum + place[key], 0) / own.length);
    const offset = place => Math.hypot(place.x - x, place.y - y);
    const nearest = own.reduce((best, place) => offset(place) < offset(best) ? place : best);
    return [{ x: nearest.x, y: nearest.y, text: plain(cell.name), showarrow: false, bgcolor: paperColour, font: { size: 11 } }];
  });
}

function layerTable(layer) {
  const rows = grid.northM.flatMap((northM, row) => grid.eastM.map((eastM, column) => [
    eastM, northM, layer.heightM, cellName(layer.cell[row][column]),
    ...["levelDb", "marginDb", "isCovered"].map(key => layer[key][row][column]),
  ]));
  return [["x_m", "y_m", "z_m", "cell", `level_${levelUnit.toLowerCase()}`, "margin_db", "covered"], ...rows];
}

function drawLayer() {
  const layer = grid.layers[byId("height").selectedIndex];
  const hover = { text: hoverTexts(layer), hoverinfo: "text" };
  const dots = byId("measured").checked ? [measuredDots(layer)] : [];
  const show = (id, traces, more) => {
    const { xaxis, yaxis } = mapAxes();
    const snug = { constrain: "domain", showgrid: false };
    const axes = { xaxis: { ...xaxis, ...snug }, yaxis: { ...yaxis, ...snug } };
    draw(id, traces, { ...axes, showlegend: false, margin: { l: 56, r: 8, t: 8, b: 44 }, ...more }, { table: () => layerTable(layer) });
  };

  const levels = sheet(layer.levelDb, { ...hover, ...rangeOf("levelDb"), colorscale: "Viridis", colorbar: colourBar(levelUnit) });
  show("level", [levels, veil(layer), ...dots]);

  const count = data.cells.length;
  const colorscale = data.cells.flatMap((_, cell) => [cell, cell + 1].map(edge => [edge / count, stationColour(cell)]));
  const cells = sheet(layer.cell, { ...hover, zmin: -0.5, zmax: count - 0.5, colorscale, showscale: false });
  show("cell", [cells, veil(layer), ...dots], { annotations: cellLabels(layer) });

  // Pale means outside the measurements, so it must also be the uncertain end of this scale.
  const shades = [[0, "#a34700"], [0.5, "#e08a3c"], [1, "#ffe9c7"]];
  const margins = sheet(layer.marginDb, { ...hover, ...rangeOf("marginDb"), colorscale: shades, colorbar: colourBar("± dB") });
  show("margin", [margins, veil(layer), measuredDots(layer)]);
}

function drawChecked() {
  const scans = data.checked;
  const x = scans.map(scan => scan.timeS);
  const edge = sign => scans.map(scan => scan.predictedDb + sign * scan.marginDb);
  const band = {
    name: "90 % interval", mode: "none", fill: "toself", fillcolor: `${strong(0)}30`, hoverinfo: "skip",
    x: [...x, ...[...x].reverse()], y: [...edge(1), ...edge(-1).reverse()],
  };
  const predicted = {
    name: "Predicted", legendgroup: "predicted", mode: "lines", x, y: scans.map(scan => scan.predictedDb),
    line: { color: strong(0), width: 1.5 }, meta: { low: edge(-1), high: edge(1) },
  };
  const measured = {
    name: "Measured", legendgroup: "measured", mode: "markers", x, y: scans.map(scan => scan.measuredDb), marker: { size: 2.5, color: ink },
  };
  const cellsOf = (key, like, marker) =>
    ({ ...like, mode: "markers", yaxis: "y2", showlegend: false, meta: {}, y: scans.map(scan => plain(cellName(scan[key]))), marker });
  const cells = [
    cellsOf("predictedCell", predicted, { size: 8, color: `${strong(0)}60`, symbol: "square" }),
    cellsOf("measuredCell", measured, measured.marker),
  ];
  const hasRoom = new Set(cells.flatMap(trace => trace.y)).size <= mostCellsOnAxis;
  draw("checked", [band, measured, predicted, ...cells], {
    xaxis: axis(summary.check.hasTimes ? "Time (s)" : "Place in the file", { anchor: "y2" }),
    yaxis: axis(`Strongest ${levelName} (${levelUnit})`, { domain: [0.52, 1] }),
    yaxis2: axis("Strongest cell", { domain: [0, 0.48], type: "category", tickfont: { size: 10 }, ...hasRoom ? { dtick: 1 } : {} }),
  });
}

byId("description").textContent = data.description;
fillList("verdict", "p", summary.text.map(text => text.replaceAll(" %", "\u00a0%")));
fillTable("errors", data.table[0], data.table.slice(1));
fillList("warnings", "li", summary.warnings);
fillTable("logs", ["Log", "Used to", "Scans", "From"],
  summary.logs.map(log => [log.file, log.isCheck ? "check" : "fit", log.scans, log.source]));
byId("along").textContent = `Along ${summary.check.along}. No prediction comes from the scans that it is drawn beside.`;
fillList("height", "option", grid.layers.map(layer => `${layer.heightM} m`));
byId("height").selectedIndex = Math.floor(grid.layers.length / 2);
for (const id of ["height", "measured"]) byId(id).addEventListener("change", drawLayer);
drawLayer();
drawChecked();
