// The distributions of rates. A curve is { name, quantiles, line }, with its quantiles at even steps.
function drawDistributions(id, curves) {
  const traces = curves.filter(curve => curve.quantiles.length).map(({ name, quantiles, line }) => ({
    name,
    line,
    mode: "lines",
    x: quantiles,
    y: quantiles.map((_, step) => 100 * step / (quantiles.length - 1)),
    hovertemplate: `%{y} % at or below %{x:.3f} ${rateUnit}`,
  }));
  draw(id, traces, {
    xaxis: axis(`Rate (${rateUnit})`, { rangemode: "tozero" }),
    yaxis: axis("Share of ticks (%)", { range: [0, 101] }),
    showlegend: true,
  });
}
