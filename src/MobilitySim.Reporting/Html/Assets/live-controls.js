// The dashboard's controls.
const fieldNames = ["speed", "period", "csiPeriod", "solver", "budget"];
let refusal = "";

async function control(name, value) {
  const request = { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify({ [name]: value }) };
  const response = await fetch(`control${location.search}`, request).catch(() => null);
  const cause = response?.ok ? "" : await response?.text() ?? "the run does not answer";
  refusal = cause && `Not applied: ${cause.replace(/^control: /, "")}`;
  for (const field of fieldNames) byId(field).ariaInvalid = Boolean(refusal) && field === name;
  isStale = true;
}

// What is no number goes as it was typed, so that the refusal can quote it.
const typedNumber = text => text.trim() && Number.isFinite(Number(text)) ? Number(text) : text;

function showControls() {
  byId("pause").textContent = state.paused ? "Resume" : "Pause";
  byId("budgeted").hidden = state.budget === null;
  byId("sounded").hidden = state.csiPeriod === null;
  for (const name of fieldNames) {
    if (document.activeElement === byId(name)) continue;
    byId(name).value = state[name] ?? "";
    byId(name).ariaInvalid = false;
  }
  for (const input of byId("controls").elements) input.disabled = state.done;
}

function wireControls() {
  for (const id of ["pause", "paced", "pauseKey"]) byId(id).hidden = data.isFeed;
  fillList("solver", "option", data.solvers);
  byId("controls").addEventListener("submit", event => event.preventDefault());
  byId("pause").addEventListener("click", () => control("paused", !state?.paused));
  byId("optimise").addEventListener("click", () => control("optimise", true));
  for (const name of fieldNames) {
    const parse = name === "speed" ? typedNumber : String;
    byId(name).addEventListener("change", event => control(name, parse(event.target.value)));
  }
}
