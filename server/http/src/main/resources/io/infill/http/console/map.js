// The rows of the gap map, with one cursor that the pointer and the keyboard share.

import { h, onResize, put, tooltip } from './dom.js';
import { paintStrip, palette } from './heat.js';
import { counted, length, percent, period, ticks } from './text.js';

const LEAST_DRAG = 8;

/** `onOpen` gets a row and the range of a cell; `onZoom` gets a range. */
export function gapMap({ onOpen, onZoom }) {
  const tip = tooltip();
  const axis = h('div.axis');
  const cursor = h('div.cursor', { hidden: true });
  const brush = h('div.brush', { hidden: true });
  const head = h('div.map-head');
  const body = h('div.map-rows', {
    tabindex: 0,
    role: 'application',
    'aria-label': 'Gap map. Arrow keys move between cells, N and P between gaps, and Enter opens one.',
    onkeydown,
    onfocus: () => body.matches(':focus-visible') && point(at.row, at.cell),
    onblur: leave,
  });
  const element = h('div.map', { onpointerdown, onpointermove, onpointerup, onpointerleave: leave, onpointercancel: leave },
    head, body, brush, tip.element);
  let map;
  /** The fleet's own strip comes first. */
  let strips = [];
  let at = { row: 1, cell: 0 };
  let pressedAt;

  const timeAt = (share) => map.from + (map.to - map.from) * share;
  const columns = () => map.total.cells.length;
  const rangeOf = (cell) => ({ from: timeAt(cell / columns()), to: timeAt((cell + 1) / columns()) });

  function line(row, ...name) {
    const canvas = h('canvas');
    strips.push({ row, canvas });
    return h('div.map-row', {}, h('div.name', { title: row.name }, name), h('div.strip', {}, canvas),
      h('div.share', {}, row.cells.some((cell) => cell >= 0) ? `${row.isRough ? '≈' : ''}${percent(row.share)}` : '–'));
  }

  function show(shown, prefix) {
    map = shown;
    strips = [];
    at = { row: 1, cell: Math.max(0, map.rows[0].cells.findIndex((cell) => cell > 0)) };
    put(head, h('div.map-row.titles', {}, h('div.name', {}, 'Device, worst first'), axis, h('div.share', {}, 'Missing')),
      line(map.total, h('strong', {}, map.devices === 1 ? 'In all' : `All ${counted(map.devices, 'device')}`)));
    put(body, map.rows.map((row) =>
      line(row,
        h('span', { onclick: () => onOpen(row, map) }, row.name.startsWith(prefix) ? row.name.slice(prefix.length) : row.name),
        row.isSilent && h('span.badge.alarm', { title: 'It has stopped reporting' }, 'silent'))));
    leave();
    repaint();
  }

  function repaint() {
    if (!map) return;
    const colours = palette();
    const width = axis.clientWidth;
    strips.map(({ canvas, row }) => paintStrip(canvas, row.cells, colours, row === map.total)).forEach((paint) => paint());
    put(axis, ticks(map.from, map.to, width).map(({ time, label }) => {
      const left = ((time - map.from) / (map.to - map.from)) * width;
      const tick = h('span', {}, left < width - 44 && label);
      tick.style.left = `${left}px`;
      return tick;
    }));
  }

  function point(row, cell) {
    const within = (value, end) => Math.max(0, Math.min(end - 1, value));
    at = { row: within(row, strips.length), cell: within(cell, columns()) };
    const { canvas, row: shown } = strips[at.row];
    cursor.style.left = `${(100 * at.cell) / columns()}%`;
    cursor.style.width = `${100 / columns()}%`;
    canvas.parentNode.appendChild(cursor).hidden = false;
    const { from, to } = rangeOf(at.cell);
    const lacks = shown.cells[at.cell];
    const box = cursor.getBoundingClientRect();
    tip.show(box.right, box.top + box.height / 2,
      h('strong', {}, shown.name ?? 'All devices'),
      h('span', {}, period(from, to, to - from)),
      h('b', {}, lacks < 0 ? 'Nothing expected' : lacks === 0 ? 'Complete' : `${percent(lacks / 1000)} missing`),
      shown.longest > 0 && h('span', {}, `Longest gap in view: ${length(shown.longest)}`));
  }

  function leave() {
    tip.hide();
    cursor.hidden = brush.hidden = true;
    pressedAt = undefined;
  }

  function shareAt(x) {
    const box = strips[0].canvas.getBoundingClientRect();
    return Math.max(0, Math.min(1, (x - box.left) / box.width));
  }

  function hit({ target, clientX }) {
    const row = strips.findIndex(({ canvas }) => canvas.parentNode === target.closest('.strip'));
    if (row >= 0) point(row, Math.floor(shareAt(clientX) * columns()));
    return row >= 0;
  }

  function onpointerdown(event) {
    if (event.button === 0 && hit(event)) pressedAt = event.clientX;
  }

  function onpointermove(event) {
    if (pressedAt === undefined) return hit(event) || leave();
    brush.hidden = Math.abs(event.clientX - pressedAt) < LEAST_DRAG;
    brush.style.left = `${Math.min(pressedAt, event.clientX) - element.getBoundingClientRect().left}px`;
    brush.style.width = `${Math.abs(event.clientX - pressedAt)}px`;
  }

  function onpointerup({ clientX }) {
    if (pressedAt === undefined) return;
    const [from, to] = [Math.min(pressedAt, clientX), Math.max(pressedAt, clientX)].map((x) => timeAt(shareAt(x)));
    if (brush.hidden) open();
    else if (from < to) onZoom({ from, to });
    leave();
  }

  function open() {
    if (at.row > 0) onOpen(strips[at.row].row, rangeOf(at.cell));
    else onZoom({ from: rangeOf(at.cell - 5).from, to: rangeOf(at.cell + 5).to });
  }

  function onkeydown(event) {
    const { cells } = strips[at.row].row;
    const starts = cells.flatMap((cell, index) => (cell > 0 && !(cells[index - 1] > 0) ? [index] : []));
    const [row, cell] = {
      ArrowUp: [at.row - 1, at.cell],
      ArrowDown: [at.row + 1, at.cell],
      ArrowLeft: [at.row, at.cell - 1],
      ArrowRight: [at.row, at.cell + 1],
      Home: [at.row, 0],
      End: [at.row, columns()],
      n: [at.row, starts.find((index) => index > at.cell) ?? at.cell],
      p: [at.row, starts.findLast((index) => index < at.cell) ?? at.cell],
    }[event.key] ?? [];
    if (event.key === 'Enter') open();
    if (event.key === 'Escape') leave();
    if (row === undefined || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    strips[row]?.canvas.scrollIntoView({ block: 'nearest' });
    point(row, cell);
  }

  onResize(element, repaint);
  return { element, show, repaint, leave };
}
