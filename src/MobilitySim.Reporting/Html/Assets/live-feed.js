// The run's recent ticks and its state, as the server sends them.
const mostFrames = 1200;
const reconnectMs = 1000;
let frames = [];
let placeMarks = [];
let state = null;
let isConnected = false;
let isStale = false;

const latest = () => frames.at(-1);
const isMeasured = frame => !frame.stalled && !frame.lost.length;
const uavIn = (frame, uav) => frame.uavs.find(other => other.uav === uav);

function takeFrame(frame) {
  if (hasCarrier) {
    frame.minRate = frame.minKbps === null ? null : frame.minKbps / 1000;
    frame.nearestRate = frame.nearestKbps === null ? null : frame.nearestKbps / 1000;
  }
  if (frames.length && frame.tick <= latest().tick) frames = [];
  frames.push(frame);
  for (const { uav, name } of [...frame.uavs, ...frame.lost]) data.names[uav] = name;
  while (frames.length > mostFrames || frame.timeS - frames[0].timeS > data.windowS) frames.shift();
}

// One quantity of the recent ticks, with gaps for those that a slow connection skipped.
function recentSeries(valueOf) {
  const value = new Array(latest().tick - frames[0].tick + 1).fill(null);
  for (const frame of frames) value[frame.tick - frames[0].tick] = valueOf(frame) ?? null;
  return { fromS: frames[0].timeS, stepS: data.tickS, value };
}

// It keeps trying after the run's end too, because another run may take the port.
function connect() {
  const events = new EventSource(`events${location.search}`);
  const on = (name, handle) => events.addEventListener(name, event => {
    handle(event.data && JSON.parse(event.data));
    isStale = true;
  });
  on("run", run => {
    isConnected = run.id === data.runId;
    if (isConnected) return;
    events.close();
    location.reload();
  });
  on("tick", takeFrame);
  on("marks", ({ marks }) => { placeMarks = marks; });
  on("state", newState => { state = newState; });
  on("error", () => {
    isConnected = false;
    if (events.readyState === EventSource.CLOSED) setTimeout(connect, reconnectMs);
  });
}
