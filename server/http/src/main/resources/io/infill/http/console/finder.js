// The search for a series: a box, and a list that the arrow keys walk.

import { json, latest } from './api.js';
import { debounce, h, problem, put } from './dom.js';

export function finder(onChoose) {
  const list = h('ul.choices', { id: 'found-series', role: 'listbox', 'aria-label': 'Series', hidden: true, onmousedown: (event) => event.preventDefault() });
  const later = debounce(search, 120);
  const input = h('input', {
    type: 'search',
    role: 'combobox',
    placeholder: 'Search devices and sensors',
    autocomplete: 'off',
    spellcheck: 'false',
    'aria-label': 'Search series',
    'aria-controls': list.id,
    'aria-expanded': 'false',
    'aria-keyshortcuts': '/',
    oninput: () => ((found = []), later()),
    onfocus: search,
    onblur: () => element.classList.contains('alone') || close(),
    onkeydown,
  });
  const element = h('div.finder', {}, input, list);
  const load = latest(list);
  let found = [];
  let active = 0;
  /** What an empty box looks for: the other sensors of the device that is shown. */
  let nearby = '';

  function expand(isOpen) {
    list.hidden = !isOpen;
    input.setAttribute('aria-expanded', String(isOpen));
  }

  function close() {
    later.cancel();
    load.cancel();
    expand(false);
  }

  function search() {
    return load(async (signal) => {
      const { series, hasMore } = await json('search', { query: { q: input.value || nearby }, signal });
      found = series;
      put(list, found.map((each, index) =>
        h('li', { id: `found-${index}`, role: 'option', onclick: () => choose(each) },
          h('span', {}, h('span.muted', {}, each.deviceName, ' '), h('strong', {}, each.sensor)), h('span.badge', {}, each.type))),
        found.length === 0 && h('li.hint', {}, input.value ? 'No series has all of these words in its name.' : 'There are no series yet.'),
        hasMore && h('li.hint', {}, 'There are more. Type to narrow them down.'));
      expand(true);
      activate(0);
    }, (error) => (put(list, problem(error, search)), expand(true)));
  }

  function activate(index) {
    active = Math.max(0, Math.min(found.length - 1, index));
    found.forEach((_, each) => list.children[each].setAttribute('aria-selected', String(each === active)));
    input.setAttribute('aria-activedescendant', found.length ? `found-${active}` : '');
    if (found.length) list.children[active].scrollIntoView({ block: 'nearest' });
  }

  function choose(series) {
    input.value = '';
    close();
    onChoose(series);
  }

  async function onkeydown(event) {
    const move = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (event.key === 'Escape') close();
    if (move) {
      event.preventDefault();
      if (list.hidden) search();
      else activate(active + move);
    } else if (event.key === 'Enter') {
      // A quick typist is ahead of the list.
      later.cancel();
      if (found.length === 0) await search();
      if (found.length && !list.hidden) choose(found[active]);
    }
  }

  /** With no series to show, the list is the page. */
  function standAlone(isAlone) {
    const wasAlone = element.classList.contains('alone');
    element.classList.toggle('alone', isAlone);
    if (isAlone) {
      nearby = '';
      input.focus();
      search();
    } else if (wasAlone || document.activeElement !== input) {
      close();
    }
  }
  return { element, standAlone, suggest: (name) => (nearby = name) };
}
