// Stations and ground users on a map.
const mostNumberedStations = 21;

// Beyond the palette, steps of the golden angle keep neighbouring numbers far apart in hue.
const stationColour = station =>
  station < strongColours.length ? strong(station) : `hsl(${Math.round(station * 137.5) % 360}, 55%, ${42 + 9 * (station % 3)}%)`;

const stationName = station => data.stations[station].name;

const mapAxes = () => ({ xaxis: axis("East (m)"), yaxis: axis("North (m)", { scaleanchor: "x" }) });

function networkTraces(stations, groundUsers, colourOfStation = stationColour) {
  // Sectors of one mast are drawn as wedges that open the way they face.
  const isSectored = new Set(stations.map(station => `${station.x},${station.y}`)).size < stations.length;
  const facing = station => station.bearingDeg === null ? "" : `, facing ${station.bearingDeg}°`;
  const isCrowded = groundUsers.length > 60;
  return [
    {
      name: "Ground user",
      mode: "markers",
      x: groundUsers.map(user => user.x),
      y: groundUsers.map(user => user.y),
      marker: {
        symbol: "x-thin",
        size: isCrowded ? 3 : 6,
        line: { width: isCrowded ? 0.8 : 1.4, color: groundUsers.map(user => colourOfStation(user.station)) },
      },
      text: groundUsers.map((user, index) => `Ground user ${index}, of station ${plain(stationName(user.station))}`),
      hoverinfo: "text",
    },
    {
      name: "Station",
      mode: isSectored || data.hasRadioMap || stations.length > mostNumberedStations ? "markers" : "markers+text",
      x: stations.map(station => station.x),
      y: stations.map(station => station.y),
      marker: {
        symbol: isSectored ? "arrow" : "triangle-up",
        angle: stations.map(station => isSectored ? (station.bearingDeg ?? 0) % 360 - 180 : 0),
        size: isSectored || data.hasRadioMap ? 11 : 16,
        color: stations.map((_, index) => colourOfStation(index)),
        line: { color: ink, width: isSectored ? 0.8 : 1.5 },
      },
      text: stations.map(station => `<b>${plain(station.name)}</b>`),
      textposition: "bottom center",
      hoverinfo: "text",
      hovertext: stations.map(station => `Station ${plain(station.name)}, ${station.z} m high${facing(station)}`),
    },
  ];
}
