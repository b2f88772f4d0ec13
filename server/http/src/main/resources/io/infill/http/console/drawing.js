// Draws a series: solid for what was measured, dashed and hollow for what was filled, a shaded
// band around an estimate, and hatching where a gap stays open.

import { lookOf, mark } from './axes.js';
import { colour } from './dom.js';
import { length } from './text.js';

/** Points get marks of their own once they lie this many pixels apart. */
const ROOMY = 6;

/** Calls back with each stretch of consecutive places that pass a test, as [first, end). */
function runs(count, test, action) {
  for (let first = 0, end = 0; first < count; first = ++end) {
    while (end < count && test(end)) end++;
    if (end > first) action(first, end);
  }
}

/** Returns the stretches of a gap that no method fills. */
export function openParts(scene, gap) {
  if (scene.isFilling) return [];
  const { times } = gap;
  if (times.length === 0) return [gap];
  const parts = [];
  runs(times.length, (index) => scene.fills.every(({ values }) => values[gap.offset + index] == null),
    (first, end) => parts.push({ from: times[first - 1] ?? gap.from, to: times[end] ?? gap.to }));
  return parts;
}

export function draw(plot, scene) {
  const { ctx: context, bbox: box } = plot;
  const scale = devicePixelRatio;
  // Far outside the box, a canvas would lose lines to rounding or spend its time on dashes.
  const x = (time) => Math.max(-1e6, Math.min(1e6, plot.valToPos(time, 'x', true)));
  const y = (value) => Math.max(-1e6, Math.min(1e6, plot.valToPos(value, 'y', true)));
  const { buckets, gaps } = scene;
  const isState = scene.states.length > 0;
  const pitch = Math.abs(x(plot.scales.x.min + (scene.step ?? Infinity)) - box.left) / scale;

  function pen(name, width, dash = []) {
    Object.assign(context, { strokeStyle: colour(name), lineWidth: width * scale, lineJoin: 'round' });
    context.setLineDash(dash.map((each) => each * scale));
    context.beginPath();
  }

  /** Adds a line through [time, value] pairs; it breaks at what is no number. */
  function trace(points, isStepped) {
    points.forEach(([time, value], index) => {
      const before = points[index - 1]?.[1];
      if (!Number.isFinite(value)) return;
      if (!Number.isFinite(before)) context.moveTo(x(time), y(value));
      else if (isStepped) context.lineTo(x(time), y(before));
      context.lineTo(x(time), y(value));
    });
  }

  function shade(gap) {
    const [left, right] = [Math.max(box.left, x(gap.from)), Math.min(box.left + box.width, x(gap.to))];
    if (right <= left) return;
    context.fillStyle = colour('gap');
    context.fillRect(left, box.top, right - left, box.height);
    const parts = openParts(scene, gap);
    parts.forEach(hatch);
    const label = `${gap.isOpenEnded ? 'silent' : parts.length ? 'open' : 'gap'} · ${length(gap.to - gap.from)}`;
    Object.assign(context, { font: `${11 * scale}px ${getComputedStyle(document.body).fontFamily}`, textAlign: 'center', textBaseline: 'middle' });
    const text = [label, length(gap.to - gap.from)].find((each) => context.measureText(each).width + 10 * scale < right - left);
    if (!text) return;
    const width = context.measureText(text).width + 8 * scale;
    context.fillStyle = colour('card');
    if (parts.length) context.fillRect((left + right - width) / 2, box.top + 3 * scale, width, 16 * scale);
    context.fillStyle = colour('muted');
    context.fillText(text, (left + right) / 2, box.top + 11 * scale);
  }

  function hatch({ from, to }) {
    const [left, right] = [Math.max(box.left, x(from)), Math.min(box.left + box.width, x(to))];
    context.save();
    context.beginPath();
    context.rect(left, box.top, Math.max(0, right - left), box.height);
    context.clip();
    pen('hatch', 1);
    for (let start = left - box.height; start < right; start += 8 * scale) {
      context.moveTo(start, box.top + box.height);
      context.lineTo(start + box.height, box.top);
    }
    context.stroke();
    context.restore();
  }

  /** Returns a fill's points in a gap, between the measured ones that it joins. */
  function through(gap, values) {
    const inside = gap.times.map((time, index) => [time, values[gap.offset + index]]);
    return [[gap.from, gap.startValue], ...inside, [gap.to, gap.endValue]];
  }

  function band(gap, fill) {
    const [lows, highs] = [through(gap, fill.lows), through(gap, fill.highs)];
    runs(lows.length, (index) => Number.isFinite(lows[index][1]) && Number.isFinite(highs[index][1]), (first, end) => {
      if (end - first < 2) return;
      context.beginPath();
      trace([...lows.slice(first, end), ...highs.slice(first, end).reverse()]);
      context.fillStyle = colour('band');
      context.fill();
    });
  }

  function filled(gap, fill) {
    const look = lookOf(fill.method);
    const points = through(gap, fill.values);
    pen(look.colour, pitch < ROOMY ? 1.8 : 1, look.dash);
    trace(points, isState);
    context.stroke();
    pen(look.colour, 1.4);
    context.fillStyle = colour('card');
    // Where points crowd, a mark now and then still tells the method.
    const [room, radius] = pitch < ROOMY ? [28, 2.6] : [0, Math.min(3.2, pitch / 2.6)];
    let markedAt = x(gap.from) - (room / 2) * scale;
    for (const [time, value] of points.slice(1, -1)) {
      if (!Number.isFinite(value) || x(time) - markedAt < room * scale) continue;
      mark(context, (markedAt = x(time)), y(value), radius * scale, look);
    }
  }

  function measured() {
    const gapStarts = new Set(gaps.map(({ from }) => from));
    const points = buckets.flatMap((bucket) => {
      const middle = (bucket.from + bucket.to) / 2;
      const extremes = bucket.first < bucket.last ? [bucket.least, bucket.greatest] : [bucket.greatest, bucket.least];
      const inside = bucket.count > 1 ? [...extremes.map((value) => [middle, value]), [bucket.to, bucket.last]] : [];
      return [[bucket.from, bucket.first], ...inside, ...(gapStarts.has(bucket.to) ? [[bucket.to, NaN]] : [])];
    });
    pen('measured', scene.isRaw ? 1.6 : 1.2);
    trace(points, isState);
    context.stroke();
    context.fillStyle = colour('measured');
    points.forEach(([time, value], index) => {
      const isAlone = ![index - 1, index + 1].some((other) => Number.isFinite(points[other]?.[1]));
      if (!Number.isFinite(value) || !(isAlone || (scene.isRaw && pitch >= ROOMY))) return;
      context.beginPath();
      context.arc(x(time), y(value), Math.min(2.6, Math.max(pitch, ROOMY) / 4 + 0.3) * scale, 0, 2 * Math.PI);
      context.fill();
    });
  }

  context.save();
  context.beginPath();
  context.rect(box.left, box.top, box.width, box.height);
  context.clip();
  gaps.forEach(shade);
  scene.fills.filter(({ lows }) => lows).forEach((fill) => gaps.forEach((gap) => band(gap, fill)));
  scene.fills.forEach((fill) => gaps.forEach((gap) => filled(gap, fill)));
  measured();
  context.restore();
}
