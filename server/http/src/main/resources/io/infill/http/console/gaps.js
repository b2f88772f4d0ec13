// The view of all devices against time.

import { address, json, latest } from './api.js';
import { choose, debounce, empty, field, h, problem, put, stat } from './dom.js';
import { heatLegend } from './heat.js';
import { gapMap } from './map.js';
import { marginOf, rangeFields } from './range.js';
import { count, counted, length, percent, readLength, readRange, spellRange } from './text.js';

const [FIRST_ROWS, MOST_ROWS] = [50, 2000];
const RANGES = [['', 'All data'], ['30d', 'Last 30 days'], ['7d', 'Last 7 days'], ['24h', 'Last 24 hours'], ['1h', 'Last hour']];
const ENDS = [['', 'Now'], ['data', 'The last point']];

export function gapsView({ session, go }) {
  let asked = {};
  let answer;
  const change = (values, options) => go({ ...asked, rows: null, ...values }, options);
  const zoom = (range) => change({ ...spellRange(range), last: null });

  const fleet = h('select', { name: 'fleet', onchange: () => go({ fleet: fleet.value }) });
  const sensor = h('select', { name: 'sensor', onchange: () => change({ sensor: sensor.value }) });
  const last = h('select', { name: 'last', onchange: () => change({ last: last.value || null, from: null, to: null }) });
  const end = h('select', { name: 'end', onchange: () => change({ end: end.value || null, from: null, to: null }) });
  const refilter = debounce(() => change({ q: filter.value || null }, { replace: true }), 200);
  const filter = h('input', { type: 'search', placeholder: 'Part of a name', 'aria-keyshortcuts': '/', oninput: refilter });
  const step = h('input.short', { name: 'step', placeholder: 'auto', onchange: () => change({ step: step.value || null }) });
  const range = rangeFields(zoom);
  const toolbar = h('div.toolbar', { hidden: true },
    field('Fleet', fleet), field('Devices', filter), field('Sensor', sensor), field('Range', last), field('Up to', end), range.elements, field('Due every', step));

  const map = gapMap({ onOpen, onZoom: zoom });
  const stats = h('dl.stats');
  const more = h('div.actions');
  const found = h('div.stack', { hidden: true }, stats,
    h('section.card', {}, map.element, h('footer', {}, heatLegend(), more)));
  const message = h('div');
  const element = h('div.view', {}, h('h1.unseen', {}, 'Gaps'), toolbar, message, found);
  const load = latest(element);

  function show(values) {
    asked = values;
    if (document.activeElement !== filter) filter.value = asked.q ?? '';
    step.value = asked.step ?? '';
    choose(end, ENDS, asked.end ?? '');
    choose(last, RANGES, asked.from ? 'custom' : asked.last ?? '', asked.from ? 'As chosen' : asked.last);
    load(async (signal) => {
      const columns = Math.max(40, Math.min(200, Math.round((element.clientWidth - 360) / 8)));
      const query = { ...asked, ...readRange(asked), last: readLength(asked.last), step: readLength(asked.step), columns };
      answer = await json('map', { query, signal });
      draw();
    }, (error) => {
      found.hidden = true;
      put(message, problem(error, () => show(asked)), Object.keys(asked).length > 0 && h('p', {}, h('a', { href: address('gaps') }, 'Start again')));
    });
  }

  function draw() {
    const fleets = answer.fleets.map(({ id, name }) => [id, name]);
    choose(fleet, fleets.length > 1 ? [...fleets, ['*', 'Everything']] : fleets, answer.fleet);
    choose(sensor, [['all', 'All sensors'], ...answer.sensors.map((name) => [`=${name}`, name])], answer.sensor, answer.sensor.slice(1));
    toolbar.hidden = fleets.length === 0;
    found.hidden = !answer.rows?.length;
    put(message, found.hidden && nothing());
    if (found.hidden) return;
    const { total, devices, rows } = answer;
    range.show(answer);
    put(stats,
      stat('Missing', (total.isRough ? '≈' : '') + percent(total.share), `over ${length(answer.to - answer.from)}`),
      stat('Devices with gaps', count(answer.withGaps), `of ${count(devices)}`),
      stat('Silent at the end', count(answer.silent), answer.silent === 1 ? 'device' : 'devices'),
      stat('Longest gap', total.longest > 0 ? length(total.longest) : 'None'));
    const name = answer.fleets.find(({ id }) => id === answer.fleet)?.name;
    map.show(answer, name ? name + (answer.fleet.startsWith('table:') ? ' ' : '.') : '');
    const hasMore = rows.length < Math.min(devices, MOST_ROWS);
    put(more,
      answer.silent === devices && !asked.end && !asked.from && h('button', { onclick: () => change({ end: 'data' }) }, 'Stop at the last point'),
      answer.unjudged > 0 && h('span.hint', {}, `${counted(answer.unjudged, 'device')} with too few points to judge.`),
      h('span.hint', {}, rows.length < devices ? `The worst ${count(rows.length)} of ${count(devices)}.` : 'Click a cell to open it; drag to zoom.'),
      hasMore && h('button', { onclick: () => change({ rows: Math.min(MOST_ROWS, Math.max(FIRST_ROWS, rows.length) * 4) }, { replace: true }) }, 'Show more'));
  }

  function nothing() {
    if (answer.fleets.length > 0) {
      return answer.devices > 0
        ? empty('No points yet', 'These series exist, but nothing has been written to them.')
        : empty('No device matches', 'Try fewer words, another sensor or another fleet.');
    }
    return session.isReadOnly
      ? empty('There is no data yet', 'The gaps of every device will be shown here.')
      : empty('There is no data yet', 'Import a file, or point a collector at this port. The gaps of every device will be shown here.',
        h('a.button.primary', { href: address('import') }, 'Import a file'), h('a.button', { href: address('query') }, 'Write with SQL'));
  }

  function onOpen({ device }, { from, to }) {
    load(async (signal) => {
      const query = { device, sensor: answer.sensor, from: Math.floor(from), to: Math.ceil(to), step: readLength(asked.step) };
      const gap = await json('gap', { query, signal });
      const margin = marginOf(gap, gap.step);
      const around = { from: Math.max(gap.from - margin, Math.min(answer.from, gap.from - margin / 4)), to: Math.min(gap.to + margin, Math.max(answer.to, gap.to + margin / 20)) };
      location.hash = address('series', { device, sensor: gap.sensor, ...spellRange(around), step: asked.step });
    }, (error) => put(message, problem(error)));
  }

  function leave() {
    load.cancel();
    refilter.cancel();
    map.leave();
  }
  return { element, show, leave, repaint: map.repaint };
}
