// Rows of text as a table, a page at a time.

import { h } from './dom.js';
import { count } from './text.js';

const CELLS_A_PAGE = 3000;
const LONGEST_CELL = 2000;

export const isNumeric = ({ type }) => ['INT32', 'INT64', 'FLOAT', 'DOUBLE'].includes(type);

/** A cell is a text, null, or {filled: text}. */
export const textOf = (cell) => cell?.filled ?? cell;

export function table(columns, rows) {
  const body = h('tbody');
  const more = h('button.more', { onclick: page });
  const kinds = columns.map((column) => (isNumeric(column) ? '.number' : ''));

  function cell(value, index) {
    if (value == null) return h(`td.null${kinds[index]}`, {}, 'null');
    const text = textOf(value).length > LONGEST_CELL ? `${textOf(value).slice(0, LONGEST_CELL)}…` : textOf(value);
    return value.filled == null ? h(`td${kinds[index]}`, {}, text) : h(`td.filled${kinds[index]}`, { title: 'Filled, not measured' }, text);
  }

  function page() {
    const next = rows.slice(body.children.length, body.children.length + Math.max(5, Math.min(300, CELLS_A_PAGE / columns.length)));
    body.append(...next.map((row) => h('tr', {}, row.map(cell))));
    more.hidden = body.children.length === rows.length;
    more.textContent = `Show more of the other ${count(rows.length - body.children.length)}`;
  }

  page();
  const titles = columns.map(({ name, type }, index) => h(`th${kinds[index]}`, { scope: 'col' }, name, h('small', {}, type)));
  return h('div.rows', { tabindex: 0, role: 'region', 'aria-label': 'Rows' }, h('table', {}, h('thead', {}, h('tr', {}, titles)), body), more);
}
