// Prints the cluster of each row of a table: node cluster.mjs rings.csv
// KITH_URL names the daemon, and KITH_KEY is its key if it needs one.

import { readFile } from 'node:fs/promises';

const { KITH_URL = 'http://localhost:8080', KITH_KEY } = process.env;

/** @param {string} message */
function fail(message) {
  console.error(message);
  process.exit(1);
}

/**
 * @param {string} path
 * @param {RequestInit} [options]
 */
async function call(path, options) {
  const headers = new Headers({ Prefer: 'wait=60' });
  if (KITH_KEY) headers.set('Authorization', `Bearer ${KITH_KEY}`);
  const reply = await fetch(KITH_URL + path, { ...options, headers });
  const answer = await reply.json();
  if (!reply.ok) fail(answer.detail);
  return answer;
}

let job = await call('/v2/cluster', { method: 'POST', body: await readFile(process.argv[2]) });
while (['queued', 'running'].includes(job.status)) job = await call(`/v2/jobs/${job.id}`);
if (job.status !== 'succeeded') fail(job.error?.detail ?? 'The job was canceled.');

console.error(`${job.result.clusters} clusters`);
console.log(JSON.stringify(job.result.labels));
