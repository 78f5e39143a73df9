/** What can be done with one cluster. */

import { rerun } from '../api/jobs.js';
import { button } from '../ui/controls.js';
import { askForText } from '../ui/dialog.js';
import { h } from '../ui/dom.js';
import { attempt } from '../ui/notice.js';
import { openJob } from '../ui/routes.js';
import { OUTLIERS } from './explorer.js';
import { showRows } from './rows.js';

/** @typedef {import('./explorer.js').Explorer} Explorer */
/** @typedef {import('./explorer.js').Cluster} Cluster */

const NAME_CHARACTERS = 50;

/**
 * @param {Explorer} explorer
 * @param {Cluster} cluster
 */
function askForName(explorer, { number }) {
  const question = {
    title: `Rename cluster ${number}`,
    label: 'Name',
    value: explorer.nameOf(number),
    hint: 'It shows in downloads, reports and models too. Leave it empty for Kith’s own.',
  };
  askForText(question, (name) => explorer.rename(number, name));
}

/**
 * @param {Explorer} explorer
 * @param {Cluster} cluster
 */
async function clusterWithin(explorer, { number }) {
  const name = `“${[...explorer.nameOf(number)].slice(0, NAME_CHARACTERS).join('')}”`;
  const changes = { within: number, source_clusters: explorer.cut() ?? '', name };
  openJob(await rerun(explorer.job, { ...changes, clusters: '', min_size: '', max_size: '' }));
}

/**
 * @param {Explorer} explorer
 * @param {number} branch
 * @param {number} cut
 */
async function openParts(explorer, branch, cut) {
  await explorer.go([...explorer.path, { branch, cut }]);
  document.querySelector('.overview')?.scrollIntoView({ block: 'nearest' });
  document.querySelector('.levels')?.querySelector('button')?.focus();
}

/**
 * @param {Explorer} explorer
 * @param {Cluster} cluster
 */
export function clusterActions(explorer, cluster) {
  const { tree, job } = explorer;
  const { number, branch } = cluster;
  const errors = h('div');
  /** @type {(text: string, title: string, act: () => unknown) => HTMLElement} */
  const action = (text, title, act) => button(text, act, { class: 'action', title });
  const rows = action('Rows', 'List its rows', () => showRows(explorer, cluster));
  if (number === OUTLIERS) return h('div', { class: 'actions' }, rows);
  const open =
    tree &&
    branch !== null &&
    tree.halves[branch].length > 0 &&
    action('Parts', 'Open it into its parts in the tree', () =>
      openParts(explorer, branch, tree.openingCut(branch)),
    );
  const within =
    job.params.input !== 'edges' &&
    action('Cluster within', 'Run a new job on its rows alone', () =>
      attempt(errors, 'That cannot be run', () => clusterWithin(explorer, cluster)),
    );
  const rename = action('Rename', 'Give it a name of your own', () =>
    askForName(explorer, cluster),
  );
  return h('div', {}, h('div', { class: 'actions' }, rename, rows, open, within), errors);
}
