/** The form that runs a job's table again with other columns or parameters. */

import { problemOf } from '../api/http.js';
import { rerun } from '../api/jobs.js';
import { section } from '../ui/controls.js';
import { h } from '../ui/dom.js';
import { errorNotice } from '../ui/notice.js';
import { openJob } from '../ui/routes.js';
import { columnTable } from './column-table.js';
import {
  FINE_PARAMETERS,
  MAIN_PARAMETERS,
  READING_PARAMETERS,
  parameterFields,
} from './parameters.js';

/** @typedef {import('../api/types.js').Problem} Problem */

/** @type {Problem} */
const NO_COLUMNS = {
  code: 'no_columns',
  parameter: 'columns',
  detail: 'Tick at least one column.',
};

const COLUMN_PARAMETERS = ['columns', 'ignore', 'categorical', 'text', 'importance'];

/**
 * Puts the problem under the field that caused it, or else at the end of the form.
 * @param {HTMLFormElement} form
 * @param {Problem} problem
 */
function showProblem(form, problem) {
  const { parameter = '', column } = problem;
  const control = form.querySelector(`[name="${CSS.escape(parameter)}"]`);
  const box = column ? form.querySelector(`[data-column="${CSS.escape(column)}"] input`) : null;
  (control ?? box)?.setAttribute('aria-invalid', 'true');
  control?.closest('details')?.setAttribute('open', '');
  const aboutColumns = box || COLUMN_PARAMETERS.includes(parameter);
  const place =
    control?.closest('.fields') ?? form.querySelector(aboutColumns ? 'fieldset' : 'details');
  const notice = errorNotice('That cannot be run', problem);
  place?.after(notice);
  notice.scrollIntoView({ block: 'nearest' });
}

/** @param {HTMLFormElement} form */
function clearProblem(form) {
  form.querySelector('.notice')?.remove();
  form.querySelector('[aria-invalid]')?.removeAttribute('aria-invalid');
}

/** @param {import('../api/types.js').Job} job */
export function settingsSection(job) {
  const columns = columnTable(job);
  const groups = [MAIN_PARAMETERS, FINE_PARAMETERS, READING_PARAMETERS].map((parameters) =>
    parameterFields(parameters, job.given),
  );
  const [main, ...rest] = groups.map((group) => group.element);
  const submit = h('button', { class: 'button primary' }, 'Run again');

  /** @param {SubmitEvent} event */
  async function onsubmit(event) {
    event.preventDefault();
    if (submit.hasAttribute('aria-busy')) return;
    clearProblem(form);
    const chosen = columns.changes();
    if (!chosen) {
      showProblem(form, NO_COLUMNS);
      return;
    }
    submit.setAttribute('aria-busy', 'true');
    const changes = Object.assign(chosen, ...groups.map((group) => group.changes()));
    await rerun(job, changes).then(openJob, (error) => showProblem(form, problemOf(error)));
    submit.removeAttribute('aria-busy');
  }

  const form = h(
    'form',
    { class: 'card settings', onsubmit },
    columns.element,
    main,
    h('details', {}, h('summary', {}, 'More settings'), columns.roleElement, rest),
    submit,
  );
  const afresh = job.given.previous ? ' It starts afresh, without the earlier clusters.' : '';
  const lead = `Change what Kith looks at and run it again, without a new upload.${afresh}`;
  return section('Columns and settings', lead, form);
}
