/** Saves a reply as a file. A plain link could not carry the key. */

import { h } from './dom.js';

const KEEP_BLOB_MS = 60000;

/**
 * @param {Response} response
 * @param {string | null} source the name of what it was made from
 * @param {string} ending such as `-clusters.csv`
 */
export async function saveFile(response, source, ending) {
  const href = URL.createObjectURL(await response.blob());
  const stem = (source ?? '').replace(/\.[a-z]+(\.gz|\.zst)?$/i, '') || 'kith';
  h('a', { href, download: stem + ending }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEEP_BLOB_MS);
}
