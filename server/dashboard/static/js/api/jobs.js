/** One function for each JSON route of the API that the dashboard calls. */

import { request, requestJson, upload } from './http.js';

/** @typedef {import('./types.js').Job} Job */
/** @typedef {import('./types.js').Params} Params */

const ABOUT_EARLIER_JOBS = ['within', 'source_clusters', 'previous'];

/**
 * @param {string} id
 * @param {string} [part] such as `/profile`
 */
export function jobPath(id, part = '') {
  return `v2/jobs/${encodeURIComponent(id)}${part}`;
}

/**
 * The part of a job's address for one of its views.
 * @param {string} view such as `/profile`
 * @param {number | null} cut a number of clusters, or null for the job's own
 * @param {Record<string, string>} [params]
 */
export function viewAt(view, cut, params = {}) {
  const query = `${new URLSearchParams({ ...params, ...(cut && { clusters: `${cut}` }) })}`;
  return query ? `${view}?${query}` : view;
}

/**
 * @param {Blob} file
 * @param {Record<string, string>} params
 * @param {(fraction: number) => void} onProgress
 * @param {AbortSignal} signal
 * @returns {Promise<Job>}
 */
export async function submitFile(file, params, onProgress, signal) {
  return (await upload(`v2/jobs?${new URLSearchParams(params)}`, file, onProgress, signal)).json();
}

/**
 * The routes whose defaults a job has.
 * @param {Job} job
 */
export function versionOf({ params, given }) {
  return params.features === 'all' || given.features ? 'v2' : 'v1';
}

/**
 * Runs a job's data again, with the same parameters but for `changes`. A job that ran
 * within a cluster has only those rows for its data, and a refit starts afresh.
 * @param {Job} job
 * @param {Params} changes an empty value restores the default
 * @returns {Promise<Job>}
 */
export function rerun(job, changes) {
  const kept = Object.entries(job.given).filter(([name]) => !ABOUT_EARLIER_JOBS.includes(name));
  const json = { ...Object.fromEntries(kept), name: job.name ?? '', ...changes, source: job.id };
  return requestJson(`${versionOf(job)}/jobs`, { method: 'POST', json });
}

/**
 * @param {string} id
 * @param {AbortSignal} signal
 * @returns {Promise<Job>}
 */
export function getJob(id, signal) {
  return requestJson(jobPath(id, '?labels=false'), { signal });
}

/**
 * @param {string | null} cursor
 * @param {AbortSignal} signal
 * @returns {Promise<{jobs: Job[], next: string | null}>}
 */
export function listJobs(cursor, signal) {
  const query = new URLSearchParams({ limit: '10', ...(cursor && { cursor }) });
  return requestJson(`v2/jobs?${query}`, { signal });
}

/** @param {string} id */
export function cancelJob(id) {
  return request(jobPath(id, '/cancel'), { method: 'POST' });
}

/** @param {string} id */
export function deleteJob(id) {
  return request(jobPath(id), { method: 'DELETE' });
}

/**
 * @param {string} id
 * @param {number | null} cut
 * @param {{name?: string, names?: Record<number, string>}} json an empty name restores Kith's
 * @returns {Promise<Job>}
 */
export function rename(id, cut, json) {
  return requestJson(jobPath(id, viewAt('', cut)), { method: 'PATCH', json });
}

/**
 * @param {string} id
 * @param {number | null} cut
 * @param {AbortSignal} signal
 * @returns {Promise<{nodes: import('./types.js').Branch[]}>}
 */
export function getTree(id, cut, signal) {
  return requestJson(jobPath(id, viewAt('/tree', cut)), { signal });
}

/**
 * @param {string} id
 * @param {number | null} cut
 * @param {AbortSignal} signal
 * @returns {Promise<import('./types.js').Profile>}
 */
export function getProfile(id, cut, signal) {
  return requestJson(jobPath(id, viewAt('/profile', cut)), { signal });
}

/**
 * @param {string} id
 * @param {number | null} cut
 * @param {Record<string, string>} which `rows`, or `cluster` with `offset` and `limit`
 * @param {AbortSignal} signal
 * @returns {Promise<import('./types.js').Rows>}
 */
export function getRows(id, cut, which, signal) {
  return requestJson(jobPath(id, viewAt('/rows', cut, which)), { signal });
}

/** @param {Job} job */
export function isActive(job) {
  return job.status === 'queued' || job.status === 'running';
}
