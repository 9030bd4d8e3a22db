// Who had the least rate most often over the recent ticks, and why. Fading changes the weakest of one tick too fast to read.
/* global state, groupsOf, uavIn */
/* exported usualWeakest */

// In a close race the UAV on show stays, until another leads it by this share of the ticks.
const leadToTakeOver = 0.02;
let shownWeakestName = null;

const largestGroup = groups => groups.reduce((most, group) => group.length > most.length ? group : most);

// The words for the commonest cause, which name an interferer only if that one had most of its ticks.
function commonestLimit(ticks) {
  const ofCause = largestGroup(groupsOf(ticks, tick => tick.limit));
  const alike = largestGroup(groupsOf(ofCause, tick => tick.text));
  const several = { uav: "interference from other UAVs", ground: "interference from ground users" }[alike[0].limit];
  return several && 2 * alike.length <= ofCause.length ? several : alike[0].text;
}

// Null if none of the ticks had a least rate. UAVs are told apart by name, since a log's next part may reuse an index.
function usualWeakest() {
  const ticks = frames
    .filter(frame => frame.weakest)
    .map(frame => ({ ...frame.weakest, name: uavIn(frame, frame.weakest.uav).name }));
  if (!ticks.length) return null;
  const byName = groupsOf(ticks, tick => tick.name);
  const leader = largestGroup(byName);
  const shown = byName.find(group => group[0].name === shownWeakestName);
  const leastLead = state.paused || state.done ? 1 : leadToTakeOver * ticks.length;
  const chosen = shown && leader.length - shown.length < leastLead ? shown : leader;
  const { uav, name } = chosen.at(-1);
  shownWeakestName = name;
  return { uav, name, share: chosen.length / ticks.length, ticks: ticks.length, limit: commonestLimit(chosen) };
}
