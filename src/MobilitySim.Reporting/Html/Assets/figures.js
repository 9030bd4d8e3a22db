const beamNames = { mmse: "MMSE", pzf: "P-ZF", mf: "MF", nonrobust: "non-robust" };
const dashes = { nearest: "dash", once: "dot" };

function addSection(title, note) {
  const chart = element("div", [], "chart tall");
  chart.id = `figure-${parseInt(title)}`;
  byId("charts").append(element("section", [element("h2", title), element("p", note), chart]));
  return chart;
}

function figureTraces(figure) {
  const varies = key => new Set(figure.points.map(point => point.curve[key])).size > 1;
  const xs = figure.points.map(point => point.x).filter(x => x !== null);
  const colourKey = curve => [curve.beams, curve.uavs, curve.heights, figure.places.length ? curve.association : ""].join();
  const colourKeys = [...new Set(figure.points.map(point => colourKey(point.curve)))];
  return groupsOf(figure.points, point => JSON.stringify(point.curve)).flatMap(points => {
    const { curve, x, meanHeightM } = points[0],
      color = strong(colourKeys.indexOf(colourKey(curve)));
    const name = [
      curve.association === "once" ? "optimised once" : curve.association,
      varies("beams") && beamNames[curve.beams],
      varies("uavs") && `U = ${curve.uavs}`,
      x === null && `best heights (${meanHeightM.toFixed(0)} m)`,
    ]
      .filter(Boolean)
      .join(", ");

    // A curve with optimised heights has one value, drawn across the whole axis.
    const drawn = x === null ? [Math.min(...xs), Math.max(...xs)].map(end => ({ ...points[0], x: end })) : points;
    const shared = {
      name,
      legendgroup: name,
      x: drawn.map(point => point.x),
      mode: x === null ? "lines" : "lines+markers",
      line: { color, dash: dashes[curve.association] },
    };
    return [
      { ...shared, y: drawn.map(point => point.mean), error_y: errorBars(drawn, color), hovertemplate: "%{y:.3f} bit/s/Hz" },
      {
        ...shared,
        yaxis: "y2",
        showlegend: false,
        y: drawn.map(point => 100 * point.feasibleShare),
        marker: { size: 4 },
        hovertemplate: "%{y:.1f} %",
      },
    ];
  });
}

function drawAssociations(figure) {
  const chart = addSection(
    "7. Association maps",
    `The association that ${data.summary.solver} chooses most often at three points of the line.`,
  );
  const points = figure.points.filter(point => point.curve.association === data.summary.solver),
    layout = { showlegend: false, annotations: [], margin: { l: 56, r: 36, t: 40, b: 44 } };
  const traces = [0, 3, 6].flatMap((at, panel) => {
    const suffix = panel ? panel + 1 : "",
      axes = { xaxis: `x${suffix}`, yaxis: `y${suffix}` },
      uavs = figure.places[at];
    const [column, top] = [(panel % 2) * 0.56, panel < 2 ? 1 : 0.42];
    layout[`xaxis${suffix}`] = axis("East (m)", {
      domain: [column, column + 0.44],
      anchor: axes.yaxis,
      range: [-750, 750],
      constrain: "domain",
    });
    layout[`yaxis${suffix}`] = axis("North (m)", {
      domain: [top - 0.41, top],
      anchor: axes.xaxis,
      range: [-750, 750],
      scaleanchor: axes.xaxis,
      constrain: "domain",
    });
    layout.annotations.push({
      text: `in ${(100 * points[at].commonestShare).toFixed(0)} % of draws`,
      xref: axes.xaxis,
      yref: axes.yaxis,
      x: 0,
      y: 750,
      yanchor: "bottom",
      showarrow: false,
    });
    const links = points[at].commonestAssociation.map((station, uav) => ({
      name: `Place ${at + 1}: UAV ${uav} to station ${station}`,
      mode: "lines",
      hoverinfo: "skip",
      x: [uavs[uav].x, data.stations[station].x],
      y: [uavs[uav].y, data.stations[station].y],
      line: { color: strong(station) },
    }));
    const markers = {
      name: `Place ${at + 1}: UAV`,
      mode: "markers",
      x: uavs.map(uav => uav.x),
      y: uavs.map(uav => uav.y),
      text: uavs.map((_, uav) => `UAV ${uav}`),
      hoverinfo: "text",
      marker: { size: 9, color: uavs.map((_, uav) => (uav ? "#fff" : ink)), line: { color: ink, width: 2 } },
    };
    return [...links, markers, { ...networkTraces(data.stations, [])[1], mode: "markers" }].map(trace => ({ ...trace, ...axes }));
  });
  layout.annotations.push({
    text: "● the moving UAV<br>○ hovering UAVs<br>▲ stations",
    align: "left",
    xref: "paper",
    yref: "paper",
    x: 0.85,
    y: 0.2,
    showarrow: false,
  });
  chart.id = "figure-7-maps";
  draw(chart, traces, layout);
}

byId("method").textContent =
  `${data.summary.draws} draws with seed ${data.summary.seed}. Bars are 95 % intervals. ` +
  "Means include the draws in which the ground target is missed; the lower panels show the share in which it is met.";
fillList("warnings", "li", data.summary.complete ? [] : ["This set is incomplete: it stopped before its end."]);
const charts = data.figures.map((figure, index) =>
  addSection(`${index + 1}. ${figure.title}`, `${figure.setting}. Data: ${figure.name}.csv`),
);
data.figures.forEach((figure, index) => {
  draw(charts[index], figureTraces(figure), {
    xaxis: axis(figure.xLabel, { anchor: "y2", autorange: figure.places.length ? "reversed" : true }),
    yaxis: axis(`Least ${figure.showsGroundRate ? "ground" : "UAV"} rate (bit/s/Hz)`, { domain: [0.3, 1] }),
    yaxis2: axis("Feasible (%)", { domain: [0, 0.24], range: [-6, 106] }),
  });
  if (figure.places.length) drawAssociations(figure);
});
