// The UAVs' names on the dashboard.
/* global data */
/* exported uavTitle, label, shortLabel, listedLabel */
const longestTitledName = 8;
const longestListedName = 28;
const lettersAtEachEnd = 8;

// A long name speaks for itself.
const uavTitle = name => name.length > longestTitledName ? name : `UAV ${name}`;
const label = uav => uavTitle(data.names[uav]);

function endsOf(name) {
  const letters = [...name];
  const isLong = letters.length > 2 * lettersAtEachEnd + 4;
  return isLong ? [...letters.slice(0, lettersAtEachEnd), "…", ...letters.slice(-lettersAtEachEnd)].join("") : name;
}

// For a chart. A name is shortened only if it then still fits no other UAV.
function shortLabel(uav) {
  const ends = endsOf(data.names[uav]);
  const isShared = data.names.some(other => other !== data.names[uav] && endsOf(other) === ends);
  return isShared ? label(uav) : uavTitle(ends);
}

const listedLabel = uav => data.names[uav].length > longestListedName ? shortLabel(uav) : label(uav);
