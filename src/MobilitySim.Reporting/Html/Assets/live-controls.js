// The dashboard's controls.
const fieldNames = ["speed", "period", "csiPeriod", "solver", "budget"];
const answerMs = 1000;
let refusal = "";

// A box shows what is in force, except while it is typed in and for the moment that the run takes to answer.
const heldUntilMs = {};

async function control(name, value) {
  const request = { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify({ [name]: value }) };
  const response = await fetch(`control${location.search}`, request).catch(() => null);
  const cause = response?.ok ? "" : await response?.text() ?? "the run does not answer";
  refusal = cause && `Not applied: ${cause.replace(/^control: /, "")}`;
  if (refusal) heldUntilMs[name] = 0;
  isStale = true;
}

// What is no number goes as it was typed, so that the refusal can quote it.
const typedNumber = text => text.trim() && Number.isFinite(Number(text)) ? Number(text) : text;

// What calls for updates in the period's place.
const triggerTexts = {
  distance: `every ${data.triggerDistanceM} m`,
  rate: `${Number((100 * data.triggerRateFall).toPrecision(3))} % fall`,
  a3: "a3's rule",
};

function showControls() {
  byId("pause").textContent = state.paused ? "Resume" : "Pause";
  byId("budgeted").hidden = state.budget === null;
  byId("sounded").hidden = state.csiPeriod === null;
  const inForce = { ...state, period: state.trigger === "period" ? state.period : "" };
  for (const name of fieldNames) {
    const text = String(inForce[name] ?? "");
    if (performance.now() < heldUntilMs[name] || byId(name).value === text) continue;
    byId(name).value = text;
    if (document.activeElement === byId(name)) byId(name).select?.();
  }
  byId("period").placeholder = triggerTexts[state.trigger] ?? "";
  for (const input of byId("controls").elements) input.disabled = state.done || (input.id === "period" && state.trigger === "a3");
}

// A paused run sends nothing that would cause the redraw after it.
function hold(name, lengthMs) {
  heldUntilMs[name] = performance.now() + lengthMs;
  setTimeout(() => { isStale = true; }, lengthMs);
}

function wireControls() {
  for (const id of ["pause", "paced", "pauseKey"]) byId(id).hidden = data.isFeed;
  fillList("solver", "option", data.solvers);
  byId("controls").addEventListener("submit", event => event.preventDefault());
  byId("pause").addEventListener("click", () => control("paused", !state?.paused));
  byId("optimise").addEventListener("click", () => control("optimise", true));
  for (const name of fieldNames) {
    const parse = name === "speed" ? typedNumber : String;
    byId(name).addEventListener("input", () => { heldUntilMs[name] = Infinity; });
    byId(name).addEventListener("blur", () => {
      if (heldUntilMs[name] === Infinity) hold(name, 0);
    });
    byId(name).addEventListener("change", event => {
      hold(name, answerMs);
      control(name, parse(event.target.value));
    });
  }
}
