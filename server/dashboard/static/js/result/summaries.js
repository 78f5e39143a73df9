/** Reads the summaries of a profile's columns, for the cards and the comparison. */

import { timeText, toPrecisionOf } from '../ui/format.js';

/** @typedef {import('../api/types.js').Summary} Summary */
/** @typedef {import('../api/types.js').OverallSummary} OverallSummary */

/** @typedef {{low: number, median: number, high: number}} Range percentiles 10, 50 and 90 */

/**
 * A time becomes seconds, and a missing value NaN.
 * @param {Summary} summary
 * @returns {Range}
 */
export function rangeOf({ low, median, high }) {
  /** @param {Summary['low']} cell */
  const number = (cell) =>
    typeof cell === 'string'
      ? Date.parse(cell.includes('T') ? `${cell}Z` : cell) / 1000
      : (cell ?? NaN);
  return { low: number(low), median: number(median), high: number(high) };
}

/**
 * A value with as many digits as the spread of its cluster, or of its column, calls for.
 * @param {number} value
 * @param {Summary} own
 * @param {OverallSummary} overall
 */
export function valueText(value, own, overall) {
  if (Number.isNaN(value)) return '–';
  const spreads = [own, overall].map(rangeOf).map(({ low, high }) => high - low || Infinity);
  const step = Math.min(...spreads, overall.kind === 'time' ? Infinity : Math.abs(value) / 2) / 5;
  return overall.kind === 'time' ? timeText(value, step) : toPrecisionOf(value, step);
}

/**
 * @param {Summary} summary
 * @param {string} value
 */
export function shareOf({ shares }, value) {
  return shares?.find((share) => share.value === value)?.share ?? 0;
}

/**
 * The one value whose share sums a category up, if there is such: "yes" among up to three, or else
 * the rarer of two.
 * @param {OverallSummary} overall
 */
export function tellingValue({ shares = [] }) {
  const yes = shares.length <= 3 && shares.find(({ value }) => /^(yes|true)$/i.test(value));
  if (yes) return yes.value;
  return shares.length === 2 ? shares[1].value : null;
}
