/** Chooses what the plot shows: the map, or two columns. */

import { select } from '../ui/controls.js';
import { fill, h } from '../ui/dom.js';
import { columnName } from '../ui/format.js';

const UNORDERED = ['category', 'boolean', 'text'];

/** @param {import('../api/types.js').Input} input */
function drawableColumns({ columns, prepared = [] }) {
  const unordered = prepared.filter(({ kind }) => UNORDERED.includes(kind)).map(({ name }) => name);
  return columns.filter((name) => !unordered.includes(name));
}

/**
 * @param {import('../api/types.js').Input} input
 * @param {(columns: {x: string, y: string} | null) => void} choose null stands for the map
 */
export function axisPicker(input, choose) {
  const element = h('div', { class: 'axes' });
  const columns = drawableColumns(input);

  /** @param {import('../api/points.js').Points} points those that the job shows unasked */
  function offer({ layout, xAxis, yAxis }) {
    if (columns.length < 2 || element.children.length) return;
    const options = columns.map((name) => [name, columnName(name)]);
    const map = layout ? [['', 'Map of all columns']] : [];
    const across = select([...map, ...options], xAxis.name ?? '', { 'aria-label': 'Across' });
    const up = select(options, yAxis.name ?? columns[1], { 'aria-label': 'Up' });
    const second = h('label', { hidden: layout }, h('small', {}, 'and'), up);
    across.addEventListener('change', () => {
      second.hidden = !across.value;
      if (up.value === across.value) up.value = columns[columns[0] === across.value ? 1 : 0];
    });
    element.addEventListener('change', () =>
      choose(across.value ? { x: across.value, y: up.value } : null),
    );
    fill(element, h('label', {}, h('small', {}, 'Show'), across), second);
  }
  return { element, offer };
}
