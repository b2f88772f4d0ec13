// The view for files: send one, see how it will be read, then store it.

import { address, events, json, latest, request } from './api.js';
import { card, h, icon, problem, progress, put, save } from './dom.js';
import { readingForm } from './reading.js';
import { table } from './table.js';
import { count, counted, number } from './text.js';

const size = (bytes) => (bytes < 1e3 ? `${bytes} B` : bytes < 1e6 ? `${number(bytes / 1e3, 3)} kB` : `${number(bytes / 1e6, 3)} MB`);

/** Sets out lines such as "times   in column 1" in two columns. */
const facts = (lines) => h('dl.layout', {}, lines.map((line) => {
  const [, name, text] = /^\s*(\S+)\s+([^]*)$/.exec(line) ?? [line, '', line];
  return [h('dt', {}, name), h('dd', {}, text)];
}));

export function importView() {
  const picker = h('input.unseen', { type: 'file', onchange: () => take(picker.files) });
  const drop = h('label.drop', {}, picker, icon('upload'), h('strong', {}, 'Drop a file here, or choose one'),
    h('span.hint', {}, 'CSV, JSON, xlsx or Parquet, perhaps in gzip. You will see how it is read before anything is stored.'));
  const work = h('div.stack');
  const element = h('div.view', {
    ondragover: () => drop.classList.add('over'),
    ondragleave: () => drop.classList.remove('over'),
    ondrop: ({ dataTransfer }) => (drop.classList.remove('over'), take(dataTransfer.files)),
  }, h('h1.unseen', {}, 'Import'), drop, work);
  const task = latest(element);
  let sent;
  let isStoring = false;

  function reset() {
    task.cancel();
    // If this fails, the server forgets the file by itself.
    if (sent) json('upload/discard', { query: { id: sent.id }, body: {} }).catch(() => {});
    sent = undefined;
    drop.hidden = false;
    put(work);
  }

  function take(files) {
    const [file, another] = files;
    if (!file || isStoring) return;
    picker.value = '';
    reset();
    if (another) return put(work, problem(new Error('Import one file at a time.')));
    drop.hidden = true;
    const bar = h('div.body');
    put(work, card(file.name, h('button', { onclick: reset }, 'Cancel'), bar));
    task(async (signal) => {
      sent = await json('upload', { body: { name: file.name, size: file.size }, signal });
      for (let offset = 0; offset < file.size; offset += sent.pieceBytes) {
        put(bar, progress(`Sending ${size(file.size)}`, offset / file.size));
        await json('upload/piece', { query: { id: sent.id, offset }, body: file.slice(offset, offset + sent.pieceBytes), signal });
      }
      review(file, { id: sent.id });
    }, (error) => (reset(), put(work, problem(error))));
  }

  function review(file, query) {
    const form = readingForm(sent.options, preview);
    const [outcome, notes, rows] = [h('div.stack.body'), h('ul.notes', { 'aria-label': 'Notes' }), h('div')];
    const next = h('footer');
    const another = h('button', { onclick: () => (reset(), picker.focus()) }, 'Choose another file');
    const settings = card('Where and how', null, h('div.body', {}, form.element));
    let target;
    put(work, h('div.review', {}, settings,
      h('div.stack', {}, card([file.name, h('span.facts', {}, size(file.size))], another, outcome, notes, next), rows)));

    function read(extra, handlers) {
      const bar = h('div', {}, progress('Reading'));
      target = undefined;
      put(notes);
      put(outcome, bar);
      put(next, extra.store && h('button', { onclick: stop }, 'Stop')).firstChild?.focus();
      task((signal) => events('upload/read', { query, body: { ...form.values(), ...extra }, signal }, {
        progress: ({ step, share }) => put(bar, progress(step, share)),
        note: ({ text }) => notes.append(h('li', {}, form.linked(text))),
        target: (event) => form.suggest((target = event).path),
        ...handlers,
      }), (error) => {
        lock(false);
        put(rows);
        put(next);
        put(outcome, problem({ message: form.linked(error.message) }, preview));
      });
    }

    function lock(isLocked) {
      isStoring = form.element.disabled = another.disabled = isLocked;
    }

    function stop() {
      task.cancel();
      lock(false);
      put(next);
      put(outcome, problem(new Error('Stopped. Rows that were stored stay stored; importing the file again is safe.'), preview));
    }

    function preview() {
      read({}, { preview: showPreview });
    }

    function showPreview({ layout, columns, rows: first, goodRows, badRows }) {
      const skip = h('input', { type: 'checkbox', name: 'skip-bad-rows', onchange: () => (confirm.disabled = !skip.checked) });
      const confirm = h('button.primary', { disabled: badRows > 0 || goodRows === 0, onclick: () => store(skip.checked) }, `Import ${counted(goodRows, 'row')}`);
      put(outcome, facts(layout));
      put(next, h('div.actions', {}, confirm,
        badRows > 0 && goodRows > 0 && h('label.inline', {}, skip, `Skip ${counted(badRows, 'bad row')}`),
        h('span.hint', {}, goodRows === 0 ? 'No row can be read.' : `${target ? `Into ${count(target.count)} series. ` : ''}Nothing is stored yet.`)));
      put(rows, first.length > 0 && card('The first rows, as they will be stored', null,
        table([{ name: 'Time', type: 'TIMESTAMP' }, ...columns], first.map((row) => row.map((cell) => cell || null)))));
    }

    function store(skipBadRows) {
      lock(true);
      read({ store: true, skipBadRows }, { stored: showSummary });
    }

    function showSummary({ lines: [headline, ...lines], rejects }) {
      lock(false);
      form.element.disabled = true;
      put(rows);
      const download = () => request('upload/rejects', { query }).then((answer) => answer.blob())
        .then((blob) => save(blob, rejects), (error) => outcome.append(problem(error)));
      const look = target?.device
        ? h('a.button.primary', { href: address('series', { device: target.device, sensor: target.sensor }) }, 'Look at it')
        : h('a.button.primary', { href: address('gaps', { fleet: '*', end: 'data', q: form.values().table }) }, 'Look at it');
      put(outcome, h('p.done', { role: 'status' }, h('span.badge.good', {}, 'done'), h('strong', {}, headline)), facts(lines));
      put(next, h('div.actions', {}, look, rejects && h('button', { onclick: download }, icon('download'), 'Skipped rows')));
      look.focus();
    }

    preview();
  }

  addEventListener('beforeunload', (event) => isStoring && event.preventDefault());
  return { element, show() {} };
}
