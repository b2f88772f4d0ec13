// Times, lengths and numbers as text. Times are milliseconds since 1970.

import { recall } from './kept.js';

export const [SECOND, MINUTE, HOUR, DAY] = [1e3, 6e4, 36e5, 864e5];
const MONTHS = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ');
const LOCAL = Intl.DateTimeFormat().resolvedOptions().timeZone ?? 'UTC';

export const ZONES = [...new Set([LOCAL, 'UTC'])];
export const zone = () => (recall('zone') === 'UTC' ? 'UTC' : LOCAL);

/** Returns a date whose UTC fields read as the chosen zone's clocks do. */
const wall = (time) => new Date(zone() === 'UTC' ? time : time - new Date(time).getTimezoneOffset() * MINUTE);

/** Returns the time at which the chosen zone's clocks read as a date's UTC fields do. */
const ofWall = (date) => (zone() === 'UTC' ? +date : +new Date(date.toISOString().slice(0, -1)));

const day = (date) => `${date.getUTCDate()} ${MONTHS[date.getUTCMonth()]}`;
const clock = (date, detail) =>
  date.toISOString().split('T')[1].slice(0, detail < SECOND ? 12 : detail < MINUTE ? 8 : 5);

/** Spells a time finely enough to tell apart those that lie `detail` apart. */
export function moment(time, detail) {
  const date = wall(time);
  return `${day(date)} ${date.getUTCFullYear()}, ${clock(date, detail)}`;
}

export function period(from, to, detail) {
  const [start, end] = [moment(from, detail), moment(to, detail)];
  const [[startDay], [endDay, endClock]] = [start.split(', '), end.split(', ')];
  return `${start} – ${startDay === endDay ? endClock : end}`;
}

export const toInput = (time, detail) => `${wall(time).toISOString().split('T')[0]} ${clock(wall(time), detail)}`;

/** Reads a date with an optional time of day; anything else is NaN. */
export function fromInput(text) {
  const [, days, time = '00:00'] = /^\s*(\d{4}-\d\d-\d\d)(?:[ T](\d\d:[\d:.]+))?\s*$/.exec(text) ?? [];
  const date = new Date(`${days}T${time}Z`);
  return date.toJSON()?.startsWith(days) ? ofWall(date) : NaN;
}

/** A range as it stands in an address, and back. */
export function spellRange({ from, to }) {
  const spell = (time) => new Date(time).toISOString().replace('.000Z', 'Z');
  return { from: spell(Math.floor(from)), to: spell(Math.ceil(to)) };
}

export function readRange({ from, to }) {
  if (from == null && to == null) return {};
  const range = { from: Date.parse(from), to: Date.parse(to) };
  if (!(range.from < range.to)) throw new Error('The address needs a “from” and a later “to”, such as 2024-05-01T00:00:00Z.');
  return range;
}

const UNITS = { d: DAY, h: HOUR, min: MINUTE, s: SECOND, ms: 1 };

export function length(millis) {
  if (millis < 1) return millis > 0 ? `${number(millis * 1000, 3)} µs` : '0 s';
  const units = Object.entries(UNITS);
  const first = units.findIndex(([, size]) => millis >= size);
  const [[name, size], [minorName, minorSize] = ['', 1]] = units.slice(first);
  if (size <= SECOND) return `${number(millis / size, 3)} ${name}`;
  const minors = Math.round(millis / minorSize);
  const rest = minors % (size / minorSize);
  return `${count(Math.floor(minors / (size / minorSize)))} ${name}${rest ? ` ${rest} ${minorName}` : ''}`;
}

/** Reads a length such as 90s or 6h; nothing stays nothing. */
export function readLength(text) {
  if (!text) return undefined;
  const [, amount, unit] = /^\s*(\d+(?:\.\d+)?)\s*(ms|s|min|m|h|d)\s*$/.exec(text) ?? [];
  if (!(amount > 0)) throw new Error(`“${text}” is no length of time. Write it like 500ms, 30s, 5m, 6h or 2d.`);
  return amount * (UNITS[unit] ?? MINUTE);
}

export const count = (value) => value.toLocaleString('en-US');
export const counted = (value, noun) => `${count(value)} ${noun}${value === 1 ? '' : 's'}`;

export function number(value, digits = 6) {
  if (!Number.isFinite(value)) return String(value);
  const size = Math.abs(value);
  if (size >= 1e15 || (size > 0 && size < 1e-5)) return value.toExponential(Math.min(digits, 4) - 1);
  return value.toLocaleString('en-US', size >= 10 ** digits ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: digits });
}

/** Only nothing reads as 0%, and only all as 100%. */
export function percent(share) {
  if (share <= 0 || share > 1 - 1e-9) return share <= 0 ? '0%' : '100%';
  return share < 0.001 ? '<0.1%' : `${Math.min(99.9, share * 100).toFixed(1)}%`;
}

const STEPS = [1, 2, 5, 10, 20, 50, 100, 200, 500]
  .concat([SECOND, MINUTE].flatMap((unit) => [1, 2, 5, 10, 15, 30].map((each) => each * unit)))
  .concat([1, 2, 3, 6, 12, 24, 48, 96, 168, 336].map((hours) => hours * HOUR));

/** Returns round times for an axis of some pixels, with their labels. */
export function ticks(from, to, pixels) {
  const least = (to - from) / Math.max(2, pixels / 76);
  const step = STEPS.find((each) => each >= least);
  const dates = [];
  if (step) {
    for (let time = Math.floor(wall(from) / step) * step; time <= wall(to); time += step) dates.push(new Date(time));
  } else {
    const wanted = least / (30.4 * DAY);
    const months = [1, 2, 3, 6, 12, 24, 60].find((each) => each >= wanted) ?? 120 * Math.ceil(wanted / 120);
    const date = wall(from);
    date.setUTCFullYear(0, Math.floor((date.getUTCFullYear() * 12 + date.getUTCMonth()) / months) * months, 1);
    for (date.setUTCHours(0, 0, 0, 0); date <= wall(to); date.setUTCMonth(date.getUTCMonth() + months)) dates.push(new Date(date));
  }
  const label = (date) => {
    if (step) return date % DAY === 0 ? day(date) : clock(date, step).slice(step < SECOND ? 3 : 0);
    return date.getUTCMonth() === 0 ? String(date.getUTCFullYear()) : MONTHS[date.getUTCMonth()];
  };
  return dates.map((date) => ({ time: ofWall(date), label: label(date) })).filter(({ time }) => time >= from && time <= to);
}
