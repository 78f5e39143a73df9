/** The clusters side by side. A few run across the page, and many down it. */

import { numberMark } from '../plot/marks.js';
import { button, section, table } from '../ui/controls.js';
import { fill, h } from '../ui/dom.js';
import { columnName, percent, whole } from '../ui/format.js';
import { profileView } from './profile-view.js';
import { rangeOf, shareOf, tellingValue, valueText } from './summaries.js';

/** @typedef {import('../api/types.js').Summary} Summary */
/** @typedef {import('../api/types.js').OverallSummary} OverallSummary */

/** @typedef {{title: Node[], size: number, summary: Summary[]}} Group a cluster, or all rows */

/** @typedef {{text: string, order: number, shade: number}} Figure a shade is from -1 to 1 */
/** @typedef {{title: string, clustered: boolean, read: (group: Group) => Figure}} Measure */

const MOST_ACROSS = 8;
const MOST_VALUES = 4;
const MOST_MEASURES_ACROSS = 16;

/** @type {Measure} */
const SIZE = {
  title: 'Rows',
  clustered: true,
  read: ({ size }) => ({ text: whole(size), order: size, shade: 0 }),
};

/**
 * A cluster may stand out by its spread alone, which the median does not show.
 * @param {Summary} own
 * @param {OverallSummary} overall
 */
function medianFigure(own, overall) {
  const [{ median }, all] = [rangeOf(own), rangeOf(overall)];
  const reach = median > all.median ? all.high - all.median : all.median - all.low;
  const offset = (median - all.median) / reach || 0;
  const shade = Math.sign(offset) * Math.min(Math.abs(offset), own.contrast ?? 0);
  return { text: valueText(median, own, overall), order: median, shade };
}

/** @param {Summary} own */
function commonestFigure({ shares }) {
  if (!shares?.length) return { text: '–', order: 0, shade: 0 };
  const { value, share, overall = share } = shares[0];
  return { text: `${value} ${percent(share)}`, order: share, shade: share - overall };
}

/**
 * @param {OverallSummary} overall
 * @param {number} index of the column in each summary
 * @returns {Measure[]}
 */
function measuresOf(overall, index) {
  const { shares, clustered } = overall;
  const title = columnName(overall.column);
  if (!shares || shares.length > MOST_VALUES) {
    const figure = shares ? commonestFigure : medianFigure;
    return [{ title, clustered, read: ({ summary }) => figure(summary[index], overall) }];
  }
  const telling = tellingValue(overall);
  return shares
    .filter(({ value }) => telling === null || value === telling)
    .map(({ value, share: all }) => ({
      title: `${title}: ${value}`,
      clustered,
      read: ({ summary }) => {
        const share = shareOf(summary[index], value);
        return {
          text: summary[index].missing < 1 ? percent(share) : '–',
          order: share,
          shade: share - all,
        };
      },
    }));
}

/**
 * Those that were not clustered come first, and then those that the clusters explain best.
 * @param {OverallSummary[]} overalls
 */
function allMeasures(overalls) {
  /** @param {number} index */
  const rank = (index) => overalls[index].explained + (overalls[index].clustered ? 0 : 2);
  const order = [...overalls.keys()].sort((a, b) => rank(b) - rank(a));
  return [SIZE, ...order.flatMap((index) => measuresOf(overalls[index], index))];
}

/** @param {Measure} measure */
function titleOf({ title, clustered }) {
  return [title, !clustered && h('small', {}, 'not clustered')];
}

/** @param {Figure} figure */
function cellOf({ text, shade }) {
  return h('td', { class: shade > 0 ? 'above' : 'below', '--shade': Math.abs(shade) }, text);
}

/**
 * @param {Measure[]} measures
 * @param {Group[]} clusters
 * @param {Group} all
 */
function sortableTable(measures, clusters, all) {
  const place = h('div', { class: 'card comparison down' });
  /** @type {(sortedBy: number, sign: number) => void} */
  function show(sortedBy, sign) {
    /** @param {Group} group */
    const key = (group) => sign * measures[sortedBy].read(group).order || 0;
    const sorted = [...clusters].sort((a, b) => key(b) - key(a));
    const head = measures.map((measure, index) => {
      const sort = () => {
        show(index, index === sortedBy ? -sign : 1);
        place.querySelectorAll('button')[index].focus();
      };
      const arrow = index === sortedBy && (sign > 0 ? '↓ ' : '↑ ');
      return button([arrow, ...titleOf(measure)], sort, { class: 'sort', title: 'Sort by this' });
    });
    const lines = [all, ...sorted].map((group) => [
      group.title,
      ...measures.map(({ read }) => cellOf(read(group))),
    ]);
    fill(place, table('Comparison', ['Cluster', ...head], lines));
  }
  show(0, 1);
  return place;
}

/**
 * @param {import('../explore/explorer.js').Explorer} explorer
 * @param {import('../api/types.js').Profile} profile
 */
function comparison({ shown, clusters: everyOne, result }, { overall, clusters: profiles }) {
  const summaries = new Map(profiles.map(({ cluster, summary }) => [cluster, summary]));
  const clusters = shown.map(({ number, name, size }) => ({
    title: [numberMark(number), h('span', {}, name)],
    size,
    summary: summaries.get(number) ?? [],
  }));
  const size = everyOne.reduce((sum, cluster) => sum + cluster.size, result.noise);
  const all = { title: [h('span', {}, 'All rows')], size, summary: overall.summary };
  const measures = allMeasures(overall.summary);
  if (clusters.length > MOST_ACROSS)
    return sortableTable(measures.slice(0, MOST_MEASURES_ACROSS), clusters, all);
  const groups = [...clusters, all];
  const lines = measures.map((measure) => [
    titleOf(measure),
    ...groups.map((group) => cellOf(measure.read(group))),
  ]);
  const head = ['', ...groups.map(({ title }) => title)];
  return h('div', { class: 'card comparison' }, table('Comparison', head, lines));
}

/** @param {import('../explore/explorer.js').Explorer} explorer */
export function comparisonSection(explorer) {
  const view = profileView(explorer, (profile) => {
    element.hidden = !profile.overall.summary.length;
    return [comparison(explorer, profile)];
  });
  const lead = 'Medians and shares, in your units. Orange is above all rows, and blue below.';
  const element = section('Side by side', lead, view);
  return element;
}
