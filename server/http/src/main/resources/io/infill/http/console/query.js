// The view for SQL. An address can fill the editor, but only the user runs it.

import { events, json, latest } from './api.js';
import { card, empty, h, icon, problem, put } from './dom.js';
import { editor } from './editor.js';
import { keep, recall } from './kept.js';
import { resultCard } from './result.js';
import { length, zone } from './text.js';

const [MOST_REMEMBERED, LONGEST_REMEMBERED, LONGEST_IN_ADDRESS] = [50, 20_000, 4000];

export function queryView({ session, go }) {
  const [historyKey, draftKey] = [`history.${session.user}`, `draft.${session.user}`];
  const text = editor({ onRun: run, onChange });
  const runButton = h('button.primary', { onclick: run }, icon('play'), 'Run');
  const cancelButton = h('button', { hidden: true, onclick: cancel }, 'Cancel');
  const status = h('span.hint', { role: 'status' }, 'Ctrl+Enter runs every statement.');
  const [failure, examples, past] = [h('div'), h('ul.snippets'), h('ul.snippets')];
  const results = h('div.stack', {}, h('div.card', {}, empty('No result yet', 'Rows appear here, as a table or a chart.')));
  const element = h('div.view.query', {}, h('h1.unseen', {}, 'Query'),
    h('div.stack', {}, h('section.card', {}, text.element, h('footer', {}, h('div.actions', {}, runButton, cancelButton, status))), failure, results),
    h('aside.stack', {}, card('Examples', null, examples),
      card('History', h('button.plain', { onclick: () => (keep(historyKey, []), drawHistory()) }, 'Clear'), past)));
  const [running, listing] = [latest(results), latest()];
  const choice = { isChart: false };
  let cards = [];

  /** The draft takes over from the address, which would bring the old text back. */
  function onChange() {
    keep(draftKey, text.text().length > LONGEST_REMEMBERED ? '' : text.text());
    if (location.hash.includes('?')) go({}, { replace: true, quiet: true });
  }

  function snippet(spec, label, sql) {
    function onclick() {
      text.set(sql);
      onChange();
      text.focus();
    }
    return h('li', {}, h(spec, { title: sql, onclick }, label));
  }

  function drawHistory() {
    const all = recall(historyKey, []);
    put(past, all.map((sql) => snippet('button.code', sql, sql)), all.length === 0 && h('li.hint', {}, 'What you run is kept here, in this browser.'));
  }

  function setRunning(isRunning, words) {
    if (!isRunning && document.activeElement === cancelButton) runButton.focus();
    cancelButton.hidden = !isRunning;
    status.textContent = words;
  }

  function cancel() {
    running.cancel();
    setRunning(false, session.isReadOnly ? 'Cancelled.' : 'Cancelled. A write that had begun may have finished.');
  }

  function run() {
    const sql = text.text();
    // A second press must not cut a script of writes in two.
    if (!sql.trim() || !cancelButton.hidden) return;
    if (sql.length <= LONGEST_REMEMBERED) keep(historyKey, [sql, ...recall(historyKey, []).filter((each) => each !== sql)].slice(0, MOST_REMEMBERED));
    go({ sql: sql.length <= LONGEST_IN_ADDRESS ? sql : null }, { replace: true, quiet: true });
    drawHistory();
    text.set(sql);
    put(failure);
    put(results);
    cards = [];
    setRunning(true, 'Running…');
    const started = performance.now();
    running(async (signal) => {
      const succeeded = await execute(sql, signal);
      setRunning(false, succeeded ? `Done in ${length(Math.ceil(performance.now() - started))}.` : 'Failed.');
    }, (error) => {
      setRunning(false, 'Failed.');
      put(failure, problem(error));
    });
  }

  async function execute(sql, signal) {
    const body = { sql, zone: zone() };
    let result;
    let succeeded = true;
    function add() {
      cards.push(resultCard(result, body.zone, choice));
      results.append(cards.at(-1).element);
    }
    await events('script', { body, signal }, {
      statement: (event) => (result = { ...event, rows: [] }),
      warning: ({ text }) => results.append(h('ul.notes', { role: 'status' }, h('li', {}, text))),
      columns: ({ columns }) => (result.columns = columns),
      rows: ({ rows, isCut }) => Object.assign(result, { rows: result.rows.concat(rows), isCut }),
      done({ millis }) {
        result.millis = millis;
        if (result.columns) add();
        else results.append(h('p.done', {}, h('span.badge.good', {}, 'done'), h('code', {}, result.sql.slice(0, 200))));
      },
      failed({ error, line, column, isExact }) {
        succeeded = false;
        if (result?.rows.length && result.millis == null) add();
        put(failure, problem(new Error(error)));
        if (text.text() === sql) text.blame(line, column, isExact ? undefined : result?.sql.length);
      },
    });
    return succeeded;
  }

  function show({ sql }) {
    if (sql != null || !text.text()) text.set(sql ?? recall(draftKey, ''));
    text.focus();
    drawHistory();
    listing(async (signal) => put(examples, (await json('examples', { signal })).map((each) => snippet('button', each.title, each.sql))),
      (error) => put(examples, problem(error)));
  }

  element.addEventListener('keydown', ({ key }) => key === 'Escape' && !cancelButton.hidden && cancel());
  return { element, show, repaint: () => cards.forEach((each) => each.repaint()) };
}
