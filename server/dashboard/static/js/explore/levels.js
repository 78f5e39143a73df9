/** Moves between the cuts of the tree, and back out of an opened cluster. */

import { button } from '../ui/controls.js';
import { fill, h } from '../ui/dom.js';
import { counted } from '../ui/format.js';

/** @typedef {import('./explorer.js').Explorer} Explorer */
/** @typedef {import('./tree.js').Tree} Tree */

/**
 * @param {Explorer} explorer
 * @param {Tree} tree
 */
function steppers(explorer, tree) {
  /** @type {(text: string, label: string, direction: 1 | -1) => HTMLElement} */
  const stepper = (text, label, direction) => {
    const { branch, cut } = explorer.lastStep();
    const next = tree.step(branch, cut, direction);
    const move = () => next && explorer.go([...explorer.path.slice(0, -1), { branch, cut: next }]);
    return button(text, move, {
      class: 'button step',
      'aria-label': label,
      title: label,
      'aria-disabled': !next && 'true',
    });
  };
  return [stepper('−', 'One cluster fewer', -1), stepper('+', 'One cluster more', 1)];
}

/**
 * @param {Explorer} explorer
 * @param {Tree} tree
 */
function levelRow(explorer, tree) {
  const { cut: current } = explorer.lastStep();
  const own = explorer.result.clusters;
  const cuts = [...new Set([...tree.levels, own, current])].sort((a, b) => a - b);
  const levels = cuts.map((cut) =>
    button(`${cut}`, () => explorer.go([{ branch: 0, cut }]), {
      class: cut === own ? 'button own' : 'button',
      'aria-label': `Show ${counted(cut, 'cluster')}`,
      'aria-pressed': `${cut === current}`,
      title: cut === own && 'The job’s answer',
    }),
  );
  const [fewer, more] = steppers(explorer, tree);
  return [
    h('small', {}, 'Number of clusters'),
    h('div', { class: 'actions' }, fewer, levels, more),
  ];
}

/**
 * @param {Explorer} explorer
 * @param {Tree} tree
 */
function openedRow(explorer, tree) {
  const { path, branches, shown } = explorer;
  const { branch } = explorer.lastStep();
  const back = button('← Back', () => explorer.go(path.slice(0, -1), branch));
  return [
    h('small', {}, `${counted(shown.length, 'part')} of `, h('strong', {}, branches[branch].name)),
    h('div', { class: 'actions' }, back, steppers(explorer, tree)),
  ];
}

/**
 * @param {Explorer} explorer
 * @param {Tree} tree
 */
export function levelPicker(explorer, tree) {
  const element = h('div', { class: 'levels', role: 'group', 'aria-label': 'Levels' });
  explorer.watch(['cut', 'names'], () => {
    const focused = element.querySelector(':focus');
    fill(element, (explorer.path.length > 1 ? openedRow : levelRow)(explorer, tree));
    const buttons = [...element.querySelectorAll('button')];
    if (focused)
      (buttons.find(({ ariaLabel }) => ariaLabel === focused.ariaLabel) ?? buttons[0]).focus();
  });
  return element;
}
