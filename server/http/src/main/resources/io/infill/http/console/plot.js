// The chart of one series, and the ways to move through it.

import { axes, lookOf, padded } from './axes.js';
import { h, onResize, tooltip } from './dom.js';
import { draw } from './drawing.js';
import { paintStrip, palette } from './heat.js';
import { counted, length, moment, number, period } from './text.js';

const SHORTEST = 10;
const [EARLIEST, LATEST] = [Date.parse('0001-01-02'), Date.parse('9999-12-30')];

/** Names the parts of a `measured` event, and tells each gap its neighbours and its place in fills. */
export function sceneOf(event) {
  const buckets = event.buckets.map(([from, to, count, ...values]) => {
    const [first, last, least, greatest] = values.map(Number);
    return { from, to, count, first, last, least, greatest };
  });
  const [starts, ends] = ['from', 'to'].map((side) => new Map(buckets.map((bucket) => [bucket[side], bucket])));
  let offset = 0;
  for (const gap of event.gaps) {
    Object.assign(gap, { offset, startValue: ends.get(gap.from)?.last, endValue: starts.get(gap.to)?.first });
    offset += gap.times.length;
  }
  return { ...event, buckets, fills: [] };
}

/** `onMove` hears of each range that the user moves to, the others of a wish for all of it or for a gap. */
export function seriesPlot({ onMove, onReset, onJump }) {
  const tip = tooltip();
  const brush = h('div.brush', { hidden: true });
  const strip = h('canvas.rug', { title: 'How much is missing, also in gaps too short to draw' });
  const frame = h('div.plot', {
    tabindex: 0,
    role: 'application',
    'aria-label': 'Chart. Left and right arrows pan, plus and minus zoom, 0 shows all, N and P go to gaps, and comma and full stop read the points.',
    onkeydown,
    onblur: tip.hide,
  });
  const element = h('div.chart', {}, frame, strip, tip.element);
  let plot, scene, view, press, readAt;

  const size = () => ({ width: frame.clientWidth, height: frame.clientHeight });

  function heights() {
    if (scene.states.length) return [-0.5, scene.states.length - 0.5];
    const near = scene.buckets.filter(({ from, to }) => to >= scene.from && from < scene.to);
    const filled = scene.fills.flatMap(({ values, lows = [], highs = [] }) => [...values, ...lows, ...highs]);
    const all = [...(near.length ? near : scene.buckets).flatMap(({ least, greatest }) => [least, greatest]), ...filled].filter(Number.isFinite);
    return padded(all.reduce((a, b) => Math.min(a, b), Infinity), all.reduce((a, b) => Math.max(a, b), -Infinity));
  }

  function make() {
    plot = new uPlot({
      ...size(),
      padding: [8, 26, 0, 0],
      legend: { show: false },
      cursor: { y: false, points: { show: false }, drag: { x: false, y: false }, bind: { dblclick: () => null } },
      scales: { x: { time: false, range: () => [view.from, view.to] }, y: { range: heights } },
      series: [{}, { paths: () => null, points: { show: false } }],
      axes: axes(() => scene.states),
      hooks: { draw: [(drawn) => (draw(drawn, scene), paintRug(drawn))] },
    }, data(), frame);
    plot.over.append(brush);
    const listeners = { pointerdown, pointermove, pointerup, wheel, dblclick: onReset, pointerleave: tip.hide, pointercancel: () => (press = undefined) };
    Object.entries(listeners).forEach(([type, listener]) => plot.over.addEventListener(type, listener, { passive: false }));
  }

  const data = () => [[view.from, view.to], [0, 0]];
  const repaint = () => plot?.setData(data());

  function paintRug({ bbox }) {
    Object.assign(strip.style, { marginLeft: `${bbox.left / devicePixelRatio}px`, width: `${bbox.width / devicePixelRatio}px` });
    paintStrip(strip, view.from === scene.from && view.to === scene.to ? scene.coverage.cells : [], palette())();
  }

  /** Draws a scene. A range that the user has moved to meanwhile stays. */
  function show(shown, keepsView) {
    scene = shown;
    if (!keepsView || !view) view = { from: scene.from, to: scene.to };
    if (plot) repaint();
    else make();
  }

  function move(from, to) {
    const width = Math.max(SHORTEST, Math.min(to - from, LATEST - EARLIEST));
    const start = Math.round(Math.max(EARLIEST, Math.min(LATEST - width, (from + to - width) / 2)));
    view = { from: start, to: start + Math.round(width) };
    tip.hide();
    repaint();
    onMove(view);
  }

  const pan = (share, { from, to } = view) => move(from + (to - from) * share, to + (to - from) * share);
  const zoom = (factor, around = (view.from + view.to) / 2) =>
    move(around + (view.from - around) * factor, around + (view.to - around) * factor);
  const place = (event) => event.clientX - plot.over.getBoundingClientRect().left;
  const timeAt = (pixel) => plot.posToVal(pixel, 'x');

  function wheel(event) {
    event.preventDefault();
    const turn = Math.max(-200, Math.min(200, event.deltaY * (event.deltaMode ? 30 : 1)));
    if (Math.abs(event.deltaX) > Math.abs(event.deltaY)) pan(event.deltaX / plot.over.clientWidth);
    else zoom(1.002 ** turn, timeAt(place(event)));
  }

  function pointerdown(event) {
    if (event.button !== 0) return;
    press = { at: place(event), x: event.clientX, view, selects: event.shiftKey };
    plot.over.setPointerCapture(event.pointerId);
    read(timeAt(press.at), event.clientX, event.clientY);
  }

  function pointermove(event) {
    if (!press) return read(timeAt(place(event)), event.clientX, event.clientY);
    if (!press.selects) return press.x !== event.clientX && pan((press.x - event.clientX) / plot.over.clientWidth, press.view);
    brush.hidden = false;
    Object.assign(brush.style, { left: `${Math.min(press.at, place(event))}px`, width: `${Math.abs(press.at - place(event))}px` });
  }

  function pointerup(event) {
    if (press?.selects && Math.abs(press.at - place(event)) > 4) move(...[press.at, place(event)].map(timeAt).sort((a, b) => a - b));
    brush.hidden = true;
    press = undefined;
  }

  function onkeydown(event) {
    const action = {
      ArrowLeft: () => pan(-0.25),
      ArrowRight: () => pan(0.25),
      '+': () => zoom(0.5),
      '=': () => zoom(0.5),
      '-': () => zoom(2),
      0: onReset,
      n: () => onJump('later'),
      p: () => onJump('earlier'),
      ',': () => step(-1),
      '.': () => step(1),
      Escape: tip.hide,
    }[event.key];
    if (!action || !plot || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action();
  }

  function step(direction) {
    const times = [...scene.buckets.map(({ from }) => from), ...scene.gaps.flatMap((gap) => gap.times)]
      .filter((time) => time >= view.from && time <= view.to).sort((a, b) => direction * (a - b));
    readAt = times.find((time) => direction * (time - readAt) > 0) ?? times[0];
    if (readAt === undefined) return;
    const [box, left] = [plot.over.getBoundingClientRect(), plot.valToPos(readAt, 'x')];
    plot.setCursor({ left, top: 0 });
    read(readAt, box.left + left, box.top + 20);
  }

  const nearest = (times, time) => times.reduce((best, each, index) => (Math.abs(each - time) < Math.abs(times[best] - time) ? index : best), 0);
  const spell = (value) => scene.states[value] ?? number(value);
  const pair = (label, value) => h('span.pair', {}, h('span', {}, label), h('b', {}, value));

  function read(time, x, y) {
    const detail = Math.min(scene.step ?? 1, view.to - view.from);
    const bucket = scene.buckets[nearest(scene.buckets.map(({ from }) => from), time)];
    const gap = scene.gaps.find(({ from, to }) => from < time && time < to);
    const index = gap && nearest(gap.times, time);
    if (gap && !(Math.abs(bucket.from - time) < Math.abs(gap.times[index] - time))) {
      const at = gap.offset + index;
      tip.show(x, y, h('strong', {}, moment(gap.times[index] ?? time, detail)),
        h('span', {}, `Not measured, in a gap of ${length(gap.to - gap.from)}`),
        scene.fills.map(({ method, values, lows, highs }) => [
          pair(lookOf(method).label, values[at] == null ? 'stays open' : spell(values[at])),
          lows?.[at] != null && pair('90% band', `${number(lows[at], 4)} – ${number(highs[at], 4)}`),
        ]));
    } else if (bucket?.count === 1) {
      tip.show(x, y, h('strong', {}, moment(bucket.from, detail)), pair('Measured', spell(bucket.first)));
    } else if (bucket) {
      const [low, high] = scene.states.length ? ['First', 'Last'] : ['Lowest', 'Highest'];
      tip.show(x, y, h('strong', {}, period(bucket.from, bucket.to, detail)), h('span', {}, `${counted(bucket.count, 'point')} measured`),
        pair(low, spell(bucket.least)), pair(high, spell(bucket.greatest)));
    }
  }

  onResize(frame, () => plot?.setSize(size()));
  return { element, show, repaint, zoom, leave: tip.hide };
}
