/** What was done to each column, with controls to use it, change its kind or weigh it. */

import { inBatches, meter, select } from '../ui/controls.js';
import { h } from '../ui/dom.js';
import { columnName } from '../ui/format.js';
import { columnParams, columnsOf } from './columns.js';
import { parameterFields } from './parameters.js';

/** @typedef {import('./columns.js').Column} Column */
/** @typedef {import('./columns.js').Choice} Choice */
/** @typedef {import('../api/types.js').Params} Params */

const BATCH = 40;

/** @type {Record<string, string>} */
const REASONS = {
  text: 'it holds text',
  date: 'it holds dates',
  identifier: 'it looks like an ID or a name',
  class: 'it is named like an outcome',
  empty: 'it is empty',
  mostly_empty: 'it is mostly empty',
  ignored: 'you did not want it',
  not_selected: 'you did not choose it',
  id: 'it names the rows',
  truth: 'it holds known groups',
  weight: 'it says how much each row counts',
};

/** @type {Record<string, string>} */
const TRANSFORMS = {
  none: 'Used as it is',
  standard: 'Scaled by its spread',
  robust: 'Scaled by its spread, ignoring extremes',
  range: 'Scaled by its range',
  log: 'Put on a log scale',
  asinh: 'Skewed, so its large values are pulled in',
  share: 'Taken as a share of the row’s total',
  cosine: 'Compared by direction, with the others',
  levels: 'Compared as same or different',
  sphere: 'Placed on the globe',
  embedding: 'Compared by what it says',
};

const KINDS = ['number', 'category', 'text'];

/** @param {Column} column */
function treatmentOf({ reason, transform, weight }) {
  if (reason) return `Left out: ${REASONS[reason] ?? reason}`;
  if (weight === 0) return 'Given no weight';
  return transform ? (TRANSFORMS[transform] ?? transform) : '';
}

/** @param {Choice} choice */
function kindPicker(choice) {
  const kinds = [...new Set([choice.kind, ...KINDS])];
  const options = kinds.map((kind) => [
    kind,
    kind ? kind[0].toUpperCase() + kind.slice(1) : 'Automatic',
  ]);
  return select(options, choice.kind, { 'aria-label': `Kind of ${choice.column.name}` });
}

/**
 * @param {Choice} choice changed as the user changes the controls
 * @param {number} heaviest
 * @param {() => void} onchange
 */
function columnLine(choice, heaviest, onchange) {
  const { name, weight } = choice.column;
  const box = h('input', { type: 'checkbox', checked: choice.used });
  const kind = kindPicker(choice);
  const importance = h('input', {
    type: 'number',
    min: 0,
    step: 'any',
    value: choice.importance,
    placeholder: 'Automatic',
    'aria-label': `Importance of ${name}`,
  });
  /** @param {Event} event */
  const oninput = ({ target }) => {
    box.checked ||= target !== box;
    Object.assign(choice, { used: box.checked, kind: kind.value, importance: importance.value });
    onchange();
  };
  const counts = weight !== undefined && [weight.toFixed(2), meter(weight / heaviest || 0)];
  return h(
    'tr',
    { 'data-column': name, tabindex: -1, oninput },
    h('th', { scope: 'row' }, h('label', {}, box, h('span', {}, columnName(name)))),
    [kind, treatmentOf(choice.column), counts, importance].map((cell) => h('td', {}, cell)),
  );
}

/**
 * @param {Column[]} columns
 * @param {Params} roles
 */
function roleFields(columns, roles) {
  const input = [['', 'No column'], ...columns.map(({ name }) => [name, name])];
  const truth = 'If you already know the groups, Kith scores itself against them.';
  const weight = 'For a table in which one row stands for many.';
  const fields = [
    { name: 'id', label: 'Name the rows by', input },
    { name: 'truth', label: 'Check against', hint: truth, input },
    { name: 'weight', label: 'Count each row by', hint: weight, input },
  ];
  return parameterFields(fields, roles);
}

/** @param {import('../api/types.js').Job} job */
export function columnTable(job) {
  const columns = columnsOf(job);
  const choices = columns.map((column) => ({
    column,
    used: !column.reason,
    kind: column.reason === 'text' ? 'text' : column.kind,
    importance: column.importance,
  }));
  /** @param {string} role */
  const holderOf = (role) => columns.find(({ reason }) => reason === role)?.name ?? '';
  const roles = { id: holderOf('id'), truth: holderOf('truth'), weight: holderOf('weight') };
  const roleControls = roleFields(columns, roles);
  let touched = false;

  /** @returns {Params | null} null if no column is left */
  function changes() {
    const newRoles = roleControls.changes();
    if (!touched && !Object.keys(newRoles).length) return {};
    const reserved = Object.values({ ...roles, ...newRoles });
    const free = choices.filter(({ column }) => !reserved.includes(column.name));
    return free.some(({ used }) => used) ? { ...columnParams(free, job.given), ...newRoles } : null;
  }

  const heaviest = columns.reduce((most, { weight = 0 }) => Math.max(most, weight), 0);
  const [lines, more] = inBatches(h('tbody'), choices, BATCH, (choice) =>
    columnLine(choice, heaviest, () => (touched = true)),
  );
  const head = ['Column', 'Kind', 'What Kith did', 'Weight', 'Your importance'];
  const titles = h(
    'thead',
    {},
    h(
      'tr',
      {},
      head.map((text) => h('th', { scope: 'col' }, text)),
    ),
  );
  const used = columns.filter(({ reason }) => !reason).length;
  const element = h(
    'fieldset',
    { id: 'columns' },
    h('legend', {}, `${used} of ${columns.length} columns used`),
    h(
      'small',
      {},
      'A column weighs by what it shares with the others, unless you give it an importance.',
    ),
    h('div', { class: 'table listing' }, h('table', {}, titles, lines)),
    more,
  );
  return { element, roleElement: roleControls.element, changes };
}
