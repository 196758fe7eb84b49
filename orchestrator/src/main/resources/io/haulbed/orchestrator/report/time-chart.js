// Draws any series over a run's time, with its events marked and a cursor at the slider's time.

const MOST_TOOLTIP_LINES = 12;
const MARK_FONT_SIZE = 10;
const STREAM_ROW = 6;
const PLOT_HEIGHT = 130;
const FAULT_TYPES = new Set(['break', 'stop', 'radio-off']);
const STROKE = 'path://M0 0h20v3h-20Z';
const DASHED_STROKE = 'path://M0 0h8v3h-8ZM12 0h8v3h-8Z';
const TICKS = 'path://M0 0h1v6h-1ZM4 0h1v6h-1ZM8 0h1v6h-1ZM12 0h1v6h-1Z';

/** A line's samples lie further apart than rounding explains, so nothing was measured between. */
const GAP_MS = 20;

/** Draws one entry of TIME_CHARTS, or nothing if the run has no such series. */
function timeFigure(spec, run) {
  const choices = spec.choices?.(run) ?? [];
  const linesFor = (choice) => spec.lines(run, choice).filter(isMeasured);
  let lines = linesFor(choices[0]);
  if (lines.length === 0) {
    const words = spec.whenEmpty?.(run);
    return (
      words &&
      element('figure', {}, element('figcaption', {}, element('b', {}, spec.title)), note(words))
    );
  }

  const cursor = element('div', { class: 'cursor' });
  const moveCursor = () => {
    const x = figure.chart?.convertToPixel({ xAxisIndex: 0 }, run.clock.ms / 1000);
    cursor.style.left = `${x ?? 0}px`;
  };
  const choose = (place) => {
    lines = linesFor(choices[place]);
    figure.draw();
  };
  const figure = new ChartFigure({
    title: spec.title,
    fileName: `${run.fileName} ${spec.title}`,
    controls:
      choices.length > 1 &&
      menu(
        'Show',
        choices.map((choice) => choice.label),
        0,
        choose,
      ),
    optionFor: (width) => timeOption(spec, lines, run, width),
    drawn({ canvas, chart }) {
      const { top, bottom } = chart.getOption().grid[0];
      Object.assign(cursor.style, { top: `${top}px`, bottom: `${bottom}px` });
      canvas.append(cursor);
      moveCursor();
    },
  });
  figure.canvas.addEventListener('click', (event) => {
    const box = figure.canvas.getBoundingClientRect();
    const pixel = [event.clientX - box.left, event.clientY - box.top];
    if (figure.chart?.containPixel('grid', pixel)) {
      run.clock.set(1000 * figure.chart.convertFromPixel({ xAxisIndex: 0 }, pixel[0]));
    }
  });
  run.clock.listeners.push(moveCursor);
  return figure.node;
}

function timeOption(spec, lines, { timeline, clock }, width) {
  const largest = largestOf(lines.map(peakOf));
  const scale = scaleFor(spec.unit, largest);
  const max = spec.max ?? (largest <= spec.leastMax ? spec.leastMax : undefined);
  const msPerPixel = clock.endMs / (width - 80);
  const styles = lines.map((line, i) => ({ ...styleOf(line.place ?? i), ...line.style }));
  const streams = [...timeline.streams];
  const legend = [
    ...lines.map((line, i) => ({
      name: `${i}`,
      label: line.label,
      icon: styles[i].dash === 'solid' ? STROKE : DASHED_STROKE,
    })),
    ...streams.map(([name], i) => ({ name: `stream ${i}`, label: `${name} entries`, icon: TICKS })),
  ];
  return {
    ...frame({
      width,
      plotHeight: PLOT_HEIGHT,
      legend,
      above: timeline.events.length > 0 ? 18 : 8,
      below: 42,
    }),
    xAxis: axis('Time (s)', {
      min: 0,
      max: clock.endMs / 1000,
      nameGap: 26,
      axisPointer: { snap: false, triggerTooltip: true },
    }),
    yAxis: [
      valueAxis(axisTitle(spec.quantity, scale.symbol), {
        max: max && max / scale.size,
        interval: max && max / scale.size / 4,
        splitNumber: 4,
      }),
      { show: false, min: 0, max: PLOT_HEIGHT },
    ],
    series: [
      ...lines.map((line, i) => ({
        type: 'line',
        name: `${i}`,
        color: styles[i].colour,
        symbol: 'none',
        // Left unset, it makes the library warn when a line is pointed at.
        zlevel: 0,
        lineStyle: { width: 1.6, type: styles[i].dash },
        emphasis: { disabled: true },
        data: steps(line, scale.size),
      })),
      { type: 'line', markLine: eventMarks(timeline.events, msPerPixel, clock.endMs) },
      ...streams.map(([, entries], i) => streamTicks(entries, i, msPerPixel)),
    ],
    tooltip: tooltip('axis', ([{ axisValue }]) =>
      momentTooltip(1000 * axisValue, spec, lines, styles, timeline.events, 6 * msPerPixel),
    ),
  };
}

