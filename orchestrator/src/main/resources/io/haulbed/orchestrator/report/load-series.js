// The lines of the charts of channel load and of the nodes' CPU load.

/** Radios that never differ by more than this read the same. */
const SAME_OCCUPANCY = 0.02;

/** `radiosOf(run)` gives a line, with its `node` and `channel`, for each radio. */
function occupancyChart(title, radiosOf) {
  const linesOf = (run) =>
    radiosOf(run)
      .filter(isMeasured)
      .map((line) => ({ ...line, label: `${line.node} ch ${line.channel}` }))
      .sort((a, b) => a.channel - b.channel);
  return {
    title,
    quantity: 'Occupancy',
    unit: 'ratio',
    choices: (run) => nodeChoices(linesOf(run)),
    lines: (run, { node }) =>
      node ? linesOf(run).filter((line) => line.node === node) : channelOverview(linesOf(run)),
  };
}

/** Each channel's busiest radio is shown, so that a quiet channel is seen to be quiet. */
function channelOverview(radios) {
  const channels = [...groupBy(radios, (line) => line.channel)].map(channelLines);
  const byPeak = (a, b) => peakOf(b) - peakOf(a);
  const busiest = channels.map((lines) => [...lines].sort(byPeak)[0]).sort(byPeak);
  return mostVariedLines(channels.flat(), busiest);
}

function channelLines([channel, lines]) {
  const [first] = lines;
  const same = lines.every(
    (line) => Math.max(widestGap(line, first), widestGap(first, line)) <= SAME_OCCUPANCY,
  );
  return same ? [{ ...first, label: `channel ${channel}` }] : lines;
}

function measuredRadios({ series }) {
  return (series.radios ?? []).map((radio) => ({ ...radio, value: (sample) => sample.occupancy }));
}

function averagedRadios({ series }) {
  return Object.entries(series.telemetry ?? {}).flatMap(([node, samples]) =>
    distinct(samples.flatMap((sample) => sample.radios.map((radio) => radio.channel))).map(
      (channel) => ({
        node,
        channel,
        samples,
        value: ({ radios }) => radios.find((radio) => radio.channel === channel)?.occupancy_average,
      }),
    ),
  );
}

function reportedCpus({ series }) {
  return Object.entries(series.telemetry ?? {})
    .map(([node, samples]) => ({ node, label: node, samples, value: (sample) => sample.cpu }))
    .filter(isMeasured);
}

function cpuLines(run, { node }) {
  const lines = reportedCpus(run);
  if (!node) return mostVariedLines(lines);
  const line = lines.find((each) => each.node === node);
  return [line, { ...line, label: "controller's average", value: (sample) => sample.cpu_average }];
}

function nodeChoices(lines) {
  const nodes = distinct(lines.map((line) => line.node)).sort(byName);
  return [{ label: 'overview' }, ...nodes.map((node) => ({ label: node, node }))];
}
