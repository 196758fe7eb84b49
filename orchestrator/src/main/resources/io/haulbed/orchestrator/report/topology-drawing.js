// Paints a moment of a run onto the topology's SVG.

const PATH_WIDTH = 3;

/** Paths get lanes beside the link, so that the link's own line still shows its state. */
const LANE = 4;

const BREAKS = {
  carrier: { words: 'broken, carrier down', colour: ALARM, dash: '7 5', sign: '✕' },
  silent: { words: 'broken silently', colour: ALARM, dash: '2 4', sign: '?' },
  radio: { words: 'down, with a radio off', colour: ALARM, dash: '7 5', sign: '✕' },
  // A moving node has many such links, and none of them is a fault.
  range: { words: 'out of range', colour: '#c9ced3', dash: '2 4' },
};

class TopologyDrawing {
  constructor(markup, plan) {
    const parsed = new DOMParser().parseFromString(markup, 'image/svg+xml');
    this.svg = document.importNode(parsed.documentElement, true);
    const parts = (kind) =>
      new Map(
        [...this.svg.querySelectorAll(`[data-${kind}]`)].map((part) => [part.dataset[kind], part]),
      );
    this.links = parts('link');
    this.nodes = parts('node');
    this.captions = parts('caption');
    this.dashes = new Map(
      [...this.links].map(([name, line]) => [name, line.getAttribute('stroke-dasharray')]),
    );
    this.planned = new Map((plan.links ?? []).map((link) => [link.name, link]));
    for (const [name, line] of this.links) {
      const { forward, reverse } = this.planned.get(name) ?? {};
      const [there, back] = [plainWords(forward), plainWords(reverse)];
      line.firstChild.append(
        ` at the start: ${there === back ? there : `${there}; reverse ${back}`}`,
      );
    }
    this.paths = svgElement('g', { class: 'paths', fill: 'none', 'stroke-width': PATH_WIDTH });
    this.marks = svgElement('g', { class: 'marks', 'font-size': 10, 'pointer-events': 'none' });
    this.svg.querySelector('.nodes').before(this.paths);
    this.svg.append(this.marks);
  }

  /** Routes are {name, style, path}. */
  paint(state, routes) {
    const marks = [];
    for (const [name, line] of this.links) {
      const broken = BREAKS[state.broken.get(name)];
      const dead = this.planned.get(name)?.endpoints.some((node) => state.stopped.has(node));
      const set = (attribute, value) =>
        value ? line.setAttribute(attribute, value) : line.removeAttribute(attribute);
      set('data-broken', state.broken.get(name));
      set('stroke', broken?.colour ?? (dead ? FAINT : line.dataset.colour));
      set('stroke-dasharray', broken?.dash ?? this.dashes.get(name));
      if (broken?.sign) marks.push(breakSign(this.along(name, 0.5), broken));
    }
    for (const [name, caption] of this.captions) {
      caption.setAttribute('display', state.broken.has(name) ? 'none' : 'inline');
      caption.textContent = radioCaption(this.planned.get(name), state.changed.get(name));
    }
    for (const [name, node] of this.nodes) {
      const stopped = state.stopped.has(name);
      node.toggleAttribute('data-stopped', stopped);
      node.setAttribute('opacity', stopped ? 0.35 : 1);
      const tags = Object.values(state.states.get(name) ?? {});
      if (state.moved.has(name)) tags.push('moved');
      const words = stopped ? 'stopped' : tags.join(', ');
      if (words) marks.push(nodeTag(node, words, stopped ? ALARM : INK));
    }
    refill(this.marks, marks);
    const lanes = new Map();
    refill(
      this.paths,
      routes.map((route) => this.route(route, lanes)),
    );
  }

