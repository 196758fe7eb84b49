// Which of many lines a time chart shows.

const MOST_CHOSEN_LINES = 6;

/** The links of one path carry the same traffic, so dashes let one line show through the next. */
function withDashes(lines) {
  return lines.map((line, i) => ({ ...line, style: { dash: DASHES[i % DASHES.length] } }));
}

function peakOf(line) {
  return largestOf(line.samples.map(line.value));
}

function largestLines(lines) {
  const total = (line) =>
    line.samples.reduce((sum, each) => sum + line.value(each) * each.for_ms, 0);
  return withDashes(
    lines
      .map((line) => ({ line, total: total(line) }))
      .filter((each) => each.total > 0)
      .sort((a, b) => b.total - a.total)
      .slice(0, MOST_CHOSEN_LINES)
      .map(({ line }) => line),
  );
}

/**
 * Takes the highest line, and then always the one that is least like those taken. By size alone,
 * the links of one long path would crowd out a short-lived detour. Lines in `wanted` are taken
 * before the others.
 */
function mostVariedLines(lines, wanted = []) {
  const left = new Map(lines.map((line) => [line, peakOf(line)]));
  while (left.size > 0 && lines.length - left.size < MOST_CHOSEN_LINES) {
    const taken =
      wanted.find((line) => left.has(line)) ??
      [...left].reduce((best, each) => (each[1] > best[1] ? each : best))[0];
    left.delete(taken);
    for (const [line, gap] of left) left.set(line, Math.min(gap, widestGap(line, taken)));
  }
  return withDashes(lines.filter((line) => !left.has(line)));
}

/** How far a line gets from another, whose samples may be taken at other moments. */
function widestGap(line, other) {
  let widest = 0;
  let place = 0;
  for (const sample of line.samples) {
    const middle = sample.at_ms + sample.for_ms / 2;
    while (other.samples[place + 1]?.at_ms <= middle) place++;
    const beside = other.samples[place] && other.value(other.samples[place]);
    widest = Math.max(widest, Math.abs((line.value(sample) ?? 0) - (beside ?? 0)));
  }
  return widest;
}

function isMeasured(line) {
  return line.samples.some((sample) => isPresent(line.value(sample)));
}
