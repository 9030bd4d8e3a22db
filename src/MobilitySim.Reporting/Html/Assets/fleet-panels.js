// Each UAV's serving station, rate, height, speed and power, as panels.
const mostNamedUavs = 8;
const fleetColumns = 500;

const uavLabel = uav => `UAV ${plain(uav.name)}`;
const shortName = name => plain(name.length > 10 ? `…${name.slice(-9)}` : name);

// The spells that a UAV spends on one station, at the resolution of the chart.
function staysOf(uav, range) {
  const series = uav.station;
  const [first, last] = entriesIn(series, range);
  const stride = Math.max(1, Math.ceil((range[1] - range[0]) / series.stepS / fleetColumns));
  const stays = [];
  for (let index = first; index <= last; index += stride) {
    const served = series.value.slice(index, index + stride).filter(station => station !== null);
    if (!served.length) continue;
    const [station] = groupsOf(served, each => each).reduce((most, group) => group.length > most.length ? group : most);
    const fromS = entryTime(series, index);
    const toS = entryTime(series, Math.min(index + stride, series.value.length));
    if (stays.at(-1)?.station === station && stays.at(-1).toS === fromS) {
      stays.at(-1).toS = toS;
    } else {
      stays.push({ uav, station, fromS, toS });
    }
  }
  return stays;
}

// A text on each strip that is wide enough for it.
function stripLabels(stays, range, textOf, ownerOf) {
  const shownOf = stay => [Math.max(stay.fromS, range[0]), Math.min(stay.toS, range[1])];
  const wide = stays.filter(stay => shownOf(stay)[1] - shownOf(stay)[0] > (range[1] - range[0]) / 45);
  return {
    mode: "text",
    x: wide.map(stay => (shownOf(stay)[0] + shownOf(stay)[1]) / 2),
    y: wide.map(stay => stay.row),
    text: wide.map(stay => String(textOf(stay))),
    textfont: { size: 11, color: "#000000" },
    showlegend: false,
    meta: { isDecoration: true, owners: ownerOf && wide.map(ownerOf) },
  };
}

function stationPanel(uavs, range) {
  const rowPx = Math.min(20, Math.max(1, 300 / uavs.length));
  const stays = uavs.flatMap((uav, row) => staysOf(uav, range).map(stay => ({ ...stay, row })));
  const stripName = stay => `Station ${plain(stationName(stay.station))}`;
  const strips = groupsOf(stays, stay => stay.station).map(served => ({
    name: stripName(served[0]),
    mode: "lines",
    x: served.flatMap(stay => [stay.fromS, stay.toS, null]),
    y: served.flatMap(stay => [stay.row, stay.row, null]),
    text: served.flatMap(stay => [uavLabel(stay.uav), uavLabel(stay.uav), ""]),
    line: { color: stationColour(served[0].station), width: 0.85 * rowPx },
    opacity: 0.8,
    meta: { quantity: "Row of the UAV" },
    showlegend: data.stations.length <= strongColours.length,
    legendrank: 2000 + served[0].station,
  }));
  const labelled = uavs.map((_, row) => row).filter(row => data.uavs.length > 1 && row % Math.ceil(14 / rowPx) === 0);
  const rows = { tickvals: labelled, ticktext: labelled.map(row => `${shortName(uavs[row].name)} `), tickfont: { size: 11 } };
  const hasRoomForTitle = labelled.every(row => uavs[row].name.length <= 5);
  return {
    title: hasRoomForTitle ? "Station" : "",
    heightPx: Math.max(44, rowPx * uavs.length),
    traces: rowPx >= 14 ? [...strips, stripLabels(stays, range, stay => data.hasRadioMap ? plain(stationName(stay.station)) : stay.station, stripName)] : strips,
    axis: { range: [uavs.length - 0.5, -0.5], showgrid: false, ...rows },
  };
}

// The mean over the flying UAVs, between the lowest and the highest of them.
function fleetCurve(seriesOfUavs, range, smoothingS) {
  const windowS = Math.max(smoothingS, (range[1] - range[0]) / fleetColumns);
  const curve = { x: [], mean: [], low: [], high: [] };
  for (let timeS = range[0]; timeS <= range[1]; timeS += windowS / 2) {
    const means = seriesOfUavs
      .map(series => spreadOver(series, ...entriesIn(series, [timeS - windowS / 2, timeS + windowS / 2])))
      .filter(spread => spread.count)
      .map(spread => spread.sum / spread.count);
    curve.x.push(timeS);
    curve.mean.push(means.length ? means.reduce((sum, mean) => sum + mean) / means.length : null);
    curve.low.push(Math.min(...means));
    curve.high.push(Math.max(...means));
  }
  return curve;
}

function quantityTraces(uavs, key, range, smoothingS, showlegend) {
  if (uavs.length > mostNamedUavs) {
    const curve = fleetCurve(uavs.map(uav => uav[key]), range, smoothingS);
    return bandedTraces("Mean of the fleet, within its lowest and highest UAV", curve, muted(0), { showlegend });
  }
  return uavs.flatMap(uav => {
    const curve = smoothed(uav[key], range, smoothingS);
    const colour = muted(data.uavs.indexOf(uav));
    const [band, line] = bandedTraces(uavLabel(uav), curve, colour, { showlegend });
    return uavs.length === 1 ? [band, line] : [{ ...line, line: { color: colour, width: 1.4 } }];
  });
}

function fleetPanels(uavs, range) {
  const panel = (title, key, smoothingS, rangemode, heightPx = 76) =>
    ({ title, heightPx, traces: quantityTraces(uavs, key, range, smoothingS, key === "heightM"), axis: { rangemode } });
  const smoothingS = chosenSmoothingS(range);
  return [
    stationPanel(uavs, range),
    ...(data.uavs.length > 1 ? [panel(`Rate<br>(${rateUnit})`, "rate", smoothingS, "tozero", 130)] : []),
    ...(hasCarrier ? [withQout(panel("Downlink<br>SINR (dB)", "downlinkSinrDb", smoothingS, "normal", 100), range)] : []),
    panel("Height<br>(m)", "heightM", 0, "tozero"),
    panel("Speed<br>(m/s)", "speedMps", smoothingS, "tozero"),
    panel("Power<br>(dBm)", "powerDbm", smoothingS, "normal"),
  ];
}