  route({ name, style, path }, lanes) {
    const hops = path.links.map((link, i) => {
      if (!this.links.has(link)) return null;
      const backwards = this.planned.get(link).endpoints[0] !== path.nodes[i];
      if (!lanes.has(link)) lanes.set(link, new Set());
      const aside = LANE * takeLane(lanes.get(link), backwards ? -1 : 1);
      const middle = this.along(link, 0.5);
      const arrow = this.along(link, middle.length > 70 ? (backwards ? 0.3 : 0.7) : 0.5);
      const degrees = (arrow.angle * 180) / Math.PI + (backwards ? 180 : 0);
      return svgElement(
        'g',
        {
          transform: `translate(${aside * Math.sin(middle.angle)} ${-aside * Math.cos(middle.angle)})`,
        },
        svgElement('path', { d: this.links.get(link).getAttribute('d') }),
        svgElement('path', {
          d: 'M5 0L-4 -4.5V4.5Z',
          fill: style.colour,
          stroke: 'none',
          transform: `translate(${arrow.x} ${arrow.y}) rotate(${degrees})`,
        }),
      );
    });
    return svgElement(
      'g',
      { 'data-flow': name, stroke: style.colour, 'stroke-dasharray': path.complete ? null : '4 3' },
      svgElement('title', {}, name),
      hops,
    );
  }

  /** The point at a share of a link's curve, the direction there, and the link's length. */
  along(name, t) {
    const [x0, y0, x1, y1, x2, y2] = this.links
      .get(name)
      .getAttribute('d')
      .match(/-?\d+/g)
      .map(Number);
    const at = (a, b, c) => (1 - t) ** 2 * a + 2 * t * (1 - t) * b + t ** 2 * c;
    const slope = (a, b, c) => (1 - t) * (b - a) + t * (c - b);
    return {
      x: at(x0, x1, x2),
      y: at(y0, y1, y2),
      angle: Math.atan2(slope(y0, y1, y2), slope(x0, x1, x2)),
      length: Math.hypot(x2 - x0, y2 - y0),
    };
  }

  /** A copy with a key underneath, for use away from the page. Entries are {text, colour, dash}. */
  withKey(entries) {
    const copy = this.svg.cloneNode(true);
    const { x, y, width, height } = this.svg.viewBox.baseVal;
    entries.forEach(({ text, colour, dash }, row) => {
      const stroke = { stroke: colour, 'stroke-width': PATH_WIDTH, 'stroke-dasharray': dash };
      copy.append(
        svgElement(
          'g',
          { transform: `translate(${x + 20} ${y + height + 16 * row})` },
          svgElement('path', { d: 'M0 0h24', ...stroke }),
          svgElement('text', { x: 30, y: 4, 'font-size': 12, 'text-anchor': 'start' }, text),
        ),
      );
    });
    const wide = Math.ceil(
      Math.max(width, 60 + largestOf(entries.map(({ text }) => textWidth(text)))),
    );
    const tall = height + 16 * entries.length;
    return fill(copy, { width: wide, height: tall, viewBox: `${x} ${y} ${wide} ${tall}` });
  }
}

function radioCaption(link, changed = {}) {
  const rates = ['forward', 'reverse'].map(
    (way) => changed[way]?.['phy-rate'] ?? changed['phy-rate'] ?? link[way]?.['phy-rate'],
  );
  return `${link.channel}: ${distinct(rates).join(' / ')}`;
}

/** Takes the free lane nearest to the link, on the side that the flow keeps to if it can. */
function takeLane(taken, side) {
  for (let distance = 1; ; distance++) {
    const free = [side * distance, -side * distance].find((lane) => !taken.has(lane));
    if (free) {
      taken.add(free);
      return free;
    }
  }
}

function breakSign({ x, y }, { sign }) {
  return svgElement(
    'g',
    { transform: `translate(${x} ${y})` },
    svgElement('circle', { r: 8, fill: ALARM, stroke: '#fff' }),
    svgElement('text', { y: 3.6, fill: '#fff', 'font-weight': 'bold' }, sign),
  );
}

function nodeTag(node, words, colour) {
  const width = textWidth(words, 10) + 8;
  const box = { x: -width / 2, y: -28, width, height: 14, rx: 3, fill: '#fff', stroke: colour };
  return svgElement(
    'g',
    { transform: node.getAttribute('transform') },
    svgElement('rect', box),
    svgElement('text', { y: -17.5, fill: colour }, words),
  );
}
