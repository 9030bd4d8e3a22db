// Colours. Charts are described in the light ones, which printing and saving use, and translated for a dark screen.

// Okabe and Ito's colours, and Tol's muted ones: both can be told apart with any common colour blindness.
const strongColours = ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#7a6a00"];
const mutedColours = ["#6f63c4", "#44aa99", "#cc6677", "#999933", "#66b5dd", "#aa4499", "#117733", "#882255"];
const strong = index => strongColours[index % strongColours.length];
const muted = index => mutedColours[index % mutedColours.length];
const ink = "#1c2430";
const softInk = "#566273";
const faintInk = "#9aa5b4";
const gridColour = "#e9edf2";
const paperColour = "#fff";
const alarm = "#d55e00";

const darkScreen = matchMedia("(prefers-color-scheme: dark)");
const darkColours = new Map([
  [ink, "#e6eaf0"],
  [softInk, "#a3aebd"],
  [faintInk, "#687484"],
  [gridColour, "#2c3542"],
  [paperColour, "#1a212b"],
  [alarm, "#ff8540"],
  ["#0072b2", "#2f8fe0"],
  ["#56b4e9", "#a5dcfb"],
  ["#7a6a00", "#d6c84e"],
  ["#6f63c4", "#9a90e8"],
  ["#117733", "#4fbf6f"],
  ["#882255", "#e88ab8"],
]);

// A copy of a chart's description, darkened if asked. An opacity after a colour's six digits is kept.
function inTheme(part, isDark, isColour = false) {
  if (typeof part === "string" && isColour && isDark) {
    return (darkColours.get(part.slice(0, 7)) ?? part.slice(0, 7)) + part.slice(7);
  }
  if (part === null || typeof part !== "object") return part;
  if (Array.isArray(part)) return part.map(item => inTheme(item, isDark, isColour));
  return Object.fromEntries(Object.entries(part).map(([key, value]) => [key, inTheme(value, isDark, key.endsWith("color"))]));
}
