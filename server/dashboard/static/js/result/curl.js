/** The shell command that repeats a job. */

import { versionOf } from '../api/jobs.js';
import { savedKey } from '../api/key.js';

/** @param {string} word */
function quoted(word) {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/**
 * A job made here is named after its file; any other gets a name to fill in.
 * @param {import('../api/types.js').Job} job
 */
function fileOf({ name, input }) {
  return name && /\.\w+$/.test(name) ? name : `table.${input.format}`;
}

/**
 * The key stays out of it, since commands get shared.
 * @param {import('../api/types.js').Job} job
 */
export function curlLine(job) {
  const url = new URL(`${versionOf(job)}/cluster`, location.href);
  const ofCluster = job.given.within !== undefined;
  for (const [name, value] of Object.entries(job.given)) {
    if (name === 'source' && !ofCluster) continue;
    url.searchParams.set(name, Array.isArray(value) ? JSON.stringify(value) : `${value}`);
  }
  const key = savedKey() ? ' -H "Authorization: Bearer $KITH_KEY"' : '';
  const data = ofCluster ? '-X POST' : `--data-binary ${quoted(`@${fileOf(job)}`)}`;
  return `curl${key} ${data} ${quoted(url.href)}`;
}
