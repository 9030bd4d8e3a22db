// Paths are relative to the repository's root, from which .ci/lint-scripts runs ESLint.
import js from "@eslint/js";
import globals from "globals";

// These are older than the lint. Add nothing to the list: every other script is checked.
const olderAssets = [
  "chart.js",
  "compare.js",
  "cursor.js",
  "dashboard.js",
  "distribution.js",
  "export.js",
  "figures.js",
  "fleet-panels.js",
  "geography.js",
  "live-charts.js",
  "live-controls.js",
  "live-feed.js",
  "network.js",
  "page.js",
  "panels.js",
  "path-map.js",
  "run.js",
  "series.js",
  "study.js",
  "sweep.js",
  "theme.js",
  "time-window.js",
  "tune.js",
];

export default [
  { ignores: olderAssets.map(name => `src/MobilitySim.Reporting/Html/Assets/${name}`) },
  // What builds, tests and runs write.
  { ignores: ["**/bin/", "**/obj/", "**/TestResults/", "**/BenchmarkDotNet.Artifacts/", "results/", "feed/"] },
  js.configs.recommended,
  {
    // A page joins its scripts into one, so they share their top-level names. A script declares those that it takes
    // from others with /* global x */, and those that it offers with /* exported y */.
    files: ["**/*.js"],
    languageOptions: { sourceType: "script", globals: globals.browser },
  },
];
