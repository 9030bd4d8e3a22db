// What a chart shows once curves are hidden in its legend.
// A trace whose points belong to other curves names each point's curve in meta.owners, and the point is hidden with it.
/* global Plotly, drawnCharts */
/* exported shownTraces, hidePointsWithOwners */

// In the order in which they were drawn. Those that are hidden are not visible.
function shownTraces(chart) {
  const { traces } = drawnCharts.get(chart);
  const isHidden = index => chart.data[index].visible === "legendonly";
  const hiddenNames = new Set(traces.filter((_, index) => isHidden(index)).map(trace => trace.name));
  const heightsOf = ({ y, meta }) => meta?.owners?.map((owner, point) => hiddenNames.has(owner) ? null : y[point]) ?? y;
  return traces.map((trace, index) => ({ ...trace, y: heightsOf(trace), visible: !isHidden(index) }));
}

// For a chart that has been drawn.
function hidePointsWithOwners(chart) {
  chart.on("plotly_restyle", ([change]) => {
    if (!("visible" in change)) return;
    shownTraces(chart).forEach((trace, index) => {
      if (trace.meta?.owners) Plotly.restyle(chart, { y: [trace.y] }, index);
    });
  });
}
