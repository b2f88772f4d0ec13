// The view of one series.

import { address, events, json, latest } from './api.js';
import { METHODS, lookOf, swatch } from './axes.js';
import { backtestCard } from './backtest.js';
import { card, choose, copyButton, debounce, empty, h, icon, iconButton, problem, put } from './dom.js';
import { highlight } from './editor.js';
import { finder } from './finder.js';
import { sceneOf, seriesPlot } from './plot.js';
import { marginOf, rangeFields } from './range.js';
import { counted, length, percent, readLength, readRange, spellRange } from './text.js';

const REACHES = [['', 'any gap'], ['1m', '1 min'], ['15m', '15 min'], ['1h', '1 h'], ['6h', '6 h'], ['12h', '12 h'], ['1d', '1 day'], ['7d', '7 days']];

export function seriesView({ go }) {
  let asked = {};
  let series, scene;
  /** Whether the chart has been moved beyond what was last asked of the server. */
  let isAhead = false;
  const change = (values) => go({ ...asked, ...values }, { replace: true });

  const settle = debounce((range) => change(spellRange(range)), 120);
  const showAll = () => change({ from: null, to: null });
  const plot = seriesPlot({ onMove: (range) => ((isAhead = true), settle(range)), onReset: showAll, onJump: jump });
  const search = finder(({ device, sensor }) => {
    const kept = device === asked.device ? { from: asked.from, to: asked.to } : {};
    go({ device, sensor, ...kept, reach: asked.reach });
    element.querySelector('.plot').focus();
  });
  const backtest = backtestCard();
  const range = rangeFields((chosen) => change(spellRange(chosen)), (name, input) => h('label.field', {}, h('span.unseen', {}, name), input));
  const reach = h('select', { name: 'reach', onchange: () => change({ reach: reach.value || null }) });
  const [title, facts, methods, message] = [h('h1'), h('p.facts'), h('div.chips', { role: 'group', 'aria-label': 'Fill methods' }), h('div')];
  const sql = h('pre.sql', { tabindex: 0, 'aria-label': 'The query behind this view' });
  const edit = h('a.button', {}, 'Open in Query');
  const remark = h('span.hint', { role: 'status' });
  const key = (name, label) => h('span', {}, h(`i.key.${name}`), label);

  const charted = h('div.stack', {},
    h('section.card', {},
      h('header', {}, methods, h('label.inline', {}, 'Fill up to', reach)),
      plot.element,
      h('footer', {},
        h('div.legend', {}, key('measured', 'Measured'), key('filled', 'Filled'), key('band', '90% band'), key('open', 'Open gap')),
        h('div.toolbar.tight', {}, remark, range.elements, h('div.actions', {},
          h('button', { title: 'The gap before', onclick: () => jump('earlier') }, icon('left'), 'Gap'),
          h('button', { title: 'The next gap', onclick: () => jump('later') }, 'Gap', icon('right')),
          iconButton('minus', 'Zoom out', () => plot.zoom(2)), iconButton('plus', 'Zoom in', () => plot.zoom(0.5)),
          h('button', { onclick: showAll }, 'All'))))),
    h('div.pair-of-cards', {}, backtest.element,
      card('The query behind this view', [copyButton('copy', 'Copy', () => scene.sql), edit], sql)));
  const heading = h('div.heading', {}, h('div', {}, title, facts));
  const link = copyButton('link', 'Copy link', () => location.href);
  const element = h('div.view', {}, h('div.top', {}, heading, h('div.actions', {}, search.element, link)), message, charted);
  const [load, seek] = [latest(element), latest()];

  function show(values) {
    const isOther = values.device !== asked.device || values.sensor !== asked.sensor;
    asked = values;
    isAhead = false;
    put(remark);
    settle.cancel();
    const isChosen = asked.device != null;
    element.classList.toggle('searching', !isChosen);
    link.hidden = !isChosen;
    search.standAlone(!isChosen);
    if (isOther || !isChosen) {
      leave();
      put(title, isChosen ? asked.sensor : 'Find a series');
      put(facts, !isChosen && 'See what it measured, where it fell silent, and what each method would put there.');
      put(message);
      charted.classList.add('waiting');
    }
    charted.hidden = !isChosen;
    if (isChosen) load(fetchChart, fail);
  }

  function jump(side) {
    const { from, to } = { ...scene, ...readRange(asked) };
    seek(async (signal) => {
      const gap = await json('next-gap', { query: { ...asked, from, to, side, step: readLength(asked.step) }, signal });
      if (gap.from == null) return put(remark, `No ${side} gap.`);
      const margin = marginOf(gap, scene.step);
      change(spellRange({ from: gap.from - margin, to: gap.to + margin }));
    }, fail);
  }

  function fail(error) {
    put(message, problem(error, () => show(asked)));
    charted.hidden = charted.classList.contains('waiting');
    if (scene && !charted.hidden) plot.show(Object.assign(scene, { isFilling: false }), true);
  }

  async function fetchChart(signal) {
    const pixels = Math.max(100, Math.min(4000, element.clientWidth - 80));
    const query = { ...asked, ...readRange(asked), reach: readLength(asked.reach), step: readLength(asked.step), pixels };
    // Fills that come at once are drawn together with the points, so that nothing flickers.
    const paint = debounce(() => signal.aborted || draw(), 80);
    await events('chart', { query, signal }, {
      series: describe,
      measured(event) {
        scene = Object.assign(sceneOf(event), { isFilling: true });
        paint();
      },
      filled(event) {
        scene.fills.push(event);
        scene.states = event.states;
        paint();
      },
    });
    paint.cancel();
    if (!series.extent) return;
    scene.isFilling = false;
    draw();
    backtest.show({ device: asked.device, sensor: asked.sensor });
  }

  function describe(event) {
    series = event;
    search.suggest(series.deviceName);
    document.title = `${series.sensor} of ${series.deviceName} · Infill`;
    put(title, h('span.muted', {}, series.deviceName, ' '), series.sensor);
    put(message, !series.extent && empty('No points yet', 'This series exists, but nothing has been written to it.'));
    charted.hidden = !series.extent;
    choose(reach, REACHES, asked.reach ?? '');
    drawMethods();
  }

  function drawMethods() {
    const focused = methods.contains(document.activeElement) && document.activeElement.value;
    const onchange = () => change({ methods: [...methods.querySelectorAll(':checked')].map(({ value }) => value).join(',') });
    put(methods, [...new Set([...Object.keys(METHODS), ...series.methods])].filter((method) => series.methods.includes(method)).map((method) =>
      h('label.chip', {}, h('input', { type: 'checkbox', value: method, checked: series.shown.includes(method), onchange }),
        swatch(method), lookOf(method).label)));
    if (focused) methods.querySelector(`[value=${focused}]`)?.focus();
  }

  function draw() {
    const { coverage } = scene;
    charted.classList.remove('waiting');
    plot.show(scene, isAhead);
    range.show(scene);
    put(sql, highlight(scene.sql));
    edit.href = address('query', { sql: scene.sql });
    put(facts, [
      series.type,
      `${counted(scene.count, 'point')} in ${length(scene.to - scene.from)}`,
      scene.step && (scene.isRegular ? `every ${length(scene.step)}` : `at uneven times, about ${length(scene.step)} apart`),
      scene.step && h('strong', {}, `${coverage.isRough ? 'about ' : ''}${percent(coverage.share)} missing`),
    ].filter(Boolean).map((fact) => h('span', {}, fact)));
  }

  function repaint() {
    if (series) drawMethods();
    plot.repaint();
    backtest.repaint();
  }

  function leave() {
    [load, seek, settle].forEach((work) => work.cancel());
    [plot, backtest].forEach((part) => part.leave());
  }
  return { element, show, repaint, leave };
}
