// The topology with its time slider, and in words what the drawing shows.

const FIRST_SHOWN_PATHS = 6;
const LONGEST_PLAYBACK_MS = 20000;
const MOST_LISTED_CHANGES = 8;

/** A drawing wider or taller than this is too small to read when it is fitted into its frame. */
const LARGEST_FITTED_DRAWING = { width: 700, height: 700 };

function topologyPlayer({ result, series, plan, drawing: markup, clock, fileName }) {
  const drawing = new TopologyDrawing(markup, plan);
  const flows = Object.entries(result.flows).map(([name, flow], place) => ({
    name,
    flow,
    style: styleOf(place),
    samples: own(series.paths, name) ?? [],
    shown: place < FIRST_SHOWN_PATHS,
    words: element('span', { class: 'route' }),
  }));
  const changes = element('ul', { class: 'changes' });
  let key = [];

  function render() {
    const state = networkState(result.timeline, plan.links ?? [], clock.ms);
    const routes = [];
    for (const each of flows) {
      const { path, absent } = pathAt(each.flow, each.samples, clock.ms);
      each.words.textContent =
        absent ?? path.nodes.join(' → ') + (path.complete ? '' : ' → no way on');
      if (path && each.shown) routes.push({ ...each, path });
    }
    drawing.paint(state, routes);
    refill(
      changes,
      changeWords(state).map((words) => element('li', {}, words)),
    );
    key = [
      ...routes.map(({ name, style }) => ({ text: name, colour: style.colour })),
      ...distinct([...state.broken.values()]).map((kind) => ({
        text: BREAKS[kind].words,
        colour: BREAKS[kind].colour,
        dash: BREAKS[kind].dash,
      })),
    ];
  }

  const flowRow = (each) => {
    const change = (event) => {
      each.shown = event.target.checked;
      render();
    };
    const box = element('input', { type: 'checkbox', checked: each.shown && '', change });
    const name = element('b', {}, each.name);
    return element(
      'li',
      {},
      element('label', {}, box, swatch(each.style.colour), name, ' ', each.words),
    );
  };
  const view = element('div', { class: 'drawing' }, drawing.svg);
  const zoom = button('Zoom in', () => {
    zoom.textContent = view.classList.toggle('zoomed') ? 'Fit' : 'Zoom in';
    view.scrollTo(
      (view.scrollWidth - view.clientWidth) / 2,
      (view.scrollHeight - view.clientHeight) / 2,
    );
  });
  const large = Object.entries(LARGEST_FITTED_DRAWING).some(
    ([side, most]) => drawing.svg.viewBox.baseVal[side] > most,
  );
  const save = () => saveSvg(drawing.withKey(key), `${fileName} topology at ${clock.ms} ms`);
  clock.listeners.push(render);
  render();
  return element(
    'figure',
    { class: 'topology' },
    figureCaption('Topology', save, large && zoom),
    view,
    clock.endMs > 0 && timeControls(clock),
    element('ul', { class: 'flows' }, flows.map(flowRow)),
    changes,
  );
}

function changeWords(state) {
  const far = [...state.broken.keys()].filter((link) => state.broken.get(link) === 'range');
  const near = (links) => [...links].filter(([link]) => state.broken.get(link) !== 'range');
  const words = [
    ...[...state.stopped].map((node) => `${node} is stopped`),
    ...[...state.moved].map((node) => `${node} has moved, and is drawn at its first place`),
    ...[...state.interferers.values()].map(entryWords),
    ...near(state.broken).map(([link, kind]) => `${link} is ${BREAKS[kind].words}`),
    ...(far.length > 0 ? [`Out of range: ${far.join(', ')}`] : []),
    ...near(state.changed).map(([link, values]) => `${link} has ${plainWords(values)}`),
  ];
  const more = words.length - MOST_LISTED_CHANGES;
  return more > 1 ? [...words.slice(0, MOST_LISTED_CHANGES), `and ${more} more`] : words;
}

function timeControls(clock) {
  const slider = element('input', {
    type: 'range',
    'aria-label': 'Time',
    max: clock.endMs,
    input: () => clock.set(Number(slider.value)),
    // A millisecond a key press would be too slow.
    keydown(event) {
      const direction = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
      if (!direction) return;
      event.preventDefault();
      clock.set(clock.ms + (direction * clock.endMs) / 100);
    },
  });
  const time = element('output');
  const follow = (ms) => {
    slider.value = ms;
    time.textContent = seconds(ms);
  };
  clock.listeners.push(follow);
  follow(clock.ms);

  const speed = Math.max(1, clock.endMs / LONGEST_PLAYBACK_MS);
  let request = null;
  function pause() {
    cancelAnimationFrame(request);
    request = null;
    play.textContent = 'Play';
  }
  function advance(before) {
    request = requestAnimationFrame((now) => {
      clock.set(clock.ms + (now - (before ?? now)) * speed);
      if (clock.ms < clock.endMs && slider.isConnected) advance(now);
      else pause();
    });
  }
  const play = button('Play', () => {
    if (request !== null) return pause();
    if (clock.ms === clock.endMs) clock.set(0);
    play.textContent = 'Pause';
    advance();
  });
  return element('div', { class: 'player' }, play, slider, time);
}
