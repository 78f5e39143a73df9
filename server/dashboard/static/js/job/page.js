/** A job's page, in whichever state the job is. */

import { followJob } from '../api/follow.js';
import { isAbort } from '../api/http.js';
import { getJob, isActive } from '../api/jobs.js';
import { resultView } from '../result/view.js';
import { fill, h } from '../ui/dom.js';
import { jobTitle } from '../ui/format.js';
import { deadEnd, errorNotice, warningNotice } from '../ui/notice.js';
import { jobHeading } from './heading.js';
import { progressCard } from './progress.js';
import { settingsSection } from './settings.js';

/** @param {import('../api/types.js').Job} job a failed or canceled one */
function unfinishedView(job) {
  const canceled = h('p', {}, 'The table is still here, so you can run it again below.');
  const notice =
    job.status === 'failed' && job.error
      ? errorNotice('This job failed', job.error)
      : h(
          'div',
          { class: 'notice', role: 'status' },
          h('strong', {}, 'This job was canceled'),
          canceled,
        );
  return [jobHeading(job).element, notice, warningNotice(job.warnings), settingsSection(job)];
}

/**
 * @param {HTMLElement} page
 * @param {string} id
 * @param {AbortSignal} signal
 */
async function load(page, id, signal) {
  let job = await getJob(id, signal);
  document.title = `${jobTitle(job)} · Kith`;
  if (isActive(job)) {
    const progress = progressCard(job);
    fill(page, h('div', { class: 'narrow' }, jobHeading(job).element, progress.element));
    job = await followJob(id, progress.show, signal);
  }
  fill(page, job.result ? await resultView(job, job.result, signal) : unfinishedView(job));
}

/**
 * @param {string} id
 * @param {AbortSignal} signal
 */
export function jobPage(id, signal) {
  const page = h('div', { class: 'job' });
  load(page, id, signal).catch((error) => {
    if (!isAbort(error)) fill(page, deadEnd('This job cannot be shown', error));
  });
  return page;
}
