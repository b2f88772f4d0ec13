// Builds elements. Strings only ever become text nodes, so no name or value can become markup.

/** Makes an element, such as h('button.primary', {onclick}, 'Run'). False and null are left out. */
export function h(spec, attributes, ...children) {
  const [tag, ...classes] = spec.split('.');
  const element = document.createElement(tag);
  element.classList.add(...classes);
  for (const [name, value] of Object.entries(attributes ?? {})) {
    if (name.startsWith('on')) element.addEventListener(name.slice(2), value);
    else if (value === true) element.setAttribute(name, '');
    else if (value !== false && value != null) element.setAttribute(name, value);
  }
  return put(element, children);
}

/** Replaces the children of an element. */
export function put(element, ...children) {
  element.replaceChildren(...children.flat(Infinity).filter((child) => child != null && child !== false));
  return element;
}

const ICONS = {
  plus: 'M8 3v10M3 8h10',
  minus: 'M3 8h10',
  left: 'M10 3L5 8l5 5',
  right: 'M6 3l5 5-5 5',
  moon: 'M13.5 9.5A6 6 0 0 1 6.5 2.5a6 6 0 1 0 7 7z',
  upload: 'M8 10V2.5M5 5.5l3-3 3 3M2.5 10.5v3h11v-3',
  download: 'M8 2.5V10M5 7l3 3 3-3M2.5 10.5v3h11v-3',
  copy: 'M5.5 5.5h8v8h-8zM10.5 3.5v-1h-8v8h1',
  link: 'M6.5 9.5l3-3M7 4.5l1-1a3 3 0 0 1 4.5 4.5l-1 1M9 11.5l-1 1A3 3 0 0 1 3.5 8l1-1',
  play: 'M5 3l8 5-8 5z',
};

export function icon(name) {
  const make = (tag) => document.createElementNS('http://www.w3.org/2000/svg', tag);
  const svg = make('svg');
  svg.setAttribute('viewBox', '0 0 16 16');
  svg.setAttribute('class', 'icon');
  svg.setAttribute('aria-hidden', 'true');
  svg.appendChild(make('path')).setAttribute('d', ICONS[name]);
  return svg;
}

export const iconButton = (name, label, onclick) =>
  h('button.square', { 'aria-label': label, title: label, onclick }, icon(name));

export const field = (label, control) => h('label.field', {}, h('span', {}, label), control);

/** Gives a select its [value, label] choices, and chooses one, which is added if need be. */
export function choose(select, choices, value, label = value) {
  const all = choices.some(([each]) => each === value) ? choices : [...choices, [value, label]];
  put(select, all.map(([each, text]) => h('option', { value: each }, text)));
  select.value = value;
}

export const card = (title, actions, ...body) =>
  h('section.card', {}, h('header', {}, h('h2', {}, title), h('div.actions', {}, actions)), body);

export const empty = (title, text, ...actions) =>
  h('div.empty', {}, h('h2', {}, title), h('p', {}, text), h('div.actions', {}, actions));

export const problem = (error, retry) =>
  h('div.problem', { role: 'alert' }, h('p', {}, error.message),
    retry && h('button', { onclick: retry }, 'Try again'));

export const stat = (label, value, detail) =>
  h('div.stat', {}, h('dt', {}, label), h('dd', {}, value, detail && h('small', {}, detail)));

/** A bar for a share from 0 to 1; anything else shows only that work goes on. */
export const progress = (label, share) =>
  h('label.progress', {}, h('span', {}, label), h('progress', { value: Number.isFinite(share) && share }));

export function copyButton(name, label, text) {
  const words = h('span', { 'aria-live': 'polite' }, label);
  async function onclick({ currentTarget }) {
    const copied = await navigator.clipboard?.writeText(text()).then(() => true, () => false);
    words.textContent = copied || copyBySelection(text()) ? 'Copied' : 'Cannot copy';
    currentTarget.focus();
    setTimeout(() => (words.textContent = label), 1500);
  }
  return h('button', { onclick }, icon(name), words);
}

// Browsers offer the clipboard only over TLS and on loopback.
function copyBySelection(text) {
  const area = document.body.appendChild(h('textarea.unseen', {}, text));
  area.select();
  const copied = document.execCommand('copy');
  area.remove();
  return copied;
}

export function save(blob, name) {
  const href = URL.createObjectURL(blob);
  h('a', { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** Returns a colour of the current theme, for a canvas. */
export const colour = (name) => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();

/** A box that follows the pointer, or the keyboard's cursor. */
export function tooltip() {
  const element = h('div.tooltip', { hidden: true, role: 'status' });
  function show(x, y, ...lines) {
    put(element, lines).hidden = false;
    const { offsetWidth: width, offsetHeight: height } = element;
    element.style.left = `${Math.max(4, x + width + 20 > innerWidth ? x - width - 14 : x + 14)}px`;
    element.style.top = `${y + height + 20 > innerHeight ? y - height - 14 : y + 14}px`;
  }
  return { element, show, hide: () => (element.hidden = true) };
}

export function debounce(action, millis) {
  let timer;
  const later = (...values) => {
    clearTimeout(timer);
    timer = setTimeout(action, millis, ...values);
  };
  later.cancel = () => clearTimeout(timer);
  return later;
}

/** Calls back when an element that is shown changes its width. */
export function onResize(element, action) {
  let width = 0;
  new ResizeObserver(() => {
    if (element.clientWidth > 0 && element.clientWidth !== width) {
      width = element.clientWidth;
      requestAnimationFrame(() => action(width));
    }
  }).observe(element);
}
