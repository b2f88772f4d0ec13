// The rows of one statement, as a table or a chart.

import { request } from './api.js';
import { METHODS, axes, mark, padded } from './axes.js';
import { card, colour, h, icon, onResize, problem, put, save } from './dom.js';
import { isNumeric, table, textOf } from './table.js';
import { counted, length, moment, number } from './text.js';

const LOOKS = Object.values(METHODS);
const MOST_LINES = 12;

/** Makes a line of each column of numbers, for each device or set of tags. */
function linesOf({ columns, rows }) {
  const time = columns.findIndex(({ type }) => type === 'TIMESTAMP');
  const where = (test) => columns.flatMap((column, index) => (test(column) ? [index] : []));
  const keys = where(({ name, type }) => ['TEXT', 'STRING'].includes(type) && !name.includes('root.'));
  const numbers = where(isNumeric);
  const lines = new Map();
  for (const row of time < 0 ? [] : rows) {
    const at = Date.parse(textOf(row[time]));
    for (const index of Number.isFinite(at) ? numbers : []) {
      const label = [...keys.map((key) => textOf(row[key])), columns[index].name].join(' ');
      const id = `${index} ${label}`;
      if (!lines.has(id)) lines.set(id, { label, cells: new Map() });
      lines.get(id).cells.set(at, row[index]);
    }
  }
  return [...lines.values()];
}

function chart(allLines) {
  const lines = allLines.slice(0, MOST_LINES);
  const times = [...new Set(lines.flatMap(({ cells }) => [...cells.keys()]))].sort((a, b) => a - b);
  const height = (cell) => (cell === undefined ? undefined : cell !== null && Number.isFinite(+textOf(cell)) ? +textOf(cell) : null);
  const data = [times, ...lines.map(({ cells }) => times.map((time) => height(cells.get(time))))];
  const isBand = (index, name) => lines[index]?.label.includes(`${name}(`);
  const stroke = (index) => () => colour(isBand(index, 'fill_low') || isBand(index, 'fill_high') ? 'band' : LOOKS[index % LOOKS.length].colour);

  function markFilled(plot) {
    lines.forEach(({ cells }, index) => {
      if (!plot.series[index + 1].show || isBand(index, 'fill_low') || isBand(index, 'fill_high')) return;
      plot.ctx.save();
      plot.ctx.setLineDash([]);
      Object.assign(plot.ctx, { strokeStyle: stroke(index)(), fillStyle: colour('card'), lineWidth: 1.2 * devicePixelRatio });
      for (const [time, cell] of cells) {
        if (cell?.filled == null || time < plot.scales.x.min || time > plot.scales.x.max) continue;
        mark(plot.ctx, plot.valToPos(time, 'x', true), plot.valToPos(+cell.filled, 'y', true), 2.4 * devicePixelRatio, METHODS.estimate);
      }
      plot.ctx.restore();
    });
  }

  const element = h('div.result-chart', {}, allLines.length > MOST_LINES && h('p.hint', {}, `The first ${MOST_LINES} of ${allLines.length} lines.`));
  const options = {
    height: 340,
    padding: [12, 20, 0, 0],
    scales: { x: { time: false, range: (_, from, to) => (times.length > 1 ? [from, to] : [times[0] - 1000, times[0] + 1000]) }, y: { range: (_, low, high) => padded(low ?? 0, high ?? 0) } },
    axes: axes(),
    series: [
      { label: 'Time', value: (_, time) => (time == null ? '–' : moment(time, (times.at(-1) - times[0]) / times.length)) },
      ...lines.map(({ label }, index) => ({
        label,
        stroke: stroke(index),
        width: 1.6,
        dash: index === 0 ? [] : LOOKS[(index - 1) % LOOKS.length].dash.map((each) => each * devicePixelRatio),
        points: { fill: stroke(index), size: 5 },
        value: (_, value) => (value == null ? '–' : number(value)),
      })),
    ],
    bands: lines.flatMap((_, index) =>
      isBand(index, 'fill_low') && isBand(index + 1, 'fill_high') ? [{ series: [index + 2, index + 1], fill: () => colour('band') }] : []),
    hooks: { draw: [markFilled] },
  };
  let plot;
  onResize(element, (width) => {
    if (plot) plot.setSize({ width, height: options.height });
    else plot = new uPlot({ ...options, width }, data, element);
  });
  return element;
}

/** `choice.isChart` is shared, so that the next result opens as this one was left. */
export function resultCard(result, zone, choice) {
  const lines = linesOf(result);
  const [body, trouble] = [h('div'), h('div')];
  const modes = ['Table', 'Chart'].map((label, index) =>
    h('button', { onclick: () => ((choice.isChart = index === 1), repaint()) }, label));
  modes[1].disabled = lines.length === 0;
  modes[1].title = lines.length ? '' : 'A chart needs a column of times and one of numbers';

  function repaint() {
    const isChart = choice.isChart && lines.length > 0;
    modes.forEach((button, index) => button.setAttribute('aria-pressed', String(index === +isChart)));
    put(body, isChart ? chart(lines) : table(result.columns, result.rows), result.rows.length === 0 && !result.isCut && h('p.hint.body', {}, 'No row matches.'));
  }

  async function download({ currentTarget: button }) {
    const { sql, dialect, database } = result;
    button.disabled = true;
    put(trouble);
    try {
      save(await (await request('csv', { body: { sql, dialect, database, zone, format: 'csv' } })).blob(), 'result.csv');
    } catch (error) {
      put(trouble, problem(error));
    }
    button.disabled = false;
  }

  repaint();
  const filled = result.rows.reduce((sum, row) => sum + row.filter((cell) => cell?.filled != null).length, 0);
  const title = [
    `${result.isCut ? 'The first ' : ''}${counted(result.rows.length, 'row')}`,
    h('span.facts', {}, filled > 0 && h('span.filled', {}, `${counted(filled, 'cell')} filled`),
      h('span', {}, result.millis == null ? 'incomplete' : length(result.millis)), result.isCut && h('span', {}, 'the download has them all')),
  ];
  const element = card(title, [h('div.segments', {}, modes), h('button', { onclick: download }, icon('download'), 'CSV')], trouble, body);
  element.classList.add('result');
  return { element, repaint };
}
