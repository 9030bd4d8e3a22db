"use strict";
// The data and the text of every page. Users' text enters a page only as text nodes, and a chart only through plain().
const byId = id => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const rateUnit = data.rateUnit ?? "bit/s/Hz";
const hasCarrier = rateUnit === "Mbit/s";

// Plotly reads tags in labels, and fills in %{...} in hover texts.
const plain = text => String(text).replace(/[&<>%]/g, letter => `&#${letter.charCodeAt(0)};`);
const fixed = (value, digits) => value === null || value === undefined ? "–" : value.toFixed(digits);
const shareText = (share, digits) => fixed(share === null || share === undefined ? null : 100 * share, digits);
// Only the whole of a flight is 100.0 %.
const needText = share => shareText(share !== null && share < 1 ? Math.min(share, 0.999) : share, 1);

function element(tag, content, className) {
  const node = document.createElement(tag);
  node.append(...[content].flat());
  if (className) node.className = className;
  return node;
}

function actionButton(label, action) {
  const button = element("button", label);
  button.type = "button";
  button.addEventListener("click", action);
  return button;
}

function fillList(id, tag, texts) {
  byId(id).replaceChildren(...texts.map(text => element(tag, text)));
}

function fillFigures(id, figures) {
  const card = ({ label, value, detail }) =>
    element("div", [element("span", label), element("strong", value), element("span", detail)], "figure");
  byId(id).replaceChildren(...figures.map(card));
}

function fillTable(id, headers, rows) {
  const row = (tag, cells) => element("tr", cells.map(cell => element(tag, cell instanceof Node ? cell : String(cell))));
  byId(id).replaceChildren(row("th", headers), ...rows.map(cells => row("td", cells)));
  // On a phone, a stacked table has no row of headers, so each cell carries its own.
  for (const cell of byId(id).querySelectorAll("td")) cell.dataset.label = byId(id).rows[0].cells[cell.cellIndex].textContent;
}

function groupsOf(items, key) {
  const groups = new Map();
  for (const item of items) {
    if (!groups.has(key(item))) groups.set(key(item), []);
    groups.get(key(item)).push(item);
  }
  return [...groups.values()];
}
