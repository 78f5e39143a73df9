/** The tree as an outline that unfolds level by level. */

import { colorVariable, numberMark } from '../plot/marks.js';
import { button, meter, section } from '../ui/controls.js';
import { fill, h } from '../ui/dom.js';
import { whole } from '../ui/format.js';

/** @typedef {import('./explorer.js').Explorer} Explorer */
/** @typedef {import('./tree.js').Tree} Tree */

/** With more clusters than this, the outline starts folded. */
const MOST_UNFOLDED = 16;

/**
 * Selects a branch on the map, at the present level or the first that has it.
 * @param {Explorer} explorer
 * @param {Tree} tree
 * @param {number} branch
 */
async function show(explorer, tree, branch) {
  const first = tree.firstCut(branch);
  const cuts = [explorer.path[0].cut, ...tree.levels];
  const cut = cuts.find((other) => other >= first && other < tree.partingCut(branch)) ?? first;
  await explorer.go([{ branch: 0, cut }], branch);
  document.querySelector('.overview')?.scrollIntoView({ block: 'nearest' });
}

/**
 * @param {Explorer} explorer
 * @param {Tree} tree
 * @param {Set<number>} unfolded
 * @param {number} branch
 * @returns {HTMLElement}
 */
function partList(explorer, tree, unfolded, branch) {
  const { branches } = explorer;
  const parts = tree.partsAt(branch, tree.openingCut(branch));
  parts.sort((a, b) => branches[b].size - branches[a].size);
  return h(
    'ul',
    {},
    parts.map((part) => branchItem(explorer, tree, unfolded, part)),
  );
}

/**
 * @param {Explorer} explorer
 * @param {Tree} tree
 * @param {Set<number>} unfolded
 * @param {number} branch
 */
function branchItem(explorer, tree, unfolded, branch) {
  const { name, size, cluster } = explorer.branches[branch];
  const parts = h('div');
  const showParts = () => {
    toggle.ariaExpanded = `${unfolded.has(branch)}`;
    fill(parts, unfolded.has(branch) && partList(explorer, tree, unfolded, branch));
  };
  const flip = () => {
    if (!unfolded.delete(branch)) unfolded.add(branch);
    showParts();
  };
  const toggle = button('', flip, { class: 'fold', 'aria-label': `Parts of ${name}` });
  const hasParts = tree.halves[branch].length > 0;
  if (hasParts) showParts();
  const title = [cluster !== null && numberMark(cluster), h('span', {}, name)];
  const line = h(
    'div',
    { class: cluster === null ? 'branch' : 'branch current' },
    hasParts ? toggle : h('span'),
    button(title, () => show(explorer, tree, branch), {
      class: 'title',
      title: 'Show it on the map',
    }),
    h('small', {}, whole(size)),
    meter(
      size / explorer.branches[0].size,
      cluster === null ? '--strong-line' : colorVariable(cluster),
    ),
  );
  return h('li', {}, line, parts);
}

/**
 * @param {Explorer} explorer
 * @param {Tree} tree
 */
export function outlineSection(explorer, tree) {
  const outline = h('div', { class: 'card outline' });
  /** @type {Set<number>} */
  const unfolded = new Set();
  explorer.watch(['cut', 'names'], () => {
    for (const { branch } of explorer.shown.length <= MOST_UNFOLDED ? explorer.shown : []) {
      for (let above = tree.parents[branch ?? 0]; above; above = tree.parents[above])
        unfolded.add(above);
    }
    fill(outline, partList(explorer, tree, unfolded, 0));
  });
  const lead = 'Unfold a group to see its parts, or click its name to find it on the map.';
  return section('The tree', lead, outline);
}
