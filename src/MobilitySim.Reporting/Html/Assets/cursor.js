// One instant, marked in every time chart and on the map. Pointing at either moves it.
// The marks lie over the charts, so that moving them redraws nothing.
const reachOfPointerPx = 24;

class Cursor {
  timeS = null;
  uavs = [];
  mapPoints = [];

  constructor(chartIds) {
    this.charts = chartIds.map(byId);
    this.lines = this.charts.map(chart => chart.appendChild(element("div", [], "cursor")));
    this.dots = byId("map").appendChild(element("div", []));
    for (const name of ["pointermove", "pointerdown"]) {
      this.charts.forEach(chart => chart.addEventListener(name, event => this.pointAtTime(chart, event)));
      byId("map").addEventListener(name, event => this.pointAtPlace(event));
    }
  }

  // What the map shows now.
  use(uavs, mapPoints) {
    this.uavs = uavs;
    this.mapPoints = mapPoints;
    this.moveTo(this.timeS);
  }

  pointAtTime(chart, event) {
    const { xaxis } = chart._fullLayout;
    const alongPx = event.clientX - chart.getBoundingClientRect().left - xaxis._offset;
    if (alongPx < 0 || alongPx > xaxis._length) return;
    const tick = Math.min(Math.round(xaxis.p2d(alongPx) / data.tickS), data.summary.ticks - 1);
    this.moveTo(Number((tick * data.tickS).toFixed(7)));
  }

  pointAtPlace(event) {
    const { xaxis, yaxis } = byId("map")._fullLayout;
    const corner = byId("map").getBoundingClientRect();
    const eastM = xaxis.p2d(event.clientX - corner.left - xaxis._offset);
    const northM = yaxis.p2d(event.clientY - corner.top - yaxis._offset);
    const distanceM = point => Math.hypot(point.x - eastM, point.y - northM);
    const nearest = this.mapPoints.reduce((best, point) => distanceM(point) < distanceM(best) ? point : best, this.mapPoints[0]);
    if (nearest && distanceM(nearest) < reachOfPointerPx * (xaxis.p2d(1) - xaxis.p2d(0))) this.moveTo(nearest.timeS, nearest.uav);
  }

  // Describes the given UAV, or else the weakest on show.
  moveTo(timeS, uav) {
    this.timeS = timeS;
    const flying = timeS === null ? [] : this.uavs.filter(each => valueAt(each.rate, timeS) !== null);
    const [weakest] = [...flying].sort((first, second) => valueAt(first.rate, timeS) - valueAt(second.rate, timeS));
    const described = uav ?? weakest;
    this.charts.forEach((chart, index) => this.placeLine(chart, this.lines[index]));
    this.dots.replaceChildren(...flying.flatMap(each => this.dotOf(each, each === described)));
    if (timeS !== null) fillList("readout", "p", this.describe(described));
  }

  placeLine(chart, line) {
    const { xaxis, _size: plot } = chart._fullLayout;
    const alongPx = xaxis.d2p(this.timeS);
    line.hidden = this.timeS === null || alongPx < 0 || alongPx > xaxis._length;
    Object.assign(line.style, { left: `${xaxis._offset + alongPx}px`, top: `${plot.t}px`, height: `${plot.h}px` });
  }

  dotOf(uav, isDescribed) {
    const { xaxis, yaxis } = byId("map")._fullLayout;
    const leftPx = xaxis.d2p(valueAt(uav.eastM, this.timeS));
    const topPx = yaxis.d2p(valueAt(uav.northM, this.timeS));
    if (leftPx < 0 || leftPx > xaxis._length || topPx < 0 || topPx > yaxis._length) return [];
    const dot = element("div", [], isDescribed ? "dot described" : "dot");
    Object.assign(dot.style, { left: `${xaxis._offset + leftPx}px`, top: `${yaxis._offset + topPx}px` });
    return [dot];
  }

  describe(uav) {
    const at = (series, digits) => fixed(valueAt(series, this.timeS), digits);
    if (!uav) return [`${this.timeS} s: not flying`];
    const averaged = series => series.stepS > 1.5 * data.tickS ? ` (over ${secondsText(series.stepS)})` : "";
    return [
      `${this.timeS} s: least rate ${at(data.minRate, 2)}, nearest ${at(data.nearestRate, 2)} ${rateUnit}`
        + averaged(data.minRate),
      `UAV ${uav.name}: ${at(uav.rate, 2)} ${rateUnit}${averaged(uav.rate)}, ` +
        `station ${stationName(valueAt(uav.station, this.timeS))}, ${at(uav.powerDbm, 1)} dBm`,
      `${placeText(valueAt(uav.eastM, this.timeS), valueAt(uav.northM, this.timeS))}, ` +
        `${at(uav.heightM, 0)} m high, ${at(uav.speedMps, 1)} m/s`,
    ];
  }
}
