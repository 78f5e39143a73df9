/** Numbers, times and lists as a reader expects them. */

const LOCALE = 'en';
const DAY_SECONDS = 86400;

/** @param {number} value a whole number */
export function whole(value) {
  return value.toLocaleString(LOCALE);
}

/**
 * @param {number} value
 * @param {string} noun one whose plural takes an s
 */
export function counted(value, noun) {
  return `${whole(value)} ${noun}${value === 1 ? '' : 's'}`;
}

/**
 * @param {number} value
 * @param {number} [digits] significant ones; the whole part is never rounded
 */
export function rounded(value, digits = 3) {
  const size = Math.abs(value);
  if (size >= 1e15 || (size > 0 && size < 1e-5)) return value.toExponential(digits - 1);
  const maximumSignificantDigits = Math.max(digits, Math.floor(Math.log10(size)) + 1);
  // Four digits go without a comma, because they are often a year.
  return (value || 0).toLocaleString(LOCALE, {
    maximumSignificantDigits,
    useGrouping: size >= 1e4,
  });
}

/**
 * A value with as many digits as tell it from others that lie `step` away.
 * @param {number} value
 * @param {number} step
 */
export function toPrecisionOf(value, step) {
  const digits = Math.floor(Math.log10(Math.abs(value))) - Math.floor(Math.log10(step)) + 1;
  return rounded(value, Math.min(15, Math.max(2, digits || 0)));
}

/** @param {number} fraction */
export function percent(fraction) {
  if (fraction > 0 && fraction < 0.001) return '<0.1%';
  const almostAll = fraction > 0.99 && fraction < 1;
  return `${almostAll ? Math.floor(1000 * fraction) / 10 : rounded(100 * fraction, 2)}%`;
}

/** @param {number} milliseconds */
export function duration(milliseconds) {
  if (milliseconds < 1000) return `${rounded(milliseconds, 2)} ms`;
  if (milliseconds < 120000) return `${rounded(milliseconds / 1000, 2)} s`;
  return `${Math.round(milliseconds / 60000)} min`;
}

/** @param {string} timestamp */
export function moment(timestamp) {
  const date = new Date(timestamp);
  const today = date.toDateString() === new Date().toDateString();
  return date.toLocaleString(undefined, today ? { timeStyle: 'short' } : { dateStyle: 'medium' });
}

/** @param {import('../api/types.js').Job} job */
export function jobTitle(job) {
  return job.name || 'Untitled table';
}

/**
 * A table without a header has numbers for names, which would read as values.
 * @param {string} name
 */
export function columnName(name) {
  return /^\d+$/.test(name) ? `column ${name}` : name;
}

/**
 * Such as "a, b and c", or "a, b and 7 more".
 * @param {string[]} all
 * @param {number} [most]
 */
export function listed(all, most = 8) {
  const items = all.length > most ? [...all.slice(0, most), `${all.length - most} more`] : all;
  const last = items.length - 1;
  return last > 0 ? `${items.slice(0, last).join(', ')} and ${items[last]}` : items.join('');
}

/**
 * A cell as the user's table has it.
 * @param {import('../api/types.js').Cell} cell
 */
export function cellText(cell) {
  return typeof cell === 'number' ? `${Number(cell.toPrecision(15))}` : (cell ?? '–');
}

/**
 * A time in UTC, as exactly as tells it from others that lie `step` away.
 * @param {number} seconds since 1970
 * @param {number} step
 */
export function timeText(seconds, step) {
  const text = new Date(1000 * seconds).toJSON()?.replace('T', ' ') ?? rounded(seconds);
  return text.slice(0, step >= DAY_SECONDS ? 10 : step >= 60 ? 16 : 19);
}
