"use strict";
// What all pages share. Users' text enters the page only as text nodes, and a chart only through plain().
const byId = id => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);

// Okabe and Ito's colours, and Tol's muted ones: both can be told apart with any common colour blindness.
const strongColours = ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#7a6a00"];
const mutedColours = ["#6f63c4", "#44aa99", "#cc6677", "#999933", "#66b5dd", "#aa4499", "#117733", "#882255"];
const strong = index => strongColours[index % strongColours.length];
const muted = index => mutedColours[index % mutedColours.length];
const ink = "#1c2430", alarm = "#d55e00";

// Plotly reads tags in labels, and fills in %{...} in hover texts.
const plain = text => String(text).replace(/[&<>%]/g, letter => `&#${letter.charCodeAt(0)};`);
const fixed = (value, digits) => value === null ? "–" : value.toFixed(digits);
const axis = (title, more) => ({ title: { text: title, standoff: 8 }, gridcolor: "#e9edf2", zeroline: false, automargin: true, ...more });

function element(tag, content, className) {
  const node = document.createElement(tag);
  node.append(...[content].flat());
  if (className) node.className = className;
  return node;
}

function fillList(id, tag, texts) {
  byId(id).replaceChildren(...texts.map(text => element(tag, text)));
}

function fillFigures(id, figures) {
  byId(id).replaceChildren(...figures.map(figure =>
    element("div", [element("span", figure.label), element("strong", figure.value), element("span", figure.detail)], "figure")));
}

function fillTable(id, headers, rows) {
  const row = (tag, cells) => element("tr", cells.map(cell => element(tag, String(cell))));
  byId(id).replaceChildren(row("th", headers), ...rows.map(cells => row("td", cells)));
}

function draw(target, traces, layout, config) {
  return Plotly.react(target, traces, {
    font: { family: "system-ui, Helvetica, Arial, sans-serif", size: 13, color: ink },
    margin: { l: 56, r: 36, t: 16, b: 44 },
    legend: { orientation: "h", itemwidth: 44, x: 0, y: 1.01, yanchor: "bottom" },
    hoverlabel: { namelength: -1 },
    modebar: { orientation: "v" },
    ...layout,
  }, { responsive: true, displaylogo: false, modeBarButtonsToRemove: ["select2d", "lasso2d", "autoScale2d"], toImageButtonOptions: { format: "svg" }, ...config });
}

function networkTraces(stations, groundUsers) {
  // Sectors of one mast are drawn as wedges that open the way they face.
  const sectored = new Set(stations.map(station => `${station.x},${station.y}`)).size < stations.length;
  return [
    {
      name: "Ground user", mode: "markers", x: groundUsers.map(user => user.x), y: groundUsers.map(user => user.y),
      marker: { symbol: "x-thin", size: 7, line: { width: 1.6, color: groundUsers.map(user => strong(user.station)) } },
      text: groundUsers.map(user => `Ground user of station ${user.station}`), hoverinfo: "text",
    },
    {
      name: "Station", mode: sectored || stations.length > 21 ? "markers" : "markers+text",
      x: stations.map(station => station.x), y: stations.map(station => station.y),
      marker: {
        symbol: sectored ? "arrow" : "triangle-up", angle: stations.map(station => sectored ? (station.bearingDeg ?? 0) % 360 - 180 : 0),
        size: sectored ? 13 : 17, color: stations.map((_, index) => strong(index)), line: { color: ink, width: sectored ? 1 : 1.5 },
      },
      text: stations.map((_, index) => `<b>${index}</b>`), textposition: "bottom center", hoverinfo: "text",
      hovertext: stations.map((station, index) => `Station ${index}, ${station.z} m high${station.bearingDeg === null ? "" : `, facing ${station.bearingDeg}°`}`),
    },
  ];
}

// Rates on top, a strip of updates, and the ground users below.
const timelineLayout = (range, hasGround, hasTarget) => ({
  xaxis: axis("Time (s)", { anchor: "y3", range }),
  yaxis: axis("Rate (bit/s/Hz)", { domain: [0.36, 1], rangemode: "tozero" }),
  yaxis2: { domain: [0.29, 0.34], tickvals: [0], ticktext: ["Updates "], showgrid: false, zeroline: false, fixedrange: true, automargin: true },
  yaxis3: axis(hasTarget ? "Ground<br>margin (dB)" : "Ground<br>SINR (dB)", { domain: [0, 0.26] }),
  shapes: hasGround && hasTarget ? [{ type: "line", xref: "paper", yref: "y3", x0: 0, x1: 1, y0: 0, y1: 0, line: { color: alarm, width: 1.5, dash: "dash" } }] : [],
  annotations: hasGround ? [] : [{ text: "No ground users", xref: "paper", yref: "paper", x: 0.5, y: 0.1, showarrow: false }],
});

const mapAxes = () => ({ xaxis: axis("East (m)"), yaxis: axis("North (m)", { scaleanchor: "x" }) });

function groupsOf(items, key) {
  const groups = new Map();
  for (const item of items) groups.set(key(item), [...(groups.get(key(item)) ?? []), item]);
  return [...groups.values()];
}

const errorBars = (estimates, color) =>
  ({ array: estimates.map(estimate => estimate.high === null ? 0 : estimate.high - estimate.mean), color, thickness: 1, width: 3 });
