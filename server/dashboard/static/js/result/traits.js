/** The columns that set a cluster apart, as figures and as bars. */

import { h } from '../ui/dom.js';
import { columnName, percent } from '../ui/format.js';
import { rangeOf, shareOf, tellingValue, valueText } from './summaries.js';

/** @typedef {import('../api/types.js').Summary} Summary */
/** @typedef {import('../api/types.js').OverallSummary} OverallSummary */
/** @typedef {import('./summaries.js').Range} Range */
/** @typedef {{own: Summary, overall: OverallSummary}} Trait */

const MOST_CLUSTERED = 4;
const MOST_OTHERS = 2;

/** Less than this does not set a cluster apart, and explains too little of another column. */
const LEAST_CONTRAST = 0.15;
const LEAST_EXPLAINED = 0.01;

/**
 * Categories such as "no internet" and "no backup, for lack of internet" hold for the same rows.
 * @param {Trait} trait
 * @param {number} index
 * @param {Trait[]} traits
 */
function isNews({ own }, index, traits) {
  const { shares, contrast } = traits[index - 1]?.own ?? {};
  return !shares || contrast !== own.contrast || shares[0].overall !== own.shares?.[0].overall;
}

/**
 * Columns that were not clustered are the same on every card, so that they can be compared.
 * @param {Summary[]} summaries of a cluster
 * @param {OverallSummary[]} overalls
 */
export function traitsOf(summaries, overalls) {
  const traits = summaries
    .map((own, index) => ({ own, overall: overalls[index] }))
    .filter(({ own }) => own.missing < 1 && own.shares?.length !== 0);
  const clustered = traits
    .filter(({ own, overall }) => overall.clustered && (own.contrast ?? 0) >= LEAST_CONTRAST)
    .sort((a, b) => (b.own.contrast ?? 0) - (a.own.contrast ?? 0))
    .filter(isNews);
  const others = traits
    .filter(({ overall }) => !overall.clustered && overall.explained >= LEAST_EXPLAINED)
    .sort((a, b) => b.overall.explained - a.overall.explained);
  return { clustered: clustered.slice(0, MOST_CLUSTERED), others: others.slice(0, MOST_OTHERS) };
}

/**
 * @param {Range} own
 * @param {Range} overall
 */
function rangeBar(own, overall) {
  const low = Math.min(own.low, overall.low);
  const span = Math.max(own.high, overall.high) - low;
  /** @param {number} value */
  const at = (value) => (span ? (value - low) / span : 0.5);
  /** @type {(kind: string, from: number, to: number) => HTMLElement} */
  const piece = (kind, from, to) => h('i', { class: kind, '--from': at(from), '--to': at(to) });
  return h(
    'div',
    { class: 'range', 'aria-hidden': 'true' },
    piece('overall', overall.low, overall.high),
    piece('own', own.low, own.high),
    piece('tick', overall.median, overall.median),
    piece('median', own.median, own.median),
  );
}

/**
 * Tells of the value that the cluster has most in excess of all rows, or for an outcome of the same
 * on every card.
 * @param {Trait} trait
 */
function shareFigures({ own, overall }) {
  /** @param {import('../api/types.js').Share} share */
  const excess = (share) => share.share - (share.overall ?? 0);
  const shares = [...(own.shares ?? [])].sort((a, b) => excess(b) - excess(a));
  const value = (overall.clustered ? null : tellingValue(overall)) ?? shares[0].value;
  const mine = shareOf(own, value);
  const all = shares.find((share) => share.value === value)?.overall ?? shareOf(overall, value);
  return {
    title: `${columnName(own.column)}: ${value}`,
    figure: percent(mine),
    rise: mine - all,
    bar: rangeBar({ low: 0, median: mine, high: mine }, { low: 0, median: all, high: 1 }),
    notes: ['of its rows', `All: ${percent(all)}`],
  };
}

/** @param {Trait} trait */
function numberFigures({ own, overall }) {
  const [mine, all] = [rangeOf(own), rangeOf(overall)];
  const [low, median, high, usual] = [mine.low, mine.median, mine.high, all.median].map((value) =>
    valueText(value, own, overall),
  );
  return {
    title: columnName(own.column),
    figure: median,
    rise: mine.median - all.median,
    bar: rangeBar(mine, all),
    notes: [low === high ? `Mostly ${low}` : `Mostly ${low} to ${high}`, `All: ${usual}`],
  };
}

/** @param {Trait} trait */
export function traitItem(trait) {
  const { title, figure, rise, bar, notes } = (trait.own.shares ? shareFigures : numberFigures)(
    trait,
  );
  const label = rise > 0 ? 'higher' : 'lower';
  const arrow = rise !== 0 && h('span', { role: 'img', 'aria-label': label }, rise > 0 ? '↑' : '↓');
  return h(
    'li',
    { class: 'trait' },
    h('div', {}, h('span', {}, title), h('strong', {}, arrow, figure)),
    bar,
    h(
      'div',
      {},
      notes.map((note) => h('small', {}, note)),
    ),
  );
}