/** Each sample is level across its interval, and what was not measured leaves a gap. */
function steps(line, size) {
  const points = [];
  let end = null;
  for (const sample of line.samples) {
    const measured = line.value(sample);
    const value = isPresent(measured) ? measured / size : null;
    if (end !== null && sample.at_ms - end > GAP_MS) points.push([end / 1000, null]);
    end = sample.at_ms + sample.for_ms;
    points.push([sample.at_ms / 1000, value], [(end - 0.5) / 1000, value]);
  }
  return points;
}

/** Events that fall together share a line, and a label is left out where it would overlap. */
function eventMarks(events, msPerPixel, endMs) {
  const clusters = [];
  for (const event of events) {
    const last = clusters.at(-1);
    if (last && event.at_ms - last[0].at_ms < 3 * msPerPixel) last.push(event);
    else clusters.push([event]);
  }
  // Reroutes get the first claim on room for a label.
  clusters.sort((a, b) => b.some(isReroute) - a.some(isReroute));
  const labelled = [];
  const data = clusters.map((cluster) => {
    const ms = Math.min(endMs, cluster[0].at_ms);
    const text = chartText(distinct(cluster.map(kindOf)).join(', '));
    const half = textWidth(text, MARK_FONT_SIZE) / 2 + 3;
    // A label at the very start keeps clear of the value axis.
    const x = Math.max(half, ms / msPerPixel);
    const fits = labelled.every((other) => Math.abs(x - other.x) >= half + other.half);
    if (fits) labelled.push({ x, half });
    const rerouted = cluster.some(isReroute);
    const fault = cluster.some(({ type }) => FAULT_TYPES.has(type));
    const colour = fault ? ALARM : rerouted ? INK : GREY;
    return {
      xAxis: ms / 1000,
      lineStyle: { color: colour, width: 1, type: rerouted ? 'solid' : 'dashed' },
      label: {
        show: fits,
        color: colour,
        fontSize: MARK_FONT_SIZE,
        distance: 3,
        offset: [x - ms / msPerPixel, 0],
        formatter: () => text,
      },
    };
  });
  return { silent: true, symbol: 'none', precision: 3, data };
}

/** A row of ticks along the top, at most one a pixel. */
function streamTicks(entries, row, msPerPixel) {
  const pixels = distinct(entries.map((entry) => Math.round(entry.at_ms / msPerPixel)));
  return {
    type: 'scatter',
    name: `stream ${row}`,
    yAxisIndex: 1,
    silent: true,
    tooltip: { show: false },
    color: row % 2 ? INK : GREY,
    symbol: 'rect',
    symbolSize: [1, STREAM_ROW - 2],
    data: pixels.map((pixel) => [(pixel * msPerPixel) / 1000, PLOT_HEIGHT - 2 - STREAM_ROW * row]),
  };
}

function momentTooltip(ms, spec, lines, styles, events, nearMs) {
  const values = lines.map((line, i) => {
    const sample = line.samples.find(
      (each) => each.at_ms <= ms + 0.1 && ms + 0.1 < each.at_ms + each.for_ms,
    );
    return [[swatch(styles[i].colour), line.label], show(sample && line.value(sample), spec.unit)];
  });
  const near = events.filter((event) => Math.abs(event.at_ms - ms) <= nearMs);
  return element(
    'div',
    {},
    element('b', {}, seconds(ms)),
    facts(values.slice(0, MOST_TOOLTIP_LINES)),
    near
      .slice(0, MOST_TOOLTIP_LINES)
      .map((event) => element('div', {}, `${event.type} ${entryWords(event)}`)),
  );
}
