// A run's timeline in words. An entry of an unknown type shows its own keys.

/** A type with more entries than this is a stream of samples, and not a list of events. */
const MOST_EVENTS_OF_A_TYPE = 60;

/** These kinds are streams however few their entries are. */
const STREAMS = new Set(['trace', 'movement', 'cplr', 'rules']);

/**
 * What the controller noticed follows each break within moments, and would hide it in a chart.
 * A decision that is no reroute changes nothing that was running.
 */
const UNMARKED_KINDS = new Set([
  'link-lost',
  'link-found',
  'switch-lost',
  'switch-found',
  'cplr',
  'decision',
  'rules',
  'link-alarm',
  'local-reroute',
  'session',
  'session-confirmed',
]);

const linkNames = (entry) => entry.names?.join(', ') ?? entry.link.join('–');

const ENTRY_WORDS = {
  break: (entry) => `${linkNames(entry)}, ${entry.silent ? 'silently' : 'carrier down'}`,
  restore: linkNames,
  impair: impairWords,
  'link-lost': (entry) => `${entry.from} → ${entry.to}, noticed by ${entry.cause}`,
  'link-found': (entry) => `${entry.from} → ${entry.to}`,
  decision: decisionWords,
  'link-alarm': ({ name, cause, false_alarm }) =>
    `takes ${name} for dead, by ${cause}${false_alarm ? ' (a false alarm)' : ''}`,
  'local-reroute': ({ teid, role }) => `turns TEID ${teid} round, as ${role} node`,
  'cpu-load': ({ load }) => (load === '0%' ? 'the task ends' : `a task takes ${load} of a core`),
  move({ waypoints, speed }) {
    const places = waypoints.map(([x, y]) => `(${x} m, ${y} m)`);
    return `sets off at ${rounded(speed)} m/s to ${places.join(', then ')}`;
  },
  'radio-off': radioWords,
  'radio-on': radioWords,
  'interferer-on': ({ name, load, channel, near }) =>
    `${name} takes ${load} of channel ${channel}${near?.length ? ` near ${near.join(', ')}` : ''}`,
  'interferer-off': ({ name }) => `${name} stops`,
  'in-range': linkNames,
  'out-of-range': linkNames,
};

function impairWords(entry) {
  const values = plainWords(entry.set);
  return entry.node ? values : `${linkNames(entry)}: ${values}`;
}

function radioWords({ channels }) {
  return `${channels.length > 1 ? 'channels' : 'channel'} ${channels.join(', ')}`;
}

function decisionWords({ moved, flow, from, to, protocol, reason, ...entry }) {
  if (!entry.path?.length) return `No move: ${reason}`;
  const subject = flow ?? `${protocol ?? 'traffic'} from ${from} to ${to}`;
  const { old_path, old_channels } = entry;
  const old = old_path?.length ? ` from ${pathWords(old_path, old_channels)}` : '';
  const verb = moved ? `moves${old} to` : 'takes';
  const { backup_path, backup_channels } = entry;
  const backup = backup_path?.length
    ? `, backed up by ${pathWords(backup_path, backup_channels)}`
    : '';
  return `${subject} ${verb} ${pathWords(entry.path, entry.channels)}${backup}: ${reason}`;
}

function pathWords(nodes, channels = []) {
  const hops = channels.map((channel) => channel ?? 'cable');
  return nodes.join(' → ') + (channels.some(isPresent) ? ` (ch ${hops.join(', ')})` : '');
}

function isReroute(entry) {
  return entry.type === 'decision' && entry.moved === true;
}

/** What an entry is grouped by, and called in a chart. */
function kindOf(entry) {
  if (entry.origin === 'trace') return 'trace';
  if (entry.origin === 'move' && entry.type === 'impair') return 'movement';
  return isReroute(entry) ? 'reroute' : entry.type;
}

function plainWords(value) {
  if (Array.isArray(value)) return value.map(plainWords).join(' ');
  if (value === null || typeof value !== 'object') return String(value ?? '–');
  return Object.entries(value)
    .map(([key, inner]) =>
      inner?.constructor === Object
        ? `${key} (${plainWords(inner)})`
        : `${key} ${plainWords(inner)}`,
    )
    .join(', ');
}

function entryWords(entry) {
  const { at_ms, planned_ms, type, origin, node, ...details } = entry;
  const words = own(ENTRY_WORDS, type)?.(entry) ?? plainWords(details);
  return [node, words].filter(Boolean).join(': ');
}

/** Parts a timeline into events that are marked one by one, and named streams of many steps. */
function sortTimeline(timeline) {
  const groups = groupBy(timeline, kindOf);
  const streams = new Map(
    [...groups].filter(
      ([name, entries]) => STREAMS.has(name) || entries.length > MOST_EVENTS_OF_A_TYPE,
    ),
  );
  const streamed = new Set([...streams.values()].flat());
  const listed = timeline.filter((entry) => !streamed.has(entry));
  return {
    listed,
    events: listed.filter((entry) => !UNMARKED_KINDS.has(kindOf(entry))),
    streams: new Map([...streams].filter(([name]) => !UNMARKED_KINDS.has(name))),
    folded: streams,
  };
}

function timelineTables({ listed, folded: streams }, clock) {
  const lateness = (entry) =>
    isPresent(entry.planned_ms) ? `${entry.at_ms - entry.planned_ms} ms` : '';
  const jump = (entry) =>
    fill(
      button(seconds(entry.at_ms), () => clock.set(entry.at_ms)),
      { class: 'link' },
    );
  const typeWords = (entry) => {
    const cause = entry.origin ?? entry.policy;
    return entry.type + (cause ? ` (${cause})` : '');
  };
  const columns = [
    { title: 'Time', numeric: true, cell: jump },
    { title: 'Type', cell: typeWords },
    { title: 'What', cell: entryWords },
    { title: 'Late by', numeric: true, cell: lateness },
  ];
  return [
    listed.length > 0 && table(columns, listed),
    [...streams].map(([name, entries]) =>
      folded(`${entries.length} ${name} entries`, () => table(columns, entries)),
    ),
    listed.length + streams.size === 0 && note('Nothing happened to the network.'),
  ];
}
