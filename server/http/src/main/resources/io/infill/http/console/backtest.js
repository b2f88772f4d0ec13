// How wrong each method was on stretches of this series whose values are known.

import { events, latest } from './api.js';
import { lookOf, swatch } from './axes.js';
import { card, h, problem, progress, put } from './dom.js';
import { count, number, percent } from './text.js';

export function backtestCard() {
  const body = h('div.body');
  const element = card('Back-tested error', null, body);
  const load = latest(element);
  let key, test;

  function show(series) {
    if (key === JSON.stringify(series)) return;
    key = JSON.stringify(series);
    test = undefined;
    const wait = ({ share }) => put(body, progress('Hiding known stretches, and filling them', share));
    wait({});
    load((signal) => events('backtest', { query: series, signal }, { progress: wait, scores: (event) => ((test = event), repaint()) }),
      (error) => {
        key = undefined;
        put(body, problem(error, () => show(series)));
      });
  }

  function row({ method, error }, index) {
    const bar = h('i');
    bar.style.width = `${(100 * error) / (Math.max(...test.scores.map((each) => each.error)) || 1)}%`;
    return h('tr', {},
      h('th', { scope: 'row' }, h('span.named', {}, swatch(method), lookOf(method).label, index === 0 && h('span.badge.good', {}, 'best'))),
      h('td.meter', {}, bar),
      h('td.number', {}, test.scale === 'STATES' ? percent(error) : number(error, 3) + (test.scale === 'DEGREES' ? '°' : '')));
  }

  function repaint() {
    if (!test) return;
    if (test.scores.length === 0) return put(body, h('p.hint', {}, 'This series is too short to hide any of it.'));
    put(body, h('table.scores', {}, h('tbody', {}, test.scores.map(row))),
      h('p.hint', {}, `${test.scale === 'STATES' ? 'The share of wrong values' : 'The mean error'} on ${count(test.stretches)} hidden stretches`,
        test.copiesGaps ? ', as long as the real gaps of this series.' : ' of 1 to 48 readings.',
        test.coverage != null && ` The estimate’s 90% band held ${percent(test.coverage)} of the true values.`));
  }

  function leave() {
    load.cancel();
    if (!test) key = undefined;
  }
  return { element, show, repaint, leave };
}
