// What all charts share: uPlot's axes in our theme, and the marks that tell lines apart.

import { colour, h } from './dom.js';
import { number, ticks } from './text.js';

/** Each method has its own dashes and shape, so that none is known by colour alone. */
export const METHODS = {
  estimate: { label: 'Estimate', dash: [6, 3], corners: 0, colour: 'line-1' },
  linear: { label: 'Linear', dash: [2, 3], corners: 4, turn: 0.125, colour: 'line-2' },
  previous: { label: 'Previous', dash: [9, 3, 2, 3], corners: 3, colour: 'line-3' },
  next: { label: 'Next', dash: [12, 5], corners: 3, turn: 0.5, colour: 'line-4' },
  nearest: { label: 'Nearest', dash: [2, 3, 2, 7], corners: 4, colour: 'line-5' },
  circular: { label: 'Circular', dash: [4, 7], corners: 5, turn: 0.75, colour: 'line-6' },
};

/** Returns how to draw a method; the server may offer one that has no look of its own. */
export function lookOf(method) {
  return METHODS[method] ?? { label: method[0].toUpperCase() + method.slice(1), dash: [1, 4], corners: 6, colour: 'line-1' };
}

/** Draws a hollow mark. */
export function mark(context, x, y, radius, { corners, turn = 0 }) {
  context.beginPath();
  if (corners === 0) context.arc(x, y, radius, 0, 2 * Math.PI);
  for (let corner = 0; corner < corners; corner++) {
    const angle = 2 * Math.PI * (corner / corners + turn);
    context.lineTo(x + 1.3 * radius * Math.cos(angle), y + 1.3 * radius * Math.sin(angle));
  }
  context.closePath();
  context.fill();
  context.stroke();
}

/** Returns a small picture of a method's line. */
export function swatch(method) {
  const canvas = h('canvas.swatch', { width: 68, height: 24 });
  const context = canvas.getContext('2d');
  context.scale(2, 2);
  Object.assign(context, { strokeStyle: colour(lookOf(method).colour), fillStyle: colour('card'), lineWidth: 1.5 });
  context.setLineDash(lookOf(method).dash);
  context.stroke(new Path2D('M0 6H34'));
  context.setLineDash([]);
  mark(context, 17, 6, 3, lookOf(method));
  return canvas;
}

/** Returns an axis of time and one of values; `states` gives names for heights, if it has any. */
export function axes(states = () => []) {
  const font = `12px ${getComputedStyle(document.body).fontFamily}`;
  const look = { font, stroke: () => colour('muted'), grid: { stroke: () => colour('grid'), width: 1 }, ticks: { show: false } };
  const times = (plot) => ticks(plot.scales.x.min, plot.scales.x.max, plot.width - 80);
  const short = (text) => (text.length > 16 ? `${text.slice(0, 15)}…` : text);
  return [
    { ...look, size: 30, splits: (plot) => times(plot).map(({ time }) => time), values: (plot) => times(plot).map(({ label }) => label) },
    {
      ...look,
      space: (plot) => (states().length ? Math.max(14, (0.7 * plot.height) / (states().length + 1)) : 44),
      values: (_, splits) => splits.map((value) => (states().length ? short(states()[value] ?? '') : number(value, 10))),
      size: (_, labels) => 20 + 7 * Math.max(2, ...(labels ?? []).map((label) => label.length)),
    },
  ];
}

/** Returns a range of values with some air, which doubles can tell apart. */
export function padded(least, greatest) {
  if (!(least <= greatest)) return [0, 1];
  const [low, high] = [Math.max(least, -1e300), Math.min(greatest, 1e300)].sort((a, b) => a - b);
  const air = Math.max((high - low) * 0.1, Math.abs(high) * 1e-8, low === high ? Math.abs(high) * 0.05 || 1 : 1e-12);
  return [low - air, high + air];
}
