// What the pages of sweeps and tunings share.
const standingWords = {
  better: "better",
  worse: "worse",
  noDifferenceShown: "no difference shown",
  unmatched: "harm not matched",
};

const shownMean = ({ meanMinUavRate, meanMinUavKbps }) => hasCarrier ? meanMinUavKbps / 1000 : meanMinUavRate;

// Harm spans decades, and none has no place on such an axis.
const harmAxes = (isLog = true) => ({
  xaxis: axis("Ground harm (% of user-ticks)", isLog ? { type: "log", dtick: 1, tickformat: "~g" } : { rangemode: "tozero" }),
  yaxis: axis(`Mean least UAV rate (${rateUnit})`),
});

function rivalCurve(rivals, isLog = true) {
  const harmful = rivals.filter(rival => rival.harm > 0 || !isLog);
  return {
    name: "Tuned nearest", mode: "lines+markers+text", line: { color: ink, width: 1.5 }, marker: { size: 5 },
    x: harmful.map(rival => 100 * rival.harm), y: harmful.map(rival => rival.rate),
    text: harmful.map(rival => `${rival.offsetDb > 0 ? "+" : ""}${rival.offsetDb} dB`), textposition: "bottom right",
    textfont: { size: 11 }, cliponaxis: false, hovertemplate: `%{text}: %{y:.3f} ${rateUnit} at %{x:.2f} %`,
  };
}
