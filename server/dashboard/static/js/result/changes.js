/** A refit beside the clusters that it started from. */

import { getModel } from '../api/models.js';
import { clustersOf } from '../explore/explorer.js';
import { getJob } from '../api/jobs.js';
import { numberMark } from '../plot/marks.js';
import { section, table } from '../ui/controls.js';
import { fill, h } from '../ui/dom.js';
import { counted, listed, percent, whole } from '../ui/format.js';
import { earlierOf } from '../job/origin.js';

/** @typedef {import('../api/types.js').Changes} Changes */
/** @typedef {import('../explore/explorer.js').Cluster} Cluster */

const MOST_MOVES = 8;
const MOST_IDS = 5;

/**
 * @param {Changes} changes
 * @param {number} number
 */
function fateOf(changes, number) {
  /** @param {number[]} numbers */
  const others = (numbers) => listed(numbers.filter((other) => other !== number).map(String));
  const fates = [
    ...changes.split.map(({ from, into }) =>
      from === number
        ? `Gave rise to ${others(into)}`
        : into.includes(number) && `Split from ${from}`,
    ),
    ...changes.joined.map(({ from, into }) =>
      into === number ? `Took in ${others(from)}` : from.includes(number) && `Joined ${into}`,
    ),
    changes.new.includes(number) && 'New',
    changes.gone.includes(number) && 'Gone',
  ];
  return fates.filter(Boolean).join('. ') || 'Kept';
}

/**
 * @param {Changes} changes
 * @param {Cluster[]} before none if the earlier model or job is no longer there
 * @param {Cluster[]} now
 */
function clusterTable(changes, before, now) {
  const left = [...changes.gone, ...changes.joined.flatMap(({ from }) => from)];
  const numbers = [...new Set([...now.map(({ number }) => number), ...left])].sort((a, b) => a - b);
  const lines = numbers.map((number) => {
    const [was, is] = [before, now].map((all) => all.find((cluster) => cluster.number === number));
    const title = [numberMark(number), h('span', {}, (is ?? was)?.name ?? `Cluster ${number}`)];
    return [
      title,
      ...[was, is].map((cluster) => (cluster ? whole(cluster.size) : '–')),
      fateOf(changes, number),
    ];
  });
  return table(
    'Clusters before and now',
    ['Cluster', 'Rows before', 'Rows now', 'What happened'],
    lines,
  );
}

/** @param {Changes} changes */
function moveTable({ moves }) {
  const lines = moves
    .slice(0, MOST_MOVES)
    .map(({ from, to, rows, ids = [] }) => [
      [numberMark(from), ' → ', numberMark(to)],
      whole(rows),
      ids.slice(0, MOST_IDS).join(', ') + (ids.length > MOST_IDS ? ', …' : ''),
    ]);
  return table('Moves', ['Largest moves', 'Rows', moves[0].ids ? 'Who' : ''], lines);
}

/** @param {Changes} changes */
function leadOf({ rows, basis }) {
  const share = percent(rows.kept / (rows.kept + rows.moved) || 0);
  const kept =
    basis === 'ids'
      ? `${share} of the rows that were there before kept their cluster.`
      : `${share} of the rows are in the cluster that the earlier model gives them.`;
  const added = rows.new ? `, and ${whole(rows.new)} joined` : '';
  return `${kept} ${counted(rows.moved, 'row')} moved${added}.`;
}

/** @param {import('../explore/explorer.js').Explorer} explorer */
async function clustersBefore({ job, signal }) {
  const earlier = earlierOf(job);
  if (earlier?.job) {
    const { result } = await getJob(earlier.job, signal);
    return result ? clustersOf(result) : [];
  }
  if (!earlier?.model) return [];
  let model = await getModel(earlier.model, earlier.version, signal);
  // The refit started from the version that was the latest at its time.
  while (model.created_at > job.created_at && model.version > 1) {
    model = await getModel(earlier.model, `${model.version - 1}`, signal);
  }
  return clustersOf(model);
}

/** @param {import('../explore/explorer.js').Explorer} explorer */
export function changesSection(explorer) {
  const { changes } = explorer.result;
  if (!changes) return null;
  const clusters = h('div', { class: 'card listing' });
  const before = clustersBefore(explorer).catch(() => []);
  /** @type {Cluster[]} */
  let now = clustersOf(explorer.result);
  explorer.watch(['names'], async () => {
    if (!explorer.cut()) now = explorer.clusters;
    fill(clusters, clusterTable(changes, await before, now));
  });
  const moves = changes.moves.length > 0 && h('div', { class: 'card listing' }, moveTable(changes));
  return section(
    'What changed since the last fit',
    leadOf(changes),
    h('div', { class: 'changes' }, clusters, moves),
  );
}
