/** Errors and warnings, to be put next to what caused them. */

import { isAbort, problemOf } from '../api/http.js';
import { fill, h } from './dom.js';

/** @typedef {import('./dom.js').Child} Child */

/**
 * The API puts the names of parameters between backticks.
 * @param {string} detail
 */
function sentence(detail) {
  const parts = detail.split(/`([\w=-]+)`/);
  return h(
    'p',
    {},
    parts.map((part, index) => (index % 2 ? h('code', {}, part) : part)),
  );
}

/**
 * @param {string} title
 * @param {import('../api/types.js').Problem} problem
 * @param {...Child} extras
 */
export function errorNotice(title, problem, ...extras) {
  const text = [h('strong', {}, title), sentence(problem.detail)];
  return h('div', { class: 'notice error', role: 'alert' }, text, extras);
}

/** @param {{detail: string}[]} warnings */
export function warningNotice(warnings) {
  const lines = warnings.map((warning) => sentence(warning.detail));
  return lines.length > 0 && h('div', { class: 'notice warning' }, lines);
}

/**
 * What a page shows in place of something that cannot be loaded.
 * @param {string} title
 * @param {unknown} error
 */
export function deadEnd(title, error) {
  const back = h('a', { class: 'button', href: '#/' }, 'Back to your tables');
  return h('div', { class: 'narrow' }, errorNotice(title, problemOf(error), back));
}

/**
 * Runs an action and shows its failure in `place`. Leaving the page is no failure.
 * @param {HTMLElement} place
 * @param {string} title
 * @param {() => Promise<unknown>} action
 */
export async function attempt(place, title, action) {
  fill(place);
  try {
    await action();
  } catch (error) {
    if (!isAbort(error)) fill(place, errorNotice(title, problemOf(error)));
  }
}
