// The paths on a map. A place that a UAV passes more than once is coloured by all its passes, not by the last.
const cellsAcross = 70;
const smallestMapM = 60;

// From red for a low rate to blue for a high one, without the white and black that would vanish on one of the themes.
const rateColours = ["#c81d25", "#ee6a2c", "#f6a93b", "#d9cf57", "#8fcb8a", "#4fb3bf", "#3a8bd0", "#3f5fd0"];

function pathOf(uav, range) {
  const [first, last] = entriesIn(uav.eastM, range);
  const points = [];
  for (let index = first; index <= last; index++) {
    if (uav.eastM.value[index] === null) continue;
    points.push({
      uav,
      index,
      timeS: entryTime(uav.eastM, index),
      x: uav.eastM.value[index],
      y: uav.northM.value[index],
      rate: uav.rate.value[index],
      station: uav.station.value[index],
    });
  }
  return points;
}

function boxAround(places) {
  const ends = key => places.reduce(([low, high], place) =>
    [Math.min(low, place[key]), Math.max(high, place[key])], [Infinity, -Infinity]);
  const [x, y] = [ends("x"), ends("y")];
  const sizeM = Math.max(smallestMapM, x[1] - x[0], y[1] - y[0]);
  const padded = ([low, high]) => [(low + high) / 2 - 0.56 * sizeM, (low + high) / 2 + 0.56 * sizeM];
  return { sizeM, x: padded(x), y: padded(y) };
}

// Gives each point its cell, which knows the mean rate there and the station that served longest.
function assignCells(path, cellM) {
  const cells = groupsOf(path, point => `${Math.round(point.x / cellM)},${Math.round(point.y / cellM)}`);
  cells.forEach((points, id) => {
    const served = groupsOf(points, point => point.station).reduce((most, group) => group.length > most.length ? group : most);
    const rate = points.reduce((sum, point) => sum + point.rate, 0) / points.length;
    const cell = { id, rate, station: served[0].station, first: points[0], share: points.length / path.length };
    for (const point of points) point.cell = cell;
  });
}

// A path that only clips a cell leaves a tick or two there, whose fading should not colour a whole step.
const pooledRate = (first, second) => (first.rate * first.share + second.rate * second.share) / (first.share + second.share);

// The steps from cell to cell, each only once.
function stepsOf(path) {
  const steps = new Map();
  let from = path[0];
  path.forEach((point, at) => {
    if (at > 0 && point.index !== path[at - 1].index + 1) from = point;
    const key = `${from.cell.id},${point.cell.id}`;
    if (point.cell !== from.cell || at === path.length - 1) {
      const rate = pooledRate(from.cell, point.cell);
      if (!steps.has(key)) steps.set(key, { from, to: point, station: from.cell.station, rate });
      from = point;
    }
  });
  return [...steps.values()];
}

function stepsTrace(steps, color, width) {
  const trace = { mode: "lines", x: [], y: [], line: { color, width }, showlegend: false, hoverinfo: "skip" };
  steps.forEach((step, at) => {
    const continues = at > 0 && steps[at - 1].to === step.from;
    trace.x.push(...(continues ? [] : [null, step.from.x]), step.to.x);
    trace.y.push(...(continues ? [] : [null, step.from.y]), step.to.y);
  });
  return trace;
}

// One scale for the whole run, so that a colour means the same however far one zooms.
function rateScale() {
  const low = Math.floor(10 * data.allRateQuantiles[4]) / 10;
  const high = Math.max(low + 0.4, Math.ceil(10 * data.allRateQuantiles.at(-5)) / 10);
  const count = rateColours.length;
  const classOf = rate => Math.max(0, Math.min(count - 1, Math.floor(count * (rate - low) / (high - low))));
  const marker = {
    size: 0,
    opacity: 0,
    color: [low],
    cmin: low,
    cmax: high,
    colorscale: rateColours.flatMap((colour, step) => [[step / count, colour], [(step + 1) / count, colour]]),
    colorbar: { orientation: "h", thickness: 9, y: 1, ypad: 8, outlinewidth: 0, title: { text: rateUnit, side: "right" } },
  };
  return { classOf, key: { mode: "markers", x: [null], y: [null], marker, showlegend: false, hoverinfo: "skip" } };
}

function colouredTraces(paths, isByRate) {
  const scale = rateScale();
  const classOf = part => isByRate ? scale.classOf(part.rate) : part.station;
  const colourOf = part => isByRate ? rateColours[classOf(part)] : stationColour(part.station);
  const width = paths.length > 20 ? 2 : 4;

  // The lowest rates are drawn last, so that nothing hides them.
  const classes = groupsOf(paths.flatMap(stepsOf), classOf);
  classes.sort((first, second) => classOf(second[0]) - classOf(first[0]));
  const lingering = paths.flatMap(path => path.filter(point => point.cell.first === point && point.cell.share > 0.08));
  const dots = {
    mode: "markers",
    x: lingering.map(point => point.x),
    y: lingering.map(point => point.y),
    marker: { size: 2.8 * width, color: lingering.map(point => colourOf(point.cell)) },
    hoverinfo: "skip",
  };
  return [...classes.map(steps => stepsTrace(steps, colourOf(steps[0]), width)), dots, ...(isByRate ? [scale.key] : [])];
}

function startsTrace(paths) {
  return {
    mode: paths.length <= mostNamedUavs ? "markers+text" : "markers",
    x: paths.map(([start]) => start.x),
    y: paths.map(([start]) => start.y),
    text: paths.map(([start]) => uavLabel(start.uav)),
    textposition: "top center",
    textfont: { size: 11 },
    marker: { symbol: "circle-open", size: paths.length > 20 ? 4 : 12, color: ink },
    hoverinfo: "skip",
  };
}

function pathTable(points) {
  const degrees = point => data.origin ? toGeographic(data.origin, point.x, point.y) : [];
  return [
    [
      "uav", "time_s", "x_m", "y_m", "station",
      hasCarrier ? "rate_mbps" : "rate_bps_hz",
      ...(data.origin ? ["latitude", "longitude"] : []),
    ],
    ...points.map(point => [point.uav.name, point.timeS, point.x, point.y, point.station, point.rate, ...degrees(point)]),
  ];
}

// Returns the points on show.
function drawPathMap(uavs, range) {
  const paths = uavs.map(uav => pathOf(uav, range)).filter(path => path.length);
  const points = paths.flat();
  const box = boxAround(byId("extent").value === "network" || !points.length ? [...points, ...data.stations] : points);
  for (const path of paths) assignCells(path, box.sizeM / cellsAcross);
  const isByRate = byId("colouring").value === "rate";
  const [users, stations] = networkTraces(data.stations, data.groundUsers, isByRate ? () => faintInk : stationColour);
  const flown = points.length ? colouredTraces(paths, isByRate) : [];
  draw("map", [users, ...offMapTraces(paths), ...flown, stations, startsTrace(paths), ...troubleTraces(uavs, range)], {
    xaxis: axis("East (m)", { range: box.x }),
    yaxis: axis("North (m)", { range: box.y, scaleanchor: "x" }),
    margin: { l: 56, r: 8, t: 44, b: 44 },
    showlegend: false,
    annotations: stretchPins(uavs, range, box, [...data.stations, ...paths.map(([start]) => start)]),
  }, { table: () => pathTable(points) });
  return points;
}
