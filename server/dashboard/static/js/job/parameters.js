/** The parameters that the dashboard offers, in plain words. The empty value is the default. */

import { field, select } from '../ui/controls.js';
import { h } from '../ui/dom.js';

/**
 * @typedef {object} Parameter
 * @property {string} name
 * @property {string} label
 * @property {string} [hint]
 * @property {'number' | 'text' | string[][]} input the choices, each a value and its text
 */

const AUTOMATIC = ['', 'Automatic'];
const LIST_HINT = 'Names or numbers, between commas.';

/** @type {Parameter} */
const MISSING = {
  name: 'missing',
  label: 'Rows with empty cells',
  input: [
    AUTOMATIC,
    ['keep', 'Use the cells they have'],
    ['skip', 'Skip them'],
    ['median', 'Fill in the median'],
    ['error', 'Stop with an error'],
  ],
};

/** @type {Parameter[]} */
export const MAIN_PARAMETERS = [
  { name: 'clusters', label: 'Number of clusters', input: 'number' },
  {
    name: 'goal',
    label: 'Look for',
    input: [AUTOMATIC, ['groups', 'Natural groups, perhaps one'], ['segments', 'Compact segments']],
  },
  {
    name: 'noise',
    label: 'Outliers',
    input: [
      ['', 'Put every row in a cluster'],
      ['mark', 'Set them apart'],
    ],
  },
  MISSING,
];

/** @type {Parameter[]} */
export const FINE_PARAMETERS = [
  { name: 'min_size', label: 'Fewest rows in a cluster', input: 'number' },
  { name: 'max_size', label: 'Most rows in a cluster', input: 'number' },
  {
    name: 'scale',
    label: 'Units',
    hint: 'Evening them out stops a column of large numbers from drowning the rest.',
    input: [
      AUTOMATIC,
      ['none', 'Leave as they are'],
      ['range', 'Even out the ranges'],
      ['standard', 'Even out the spreads'],
      ['robust', 'Even out, ignoring extremes'],
      ['log', 'Take logarithms'],
    ],
  },
  {
    name: 'metric',
    label: 'Rows are alike when',
    hint: 'Proportions (cosine distance) suit embeddings and word counts.',
    input: [
      AUTOMATIC,
      ['euclidean', 'Their values are close'],
      ['cosine', 'Their proportions are close'],
      ['haversine', 'They are near on the globe'],
    ],
  },
  {
    name: 'baseline',
    label: 'Neighbourhood size',
    hint: 'The baseline. Smaller follows thin shapes; larger smooths over noise.',
    input: 'number',
  },
  {
    name: 'method',
    label: 'Method',
    hint: 'The others are published methods, there for comparison.',
    input: [
      AUTOMATIC,
      ['paper', 'Refined graph, as published'],
      ['spectralnet', 'SpectralNet'],
      ['asc', 'Approximate spectral'],
    ],
  },
];

/** @type {Parameter[]} */
export const READING_PARAMETERS = [
  {
    name: 'delimiter',
    label: 'Delimiter between cells',
    input: [
      AUTOMATIC,
      ['comma', 'Comma'],
      ['semicolon', 'Semicolon'],
      ['tab', 'Tab'],
      ['space', 'Spaces'],
    ],
  },
  {
    name: 'decimal',
    label: 'Decimal mark',
    input: [AUTOMATIC, ['point', '1.5'], ['comma', '1,5']],
  },
  { name: 'header', label: 'First row', input: [AUTOMATIC, ['true', 'Names'], ['false', 'Data']] },
  { name: 'encoding', label: 'Text encoding', input: 'text' },
  { name: 'sheet', label: 'Workbook sheet', input: 'text' },
];

/** @type {Parameter[]} what may get a refused table through */
export const RESCUE_PARAMETERS = [
  ...READING_PARAMETERS,
  MISSING,
  { name: 'ignore', label: 'Columns to ignore', hint: LIST_HINT, input: 'text' },
  { name: 'categorical', label: 'Categorical columns', hint: LIST_HINT, input: 'text' },
  { name: 'text', label: 'Columns of free text', hint: LIST_HINT, input: 'text' },
];

/**
 * @param {Parameter} parameter
 * @param {string} value
 */
function controlFor({ name, input }, value) {
  if (Array.isArray(input)) return select(input, value, { name });
  const min = input === 'number' && 1;
  return h('input', { name, type: input, min, placeholder: 'Automatic', value });
}

/**
 * A field for each parameter, and a way to ask which of them the user has changed.
 * @param {Parameter[]} parameters
 * @param {import('../api/types.js').Params} given
 */
export function parameterFields(parameters, given) {
  const fields = parameters.map((parameter) => {
    const value = `${given[parameter.name] ?? ''}`;
    const control = controlFor(parameter, value === 'auto' ? '' : value);
    return {
      control,
      initial: control.value,
      element: field(parameter.label, control, parameter.hint),
    };
  });
  const changes = () =>
    Object.fromEntries(
      fields
        .filter(({ control, initial }) => control.value !== initial)
        .map(({ control }) => [control.name, control.value]),
    );
  return {
    element: h(
      'div',
      { class: 'fields' },
      fields.map(({ element }) => element),
    ),
    changes,
  };
}
