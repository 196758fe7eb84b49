// The charts over a run's time. A new series in series.json needs only an entry in TIME_CHARTS.

const MOST_FLOW_LINES = 8;

/** A link below this share of the busiest one carries little but acknowledgements and beacons. */
const IDLE_LINK = 0.05;

/**
 * `lines(run, choice)` gives {label, samples, value(sample)}, where samples have at_ms and for_ms;
 * a line may add its `place` in the palette, or a `style`.
 *
 * Optional: `choices(run)` fills a menu, `max` fixes the axis, `leastMax` keeps it from magnifying
 * noise, and `whenEmpty(run)` words the absence of lines; without it an empty chart is left out.
 */
const TIME_CHARTS = [
  flowChart('Throughput', 'bps', (sample) => sample.throughput_bps),
  flowChart('Round trip', 'ms', (sample) => sample.rtt_ms),
  {
    // Only a ping's counts are of the same packets. UDP's are taken at two ends, and would show
    // what is in flight as lost.
    ...flowChart('Loss', 'ratio', ({ sent, received, throughput_bps }) =>
      sent > 0 && isPresent(received) && !isPresent(throughput_bps) ? 1 - received / sent : null,
    ),
    title: 'Lost pings',
    max: 1,
  },
  {
    title: 'Control packet loss that the agents measured',
    quantity: 'CPLR',
    unit: 'ratio',
    choices: (run) => inGroups(agentLines(run)),
    lines: (run, choice) => choice?.lines ?? [],
  },
  {
    title: 'Nodes in distributed mode',
    quantity: 'Nodes',
    unit: 'count',
    lines: distributedLines,
  },
  {
    title: 'Link throughput',
    quantity: 'Throughput',
    unit: 'bps',
    choices: (run) => linkChoices(run, 'overview'),
    lines(run, { link }) {
      const value = (sample) => sample.throughput_bps;
      const lines = linkDirections(run, link).map((direction) => ({ ...direction, value }));
      if (link) return lines;
      // A host's link only repeats its flows.
      const inner = lines.filter((line) => !line.toHost);
      const shown = inner.length > 0 ? inner : lines;
      const idle = IDLE_LINK * largestOf(shown.map(peakOf));
      return mostVariedLines(shown.filter((line) => peakOf(line) > idle));
    },
  },
  occupancyChart('Channel occupancy', measuredRadios),
  occupancyChart("Channel occupancy, the controller's average", averagedRadios),
  {
    title: 'CPU load that each node reported',
    quantity: 'Share of one core',
    unit: 'ratio',
    leastMax: 1,
    choices: (run) => nodeChoices(reportedCpus(run)),
    lines: cpuLines,
  },
  {
    title: 'Link drops',
    quantity: 'Drops',
    unit: 'frames/s',
    choices: (run) => linkChoices(run, 'links with most drops'),
    lines(run, { link }) {
      const lines = linkDirections(run, link).flatMap(({ label, samples }) => [
        { label: `${label} lost`, samples, value: (each) => perSecond(each.lost, each) },
        {
          label: `${label} queue full`,
          samples,
          value: (each) => perSecond(each.queue_drops, each),
        },
      ]);
      return link ? lines : largestLines(lines);
    },
    whenEmpty: (run) =>
      linkDirections(run).some(({ samples }) => samples.length > 0) && 'No link dropped a frame.',
  },
  {
    title: 'Load on the machine that ran the lab',
    quantity: 'All cores',
    unit: 'ratio',
    max: 1,
    lines: ({ series }) => [
      { label: 'busy', samples: series.cpu, value: (sample) => sample.busy },
      { label: 'stolen by the hypervisor', samples: series.cpu, value: (sample) => sample.steal },
    ],
  },
];

/** A flow has the same colour in every chart and in the topology. */
function flowChart(title, unit, value) {
  const linesOf = ({ result, series }) =>
    Object.entries(result.flows)
      .map(([label, flow], place) => ({
        label,
        place,
        value,
        samples: whileSending(flow, own(series.flows, label) ?? []),
      }))
      .filter(isMeasured);
  return {
    title,
    quantity: title,
    unit,
    choices: (run) => inGroups(linesOf(run)),
    lines: (run, choice) => choice?.lines ?? [],
  };
}

/** Menu entries with no more lines each than there are colours. */
function inGroups(lines) {
  const choices = [];
  for (let i = 0; i < lines.length; i += MOST_FLOW_LINES) {
    const part = lines.slice(i, i + MOST_FLOW_LINES);
    choices.push({ label: `${part[0].label} to ${part.at(-1).label}`, lines: part });
  }
  return choices;
}

/** An agent's sample covers the time since its last one. */
function agentLines({ result }) {
  const entries = result.timeline.filter((entry) => entry.type === 'cplr');
  return [...groupBy(entries, (entry) => entry.node)]
    .sort(([a], [b]) => byName(a, b))
    .map(([label, ofNode]) => ({
      label,
      value: (sample) => sample.cplr,
      samples: ofNode.map(({ at_ms, cplr }, i) => {
        const from = ofNode[i - 1]?.at_ms ?? 0;
        return { at_ms: from, for_ms: at_ms - from, cplr };
      }),
    }));
}

function distributedLines({ result }) {
  if (!result.timeline.some((entry) => entry.type === 'cplr')) return [];
  const distributed = new Set();
  const samples = [{ at_ms: 0, count: 0 }];
  for (const { type, node, mode, at_ms } of result.timeline) {
    if (type !== 'mode') continue;
    if (mode === 'distributed') distributed.add(node);
    else distributed.delete(node);
    samples.push({ at_ms, count: distributed.size });
  }
  samples.forEach((sample, i) => {
    sample.for_ms = (samples[i + 1]?.at_ms ?? result.played_ms) - sample.at_ms;
  });
  return [{ label: 'distributed', samples, value: (sample) => sample.count }];
}

/** A receiver listens on after the flow's end, which would look like an outage. */
function whileSending(flow, samples) {
  return samples.filter((sample) => sample.at_ms < flow.start_ms + flow.for_ms - GAP_MS);
}

function linkChoices({ series }, overview) {
  return [{ label: overview }, ...Object.keys(series.links).map((link) => ({ label: link, link }))];
}

/** Both directions of one link, or of all. */
function linkDirections({ series, plan }, only) {
  const hosts = new Set(
    plan?.nodes?.filter((node) => node.kind === 'host').map((node) => node.name),
  );
  const channels = new Map(plan?.links?.map((link) => [link.name, link.channel]));
  return Object.entries(series.links)
    .filter(([name]) => !only || name === only)
    .flatMap(
      ([
        name,
        {
          endpoints: [a, b],
          forward,
          reverse,
        },
      ]) => {
        const channel = channels.get(name);
        const usual = [`${a}--${b}`, `${a}--${b}-ch${channel}`].includes(name);
        const suffix = (channel ? ` ch ${channel}` : '') + (usual ? '' : ` (${name})`);
        const toHost = hosts.has(a) || hosts.has(b);
        return [
          { label: `${a}→${b}${suffix}`, samples: forward, toHost },
          { label: `${b}→${a}${suffix}`, samples: reverse, toHost },
        ];
      },
    );
}

function perSecond(count, sample) {
  return isPresent(count) ? (1000 * count) / sample.for_ms : null;
}
