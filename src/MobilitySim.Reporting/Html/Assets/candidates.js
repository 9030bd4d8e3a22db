// The table of a tuning's candidates, and their points beside the tuned rules.
/* global byId, data, element, fillTable, plain, strong, rateUnit, shownMean */
/* exported fillCandidates, fillChoices, candidatePoints */

function fillChoices() {
  const [headers, ...rows] = data.choices;
  byId("choices").hidden = !headers;
  if (!headers) return;

  const cellOf = (tag, text) => element(tag, text.replace(/(\d) /g, "$1\u00a0"));
  const rowOf = (tag, cells) =>
    element("tr", cells.map(cell => cellOf(tag, cell)), cells.at(-1) === "use this" && "recommended");
  byId("choices").replaceChildren(rowOf("th", headers), ...rows.map(cells => rowOf("td", cells)));
}

function fillCandidates() {
  const [headers, ...rows] = data.candidates;
  byId("candidates-section").hidden = !headers;
  if (!headers) return;

  if (data.summary.mostHarm) {
    byId("most-harm").textContent = `Harm of over ${Number((100 * data.summary.mostHarm).toPrecision(3))}\u00a0% is too much.`;
  }

  fillTable("candidates", headers, rows);
  const [headerRow, ...candidateRows] = byId("candidates").rows;
  headerRow.className = "headers";
  candidateRows.forEach((row, index) => { row.className = data.summary.candidates[index].outcome ?? ""; });
}

function candidatePoints() {
  const others = data.summary.candidates
    .map((candidate, index) => ({ ...candidate, cells: data.candidates[index + 1] }))
    .filter(candidate => candidate.outcome !== "recommended");
  return {
    name: "Other candidates",
    mode: "markers",
    x: others.map(candidate => 100 * candidate.groundHarm),
    y: others.map(shownMean),
    text: others.map(candidate => plain(candidate.cells.slice(0, 2).join(", "))),
    marker: { color: strong(1), size: 8 },
    hovertemplate: `%{text}: %{y:.3f} ${rateUnit} at %{x:.2f} %`,
  };
}
