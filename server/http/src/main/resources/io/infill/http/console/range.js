// Ranges of time: the one that shows a gap well, and two boxes to type any other.

import { field, h } from './dom.js';
import { MINUTE, SECOND, fromInput, toInput } from './text.js';

/** Returns how much to show on each side of a gap. */
export const marginOf = ({ from, to }, step) => Math.max(1.5 * (to - from), 72 * step);

/** `label` joins a name and its box. */
export function rangeFields(onRange, label = field) {
  const [from, to] = ['from', 'to'].map((name) =>
    h('input.moment', { name, placeholder: '2024-05-01 14:30', autocomplete: 'off', onchange: apply }));

  function apply() {
    const range = { from: fromInput(from.value), to: fromInput(to.value) };
    const unreadable = (time) => (Number.isNaN(time) ? 'Write a time like 2024-05-01 14:30.' : '');
    from.setCustomValidity(unreadable(range.from));
    to.setCustomValidity(range.to <= range.from ? 'The range must end after it starts.' : unreadable(range.to));
    if (from.reportValidity() && to.reportValidity()) onRange(range);
  }

  function show(range) {
    const unit = [MINUTE, SECOND].find((each) => range.to - range.from > 100 * each) ?? 1;
    from.value = toInput(Math.floor(range.from / unit) * unit, unit);
    to.value = toInput(Math.ceil(range.to / unit) * unit, unit);
    [from, to].forEach((input) => input.setCustomValidity(''));
  }
  return { elements: [label('From', from), label('To', to)], show };
}
