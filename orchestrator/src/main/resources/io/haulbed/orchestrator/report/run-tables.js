// A run's figures, expectations, fidelity and provenance.

const FLOW_FIGURES = [
  ['Offered', 'offered_bps', 'bps'],
  ['Throughput', 'throughput_bps', 'bps'],
  ['Sent', 'sent', 'count'],
  ['Received', 'received', 'count'],
  ['Loss', 'loss_ratio', 'ratio'],
  ['Retransmits', 'retransmissions', 'count'],
  ['Jitter', 'jitter_ms', 'ms'],
  ['Round trip', 'rtt_avg_ms', 'ms'],
  ['95th percentile', 'rtt_p95_ms', 'ms'],
  ['Outage', 'outage_ms', 'ms'],
];

const METRIC_UNITS = { throughput: 'bps', loss: 'ratio', retransmissions: 'count' };

const CHECK_WORDS = {
  cpu_busy_mean: ['CPU busy, mean', 'ratio'],
  cpu_busy_max: ['CPU busy, peak', 'ratio'],
  cpu_steal_mean: ['CPU stolen, mean', 'ratio'],
  event_lateness_max_ms: ['Latest event, late by', 'ms'],
  unrequested_drops: ['Drops not asked for', 'count'],
  delayed_frames_late_ratio: ['Delayed frames that left late', 'ratio'],
};

function flowsTable(result) {
  const flows = Object.entries(result.flows).map(([name, flow], place) => ({
    ...flow,
    name,
    place,
  }));
  const span = (flow) => `${flow.start_ms / 1000} to ${(flow.start_ms + flow.for_ms) / 1000} s`;
  return table(
    [
      {
        title: 'Flow',
        cell: (flow) => [
          swatch(styleOf(flow.place).colour),
          element('b', {}, flow.name),
          flow.note && element('small', {}, flow.note),
        ],
      },
      { title: 'Type', cell: (flow) => [flow.type, flow.congestion].filter(Boolean).join(' ') },
      { title: 'Ends', cell: (flow) => flow.from && `${flow.from} → ${flow.to}` },
      { title: 'Time', cell: (flow) => (flow.from ? span(flow) : '') },
      ...FLOW_FIGURES.filter(([, key]) => flows.some((flow) => isPresent(flow[key]))).map(
        ([title, key, unit]) => ({ title, numeric: true, cell: (flow) => show(flow[key], unit) }),
      ),
    ],
    flows,
  );
}

function figuresList(result) {
  return facts(
    Object.entries(result.figures).map(([name, { value, unit }]) => [
      figureWords(name),
      show(value, unit),
    ]),
  );
}

function expectationsTable(result) {
  const measured = (each) => show(each.measured, own(METRIC_UNITS, each.metric) ?? 'ms');
  return table(
    [
      { title: 'Expected', cell: (each) => element('code', {}, each.text) },
      { title: 'Measured', numeric: true, cell: measured },
      {
        title: 'Verdict',
        cell: (each) => (each.passed ? badge('good', 'met') : badge('bad', 'missed')),
      },
    ],
    result.expectations,
  );
}

function fidelityFacts({ fidelity }) {
  const checks = Object.entries(fidelity.checks).map(([key, value]) => {
    const guessedUnit = /_(ms|ratio|bps)$/.exec(key)?.[1] ?? 'count';
    const [words, unit] = own(CHECK_WORDS, key) ?? [key.replaceAll('_', ' '), guessedUnit];
    return [words, show(value, unit)];
  });
  return [
    fidelity.trusted
      ? element('p', {}, 'Nothing suggests that the machine shaped these figures.')
      : element(
          'ul',
          {},
          fidelity.reasons.map((reason) => element('li', {}, reason)),
        ),
    facts(checks),
  ];
}

function provenance({ result, seed, plan }, campaign) {
  const { machine } = result;
  const memory = machine && `${rounded(machine.memory_bytes / 2 ** 30)} GiB`;
  const pairs = [
    ['Started', result.started],
    ['Seed', seed],
    ['Raw output', result.folder],
    ['Overrides', campaign.settings.join(' ')],
    ['Control', plan?.control?.mode],
    ['Backend', result.backend],
    ['Datapath', result.datapath],
    ['Impairment', result.impairment],
    ['Kernel', machine?.kernel],
    ['Machine', machine?.cores && `${machine.cpu}, ${machine.cores} cores, ${memory}`],
    ['Container', machine?.container],
    ['Without root, lacking', machine?.without_root?.join(', ')],
    ...Object.entries(machine?.tools ?? {}),
    ['Fingerprint', campaign.fingerprint],
  ];
  return [
    facts(pairs.filter(([, value]) => value)),
    plan &&
      folded('The plan, without its events', () =>
        element('pre', {}, JSON.stringify(plan, null, 2)),
      ),
  ];
}
