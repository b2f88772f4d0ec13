// A strip of cells, coloured by how much each lacks. Lightness alone keeps the order.

import { colour, h } from './dom.js';

/** The most thousandths that each shade stands for. */
const SHADES = [[0, 'none'], [100, '≤ 10%'], [400, '≤ 40%'], [900, '≤ 90%'], [1000, 'more']];

export const palette = () => SHADES.map((_, index) => colour(`heat-${index}`));

/** Returns the painting of a strip. With `isRelative`, its cells are bars as high as they are bad. */
export function paintStrip(canvas, cells, colours, isRelative) {
  const scale = devicePixelRatio;
  const [width, height] = [canvas.clientWidth, canvas.clientHeight].map((size) => Math.round(size * scale));
  // Sizing follows all reading, so that many strips cost one layout.
  return () => {
    Object.assign(canvas, { width, height });
    const context = canvas.getContext('2d');
    const edge = (index) => Math.round((index * width) / cells.length);
    const seam = width / cells.length >= 7 * scale ? Math.round(scale) : 0;
    const worst = Math.max(10, ...cells);
    cells.forEach((cell, index) => {
      const bar = cell < 0 ? scale : isRelative ? Math.max(2 * scale, Math.round((height * cell) / worst)) : height;
      context.fillStyle = colours[SHADES.findIndex(([most]) => cell <= most)];
      context.fillRect(edge(index), Math.round((height - bar) / (isRelative ? 1 : 2)), edge(index + 1) - edge(index) - seam, bar);
    });
  };
}

export const heatLegend = () =>
  h('div.legend', {}, h('span', {}, 'Missing'),
    SHADES.map(([, label], index) => h('span', {}, h(`i.heat.heat-${index}`), label)),
    h('span', {}, h('i.heat.unexpected'), 'not begun'));
