/** The list of clusters beside the plot. Pressing one makes it stand out there. */

import { colorVariable, numberMark } from '../plot/marks.js';
import { inBatches, meter } from '../ui/controls.js';
import { fill, h } from '../ui/dom.js';
import { percent, whole } from '../ui/format.js';
import { clusterActions } from './actions.js';
import { OUTLIERS } from './explorer.js';

/** @typedef {import('./explorer.js').Explorer} Explorer */

const BATCH = 200;

/** @param {Explorer} explorer */
function entriesOf({ shown, path, result: { noise } }) {
  const outliers = { number: OUTLIERS, name: 'Outliers', size: noise, branch: null };
  return noise && path.length === 1 ? [...shown, outliers] : shown;
}

/** @param {Explorer} explorer */
function entryList(explorer) {
  const entries = entriesOf(explorer);
  const total = entries.reduce((sum, { size }) => sum + size, 0);
  const largest = Math.max(...entries.map(({ size }) => size));
  return inBatches(h('div'), entries, BATCH, ({ number, name, size }) =>
    h(
      'button',
      {
        type: 'button',
        'data-number': number,
        onclick: () => explorer.select(explorer.selected === number ? null : number),
      },
      numberMark(number),
      h('strong', {}, name),
      meter(size / largest, colorVariable(number)),
      h('small', {}, `${whole(size)} · ${percent(size / total)}`),
    ),
  );
}

/**
 * Scrolls the list, but not the page.
 * @param {Element} list
 * @param {Element} entry
 */
function reveal(list, entry) {
  const [outer, inner] = [list.getBoundingClientRect(), entry.getBoundingClientRect()];
  if (inner.top < outer.top || inner.bottom > outer.bottom) list.scrollBy(0, inner.top - outer.top);
}

/** @param {Explorer} explorer */
export function legend(explorer) {
  const list = h('div', { class: 'legend' });
  const footer = h('footer');
  explorer.watch(['cut', 'names'], () => fill(list, entryList(explorer)));
  explorer.watch(['cut', 'names', 'selection'], () => {
    for (const entry of list.querySelectorAll('[data-number]')) {
      entry.ariaPressed = `${entry.getAttribute('data-number') === `${explorer.selected}`}`;
    }
    const pressed = list.querySelector('[aria-pressed="true"]');
    if (pressed) reveal(list, pressed);
    const selected = entriesOf(explorer).find(({ number }) => number === explorer.selected);
    const hint = h('small', {}, 'Pick a cluster to rename it or look inside.');
    fill(footer, selected ? clusterActions(explorer, selected) : hint);
  });
  return [list, footer];
}
