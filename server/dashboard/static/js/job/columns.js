/** A job's columns as the user sees them, and the parameters that change them. */

/** @typedef {import('../api/types.js').Job} Job */
/** @typedef {import('../api/types.js').Params} Params */

/**
 * @typedef {object} Column
 * @property {string} name
 * @property {string} reason why it was left out; empty if it was used
 * @property {string} kind as in `input.prepared`; empty if it is not known
 * @property {string} [transform]
 * @property {number} [weight]
 * @property {string} importance what the user set, or empty
 */

/** @typedef {{column: Column, used: boolean, kind: string, importance: string}} Choice */

/** The user's own decisions, which the next job does not make again unasked. */
const USERS_REASONS = ['ignored', 'not_selected', 'id', 'truth', 'weight'];

/**
 * @param {Params[string] | undefined} list an array, or text with commas
 * @returns {string[]}
 */
function itemsOf(list) {
  return Array.isArray(list) ? list.map(String) : `${list ?? ''}`.split(',').filter(Boolean);
}

/**
 * For a job that does not say how it prepared them. It may list a category once for each value, as
 * `city=Oslo`.
 * @param {Job} job
 */
function columnsRead({ input, given }) {
  const spread = itemsOf(given.categorical).length > 0;
  const names = new Set(input.columns.map((name) => (spread ? name.split('=')[0] : name)));
  return [...names].map((name) => ({ name, kind: input.columns.includes(name) ? '' : 'category' }));
}

/**
 * @param {Job} job
 * @returns {Column[]}
 */
export function columnsOf(job) {
  const weights = new Map(
    itemsOf(job.given.importance).map((item) => {
      const colon = item.lastIndexOf(':');
      return [item.slice(0, colon).trim(), item.slice(colon + 1).trim()];
    }),
  );
  const used = job.input.prepared ?? columnsRead(job);
  return [
    ...used.map((column) => ({
      ...column,
      reason: '',
      importance: weights.get(column.name) ?? '',
    })),
    ...job.input.ignored_columns.map((column) => ({ ...column, kind: '', importance: '' })),
  ];
}

/**
 * The parameters for exactly these choices. Where it can, this names what to leave out rather than
 * what to use, so that the next job still says why the other columns were left out.
 * @param {Choice[]} choices
 * @param {Params} given
 * @returns {Params}
 */
export function columnParams(choices, given) {
  /** @param {(choice: Choice) => unknown} test */
  const named = (test) => choices.filter(test).map(({ column }) => column.name);
  const importance = choices
    .filter((choice) => choice.used && choice.importance)
    .map((choice) => `${choice.column.name}:${choice.importance}`);
  /** @param {Choice} choice */
  const isImposed = ({ column, used, kind }) =>
    used &&
    (kind === 'text' ||
      (column.reason && !USERS_REASONS.includes(column.reason)) ||
      (kind !== column.kind && kind !== 'category'));
  if (choices.some(isImposed) || itemsOf(given.columns).length) {
    return {
      columns: named(({ used, kind }) => used && kind !== 'text' && kind !== 'category'),
      categorical: named(({ used, kind }) => used && kind === 'category'),
      text: named(({ used, kind }) => used && kind === 'text'),
      ignore: [],
      importance,
    };
  }
  const asked = itemsOf(given.categorical);
  return {
    columns: [],
    categorical: named(
      ({ column, used, kind }) =>
        used && kind === 'category' && (column.kind !== kind || asked.includes(column.name)),
    ),
    text: [],
    ignore: named(
      ({ column, used }) => !used && ['', 'ignored', 'not_selected'].includes(column.reason),
    ),
    importance,
  };
}
