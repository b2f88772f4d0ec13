// A plain text area over a coloured copy of its text, in which an error is underlined.

import { h, put } from './dom.js';

const KEYWORDS = new Set(
  `align alter and as asc between by case count create database databases delete desc describe device devices drop else end
  every explain fill from gaps group having in insert into is join last like limit longer method not null offset on or order
  select set show table tables than then timeseries use values when where with`.split(/\s+/));
const TOKEN = /(--.*|\/\*[^]*?(?:\*\/|$))|('[^']*'?)|("[^"]*"?|`[^`]*`?)|(\b\d[\w:.+-]*)|([\p{L}_][\p{L}\p{N}_.]*)/gu;

/** Longer texts stay plain, so that typing stays quick. */
const MOST_COLOURED = 20_000;

export function highlight(text) {
  const nodes = [];
  let end = 0;
  for (const match of text.length > MOST_COLOURED ? [] : text.matchAll(TOKEN)) {
    const [token, comment, string, , number, word] = match;
    const kind = comment ? 'comment' : string || number ? 'constant' : KEYWORDS.has(word?.toLowerCase()) && 'keyword';
    if (!kind) continue;
    nodes.push(text.slice(end, match.index), h(`span.${kind}`, {}, token));
    end = match.index + token.length;
  }
  return [...nodes, text.slice(end)];
}

export function editor({ onRun, onChange }) {
  const copy = h('pre', { 'aria-hidden': 'true' });
  const area = h('textarea', {
    spellcheck: 'false',
    autocapitalize: 'none',
    placeholder: 'Write SQL here, or choose an example.',
    'aria-label': 'SQL',
    oninput: () => (paint(), onChange()),
    onkeydown(event) {
      if (event.key === 'Enter' && (event.ctrlKey || event.metaKey)) {
        event.preventDefault();
        onRun();
      }
    },
  });

  function paint(from = 0, to = 0) {
    const text = `${area.value}\n`;
    area.setAttribute('aria-invalid', String(to > from));
    put(copy, highlight(text.slice(0, from)), to > from && h('mark', {}, text.slice(from, to).replace(/^\n$/, ' \n')), highlight(text.slice(to)));
  }

  /** Underlines the word at a place, or else some characters from there. Columns count code points. */
  function blame(line, column, characters) {
    const lines = area.value.split('\n');
    const from = [...lines.slice(0, line - 1), [...(lines[line - 1] ?? '')].slice(0, column - 1).join('')].join('\n').length;
    paint(from, from + (characters ?? /^[\p{L}\p{N}_]+|^./u.exec(area.value.slice(from))?.[0].length ?? 1));
    area.setSelectionRange(from, from);
    area.focus();
    copy.querySelector('mark')?.scrollIntoView({ block: 'nearest' });
  }

  function set(text) {
    area.value = text;
    paint();
  }
  return { element: h('div.editor', {}, h('div', {}, copy, area)), text: () => area.value, set, blame, focus: () => area.focus() };
}
