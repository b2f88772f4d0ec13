// What the user may say about a file: where it goes, and the options of `infill import`.

import { field, h } from './dom.js';
import { ZONES, zone } from './text.js';

const list = (text) => text.split(';').map((each) => each.trim()).filter(Boolean);
const title = (name) => name[0].toUpperCase() + name.slice(1).replaceAll('-', ' ');

/** `onChange` hears that the file must be read again. */
export function readingForm(options, onChange) {
  const kind = h('select', { name: 'kind' }, h('option', { value: 'device' }, 'Series below a device'), h('option', { value: 'table' }, 'A table'));
  const device = h('input', { name: 'device', placeholder: 'The paths in the file', spellcheck: 'false' });
  const table = h('input', { name: 'table', value: 'imported', required: true, spellcheck: 'false' });
  const tag = h('input', { name: 'tag', placeholder: 'Its text columns; or a; b' });
  const zones = h('input', { name: 'zone', value: zone(), list: 'zones', required: true });
  const [ofDevice, ofTable] = [[field('Device', device)], [field('Table', table), field('Tags of a new table', tag)]];

  const controls = options.map(({ name, choices, repeats }) => choices.length
    ? h('select', { name }, ['', ...choices].map((value) => h('option', { value }, value || 'auto')))
    : h('input', { name, placeholder: repeats ? 'auto; or a; b' : 'auto', spellcheck: 'false' }));
  const details = h('details', {}, h('summary', {}, 'Reading options'),
    h('div.options', {}, options.map(({ name, help }, index) => h('div', {}, field(title(name), controls[index]), h('small.hint', {}, help)))));
  const element = h('fieldset.stack', { onchange: () => (arrange(), onChange()) },
    field('Store as', kind), ofDevice, ofTable, field('Zone of times without an offset', zones),
    h('datalist', { id: 'zones' }, [...new Set([...ZONES, ...Intl.supportedValuesOf('timeZone')])].map((value) => h('option', { value }))),
    details);

  function arrange() {
    ofDevice.forEach((each) => (each.hidden = kind.value !== 'device'));
    ofTable.forEach((each) => (each.hidden = kind.value !== 'table'));
  }

  function values() {
    const given = options.map(({ name, repeats }, index) => [name, repeats ? list(controls[index].value) : controls[index].value]);
    const target = kind.value === 'table' ? { table: table.value.trim(), tags: list(tag.value) } : { device: device.value.trim() || null };
    return { ...target, zone: zones.value, options: Object.fromEntries(given.filter(([, value]) => value.length > 0)) };
  }

  /** Notes name options as the command line does. Each such name becomes a way to its field. */
  function linked(text) {
    return text.split(/(--[a-z-]+)/).map((part, index) => {
      const control = index % 2 === 1 && element.querySelector(`[name="${part.slice(2)}"]`);
      function onclick() {
        details.open ||= details.contains(control);
        control.focus();
      }
      return control ? h('button.link', { onclick }, title(control.name)) : part;
    });
  }

  arrange();
  return { element, values, linked, suggest: (path) => (device.value ||= path ?? '') };
}
