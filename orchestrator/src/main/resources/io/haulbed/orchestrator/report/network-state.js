// The state of a run's network at any time, from its timeline and its traced paths.

/** The time that a run's drawing and charts show together. */
class RunClock {
  constructor(endMs) {
    Object.assign(this, { endMs, ms: 0, listeners: [] });
  }

  set(ms) {
    this.ms = Math.max(0, Math.min(this.endMs, Math.round(ms)));
    this.listeners.forEach((listener) => listener(this.ms));
  }
}

/**
 * Gives the broken links (by a key of BREAKS), the values set on links, the stopped and the moved
 * nodes, the interferers, and the nodes' states. An entry such as {type: "mode", node: "s3", mode:
 * "distributed"}, with a key named for its type, sets a state.
 */
function networkState(timeline, links, ms) {
  const state = { broken: new Map(), changed: new Map(), stopped: new Set(), states: new Map() };
  const past = timeline.filter((entry) => entry.at_ms <= ms);
  for (const entry of past) {
    for (const name of entry.names ?? []) {
      if (entry.type === 'break') state.broken.set(name, entry.silent ? 'silent' : 'carrier');
      if (entry.type === 'restore') state.broken.delete(name);
      if (entry.type === 'impair')
        state.changed.set(name, changedBy(entry.set, state.changed.get(name)));
    }
    if (entry.type === 'stop') state.stopped.add(entry.node);
    if (entry.type === 'start') state.stopped.delete(entry.node);
    const value = own(entry, entry.type);
    if (entry.node && typeof value === 'string') {
      state.states.set(entry.node, { ...state.states.get(entry.node), [entry.type]: value });
    }
  }
  const { down, ...radios } = radioState(past, links);
  return { ...state, ...radios, broken: new Map([...state.broken, ...down]) };
}

/** A value for both directions replaces those for one, which otherwise stand above it. */
function changedBy({ forward, reverse, ...both }, before = {}) {
  const values = { ...before, ...both };
  for (const [direction, set] of Object.entries({ forward, reverse })) {
    const kept = Object.entries(before[direction] ?? {}).filter(([key]) => !(key in both));
    values[direction] = { ...Object.fromEntries(kept), ...set };
    if (Object.keys(values[direction]).length === 0) delete values[direction];
  }
  return values;
}

function radioState(entries, links) {
  const far = new Set(links.filter((link) => link['in-range'] === false).map(({ name }) => name));
  const off = new Set();
  const moved = new Set();
  const interferers = new Map();
  for (const entry of entries) {
    const { type, node, names, channels } = entry;
    if (type === 'out-of-range') names.forEach((name) => far.add(name));
    if (type === 'in-range') names.forEach((name) => far.delete(name));
    if (type === 'radio-off') channels.forEach((channel) => off.add(`${node} ${channel}`));
    if (type === 'radio-on') channels.forEach((channel) => off.delete(`${node} ${channel}`));
    if (type === 'interferer-on') interferers.set(entry.name, entry);
    if (type === 'interferer-off') interferers.delete(entry.name);
    if (type === 'move') moved.add(node);
  }
  const down = new Map();
  for (const { name, endpoints, channel } of links) {
    if (far.has(name)) down.set(name, 'range');
    else if (endpoints.some((node) => off.has(`${node} ${channel}`))) down.set(name, 'radio');
  }
  return { down, moved, interferers };
}

/** Gives {path}, or {absent} with the reason. */
function pathAt(flow, samples, ms) {
  if (ms < flow.start_ms) return { absent: 'not started' };
  if (ms > flow.start_ms + flow.for_ms) return { absent: 'ended' };
  const path = samples.findLast((sample) => sample.at_ms <= ms);
  return path ? { path } : { absent: samples.length > 0 ? 'not traced yet' : 'not traced' };
}
