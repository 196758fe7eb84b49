// Builds elements. Strings always become text nodes, so no name can turn into markup.

const PAGE_ROWS = 100;

function element(tag, attributes = {}, ...children) {
  return fill(document.createElement(tag), attributes, children);
}

function svgElement(tag, attributes = {}, ...children) {
  return fill(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);
}

/** An attribute whose value is a function is an event listener. Absent parts are left out. */
function fill(node, attributes, children = []) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === 'function') node.addEventListener(name, value);
    else if (isPresent(value)) node.setAttribute(name, value);
  }
  children
    .flat(Infinity)
    .filter(isPresent)
    .forEach((child) => node.append(child));
  return node;
}

function refill(node, ...children) {
  node.replaceChildren();
  return fill(node, {}, children);
}

function isPresent(value) {
  return value !== null && value !== undefined && value !== false;
}

/** The kind is good, bad, doubt or plain. */
function badge(kind, text) {
  return element('span', { class: `badge ${kind}` }, text);
}

function note(text) {
  return element('p', { class: 'note' }, text);
}

function problem(text) {
  return element('p', { class: 'problem', role: 'alert' }, text);
}

function missing() {
  return element('span', { class: 'missing', title: 'not measured' }, '–');
}

function button(text, click) {
  return element('button', { type: 'button', click }, text);
}

/** A labelled menu of texts, which reports the place of the chosen one. */
function menu(label, texts, chosen, choose) {
  const select = element(
    'select',
    { 'aria-label': label, change: () => choose(select.selectedIndex) },
    texts.map((text) => element('option', {}, text)),
  );
  select.selectedIndex = chosen;
  return element('label', { class: 'menu' }, element('span', {}, label), select);
}

/** Columns are {title, cell(row), numeric}. A long table grows on request. */
function table(columns, rows) {
  const align = (column) => ({ class: column.numeric ? 'numeric' : null });
  const body = element('tbody');
  const more = button('', () => grow(10 * PAGE_ROWS));
  function grow(count) {
    for (const row of rows.slice(body.rows.length, body.rows.length + count)) {
      const cells = columns.map((each) => element('td', align(each), each.cell(row) ?? missing()));
      body.append(element('tr', {}, cells));
    }
    more.hidden = body.rows.length === rows.length;
    more.textContent = `Show more (${rows.length - body.rows.length} left)`;
  }
  grow(PAGE_ROWS);
  const head = element(
    'tr',
    {},
    columns.map((each) => element('th', align(each), each.title)),
  );
  return element(
    'div',
    { class: 'scrolls' },
    element('table', {}, element('thead', {}, head), body),
    more,
  );
}

function facts(pairs) {
  return element(
    'dl',
    {},
    pairs.map(([name, value]) => [element('dt', {}, name), element('dd', {}, value ?? missing())]),
  );
}

/** A part that is built when it is first opened. */
function folded(title, build) {
  const details = element('details', {}, element('summary', {}, title));
  details.addEventListener('toggle', () => fill(details, {}, [build()]), { once: true });
  return details;
}

function distinct(values) {
  return [...new Set(values)];
}

/** Orders s2 before s10. */
function byName(a, b) {
  return a.localeCompare(b, 'en', { numeric: true });
}

function groupBy(items, keyOf) {
  const groups = new Map();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key).push(item);
  }
  return groups;
}

/** Looks up a name that the user chose, which may be one that every object inherits. */
function own(object, name) {
  return Object.hasOwn(object, name) ? object[name] : undefined;
}
