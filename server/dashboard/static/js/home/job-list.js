/** The earlier jobs, newest first. */

import { deleteJob, getJob, isActive, listJobs } from '../api/jobs.js';
import { button, section } from '../ui/controls.js';
import { h } from '../ui/dom.js';
import { counted, jobTitle, moment } from '../ui/format.js';
import { attempt } from '../ui/notice.js';
import { jobAddress } from '../ui/routes.js';

/** @typedef {import('../api/types.js').Job} Job */

/** The list polls, because a browser allows a site only six open streams. */
const REFRESH_MS = 1500;

const STATUS_NAMES = {
  queued: 'Waiting',
  running: 'Running',
  succeeded: 'Done',
  failed: 'Failed',
  canceled: 'Canceled',
};

/**
 * @param {Job} job
 * @param {AbortSignal} signal
 */
function statusBadge(job, signal) {
  const text = job.result ? counted(job.result.clusters, 'cluster') : STATUS_NAMES[job.status];
  const badge = h('span', { class: `badge ${job.status}` }, text);
  const refresh = async () => {
    if (!badge.isConnected) return;
    const fresh = await getJob(job.id, signal).catch(() => job);
    badge.replaceWith(statusBadge(fresh, signal));
  };
  if (isActive(job)) setTimeout(refresh, REFRESH_MS);
  return badge;
}

/**
 * @param {Job} job
 * @param {HTMLElement} errors
 * @param {AbortSignal} signal
 */
function jobItem(job, errors, signal) {
  const title = jobTitle(job);
  const remove = async () => {
    if (!confirm(`Delete “${title}” and its result? This cannot be undone.`)) return;
    await deleteJob(job.id);
    item.remove();
  };
  const facts = h('small', {}, `${counted(job.input.rows, 'row')} · ${moment(job.created_at)}`);
  const item = h(
    'li',
    {},
    h('a', { href: jobAddress(job.id) }, h('strong', {}, title), facts),
    statusBadge(job, signal),
    button('Delete', () => attempt(errors, 'It was not deleted', remove), {
      class: 'button quiet',
      'aria-label': `Delete ${title}`,
    }),
  );
  return item;
}

/** @param {AbortSignal} signal */
export function jobList(signal) {
  const list = h('ul', { class: 'card entries' });
  const errors = h('div');
  /** @type {string | null} */
  let cursor = null;
  const load = () =>
    attempt(errors, 'Earlier jobs could not be listed', async () => {
      const { jobs, next } = await listJobs(cursor, signal);
      list.append(...jobs.map((job) => jobItem(job, errors, signal)));
      cursor = next;
      older.hidden = !next;
    });
  const older = button('Show older', load, { class: 'button more', hidden: true });
  load();
  const element = section('Earlier jobs', '', list, older, errors);
  element.classList.add('history');
  return element;
}
