/** The top of a job's page. */

import { isActive, rename } from '../api/jobs.js';
import { button } from '../ui/controls.js';
import { askForText } from '../ui/dialog.js';
import { byId, fill, h } from '../ui/dom.js';
import { counted, duration, jobTitle, whole } from '../ui/format.js';
import { columnsOf } from './columns.js';
import { originOf } from './origin.js';

/** @typedef {import('../api/types.js').Job} Job */

/**
 * Once a job has ended, this leads to what was done with each column.
 * @param {Job} job
 */
function columnCount(job) {
  const all = columnsOf(job);
  const used = all.filter(({ reason }) => !reason).length;
  const text = `${used < all.length ? `${whole(used)} of ` : ''}${counted(all.length, 'column')}`;
  const showColumns = () => {
    byId('columns').scrollIntoView({ block: 'center' });
    byId('columns').querySelector('input')?.focus();
  };
  return (
    all.length > 0 && [' · ', isActive(job) ? text : button(text, showColumns, { class: 'link' })]
  );
}

/** @param {Job} job */
function rowCount({ input: { rows, skipped_rows: skipped } }) {
  return `${skipped ? `${whole(rows - skipped)} of ` : ''}${counted(rows, 'row')}`;
}

/**
 * @param {Job} job
 * @param {...import('../ui/dom.js').Child} actions
 */
export function jobHeading(job, ...actions) {
  const found = h('span');
  const question = {
    title: 'Rename this job',
    label: 'Title',
    hint: 'Reports and pictures have it as their title.',
  };
  /** @param {string} name */
  const save = async (name) => {
    job.name = (await rename(job.id, null, { name })).name;
    title.textContent = jobTitle(job);
  };
  const title = button(
    jobTitle(job),
    () => askForText({ ...question, value: job.name ?? '' }, save),
    {
      class: 'editable',
      title: 'Rename this job',
    },
  );
  const time = job.result && ` · clustered in ${duration(job.result.timings_ms.total)}`;
  const facts = h('p', {}, rowCount(job), columnCount(job), time, originOf(job));
  const text = h('div', {}, h('h1', {}, found, title), facts);
  return {
    element: h('header', { class: 'heading' }, text, h('div', { class: 'actions' }, actions)),
    /** @param {number} clusters */
    showCount: (clusters) => fill(found, h('em', {}, counted(clusters, 'cluster')), ' in '),
  };
}
