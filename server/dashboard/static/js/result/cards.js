/** A card for each cluster: its size, what sets it apart, and its most typical rows or texts. */

import { clusterActions } from '../explore/actions.js';
import { colorVariable, numberMark } from '../plot/marks.js';
import { inBatches, section, table } from '../ui/controls.js';
import { h } from '../ui/dom.js';
import { cellText, columnName, counted, percent, whole } from '../ui/format.js';
import { profileView } from './profile-view.js';
import { traitItem, traitsOf } from './traits.js';

/** @typedef {import('../api/types.js').ClusterProfile} ClusterProfile */
/** @typedef {import('../api/types.js').Profile} Profile */
/** @typedef {import('../explore/explorer.js').Explorer} Explorer */

const BATCH = 12;
const MOST_COLUMNS = 12;

/**
 * The rows run across and the columns down, so that the table fits the card.
 * @param {ClusterProfile} cluster
 * @param {string[]} columns
 * @param {string[]} telling those to start with
 */
function typicalRows({ typical_rows: rows }, columns, telling) {
  const names = new Set([...telling.filter((name) => columns.includes(name)), ...columns]);
  const lines = [...names].slice(0, MOST_COLUMNS).map((name) => {
    const column = columns.indexOf(name);
    return [columnName(name), ...rows.map(({ values }) => cellText(values[column]))];
  });
  const head = ['Row', ...rows.map(({ row, id }) => id || whole(row))];
  return h('details', {}, h('summary', {}, 'Typical rows'), table('Typical rows', head, lines));
}

/** @param {ClusterProfile} cluster */
function topicOf({ keywords = [], typical_texts: texts = [] }) {
  const words = keywords.map((keyword) => h('span', { class: 'badge' }, keyword));
  return [
    words.length > 0 &&
      h('div', { class: 'keywords', role: 'group', 'aria-label': 'Keywords' }, words),
    ...texts.map(({ text }) => h('blockquote', {}, text)),
  ];
}

/**
 * @param {ClusterProfile} own
 * @param {Profile} profile
 */
function findings(own, { overall, columns }) {
  const { clustered, others } = traitsOf(own.summary, overall.summary);
  const topic = topicOf(own).filter(Boolean);
  const telling = clustered.map((trait) => trait.own.column);
  const plain = !topic.length && !clustered.length;
  return [
    ...topic,
    clustered.length > 0 && h('ul', {}, clustered.map(traitItem)),
    plain && h('p', {}, 'No single column sets it apart. The plot may show its shape.'),
    others.length > 0 && h('h4', {}, 'Not used to cluster'),
    others.length > 0 && h('ul', {}, others.map(traitItem)),
    !topic.length && typicalRows(own, columns, telling),
  ];
}

/**
 * @param {Explorer} explorer
 * @param {Profile} profile
 */
function clusterCards(explorer, profile) {
  const total = explorer.shown.reduce((sum, { size }) => sum + size, 0);
  const profiles = new Map(profile.clusters.map((own) => [own.cluster, own]));
  return (/** @type {import('../explore/explorer.js').Cluster} */ cluster) => {
    const { number, name, size } = cluster;
    const own = profiles.get(number);
    const facts = h('small', {}, `${counted(size, 'row')} · ${percent(size / total)}`);
    return h(
      'article',
      { class: 'card cluster', tabindex: -1, '--color': `var(${colorVariable(number)})` },
      h('header', {}, h('h3', {}, numberMark(number), h('span', {}, name)), facts),
      h('div', { class: 'findings' }, own && findings(own, profile)),
      clusterActions(explorer, cluster),
    );
  };
}

/** @param {Explorer} explorer */
export function cardsSection(explorer) {
  /** @type {HTMLElement | null} */
  let grid = null;
  const cards = profileView(explorer, (profile) => {
    // A card that was unfolded stays, so that renaming it does not hide it.
    const batch = Math.max(BATCH, grid?.children.length ?? 0);
    grid = h('div', { class: 'clusters' });
    return inBatches(grid, explorer.shown, batch, clusterCards(explorer, profile));
  });
  const lead = 'The dot is a cluster’s median or share, and the tick is that of all rows.';
  return section('What sets each cluster apart', lead, cards);
}
