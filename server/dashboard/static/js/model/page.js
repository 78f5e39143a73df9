/** A model's page: drop new rows on it, see their drift, and refit. */

import { isAbort, problemOf, request } from '../api/http.js';
import { submitFile } from '../api/jobs.js';
import { deleteModel, getModel, modelPath, predict } from '../api/models.js';
import { intake } from '../home/intake.js';
import { uploadProgress } from '../home/uploader.js';
import { button, select } from '../ui/controls.js';
import { fill, h } from '../ui/dom.js';
import { columnName, counted, listed, moment } from '../ui/format.js';
import { attempt, deadEnd, errorNotice, warningNotice } from '../ui/notice.js';
import { currentPlace, jobAddress, modelAddress, openJob } from '../ui/routes.js';
import { saveFile } from '../ui/save-file.js';
import { driftVerdict, shareTable } from './prediction.js';

/** @typedef {import('../api/types.js').Model} Model */

/**
 * @param {Model} model
 * @param {HTMLElement} errors
 */
function modelHeading(
  { name, version, versions = [], job, rows, clusters, created_at: created },
  errors,
) {
  const options = versions.map((other) => [`${other}`, `Version ${other}`]);
  const picker = select(options, `${version}`, { 'aria-label': 'Version' });
  picker.addEventListener('change', () => (location.hash = modelAddress(name, picker.value)));
  const download = async () =>
    saveFile(
      await request(modelPath(name, `?version=${version}&format=binary`)),
      `${name}.kith`,
      '.kith',
    );
  const remove = async () => {
    if (!confirm(`Delete the model “${name}” with all its versions? This cannot be undone.`))
      return;
    await deleteModel(name);
    location.hash = '#/';
  };
  const fitted = counted(rows, 'row');
  const facts = [
    `${counted(clusters, 'cluster')} · fitted on `,
    job ? h('a', { href: jobAddress(job) }, fitted) : fitted,
  ];
  return h(
    'header',
    { class: 'heading' },
    h(
      'div',
      {},
      h('h1', {}, h('em', {}, 'Model '), name),
      h('p', {}, facts, ` · ${moment(created)}`),
    ),
    h(
      'div',
      { class: 'actions' },
      picker,
      button('Download', () => attempt(errors, 'The download failed', download)),
      button('Delete', () => attempt(errors, 'It was not deleted', remove)),
    ),
  );
}

/**
 * @param {Model} model
 * @param {File} file
 * @param {import('../api/types.js').Prediction} prediction
 * @param {AbortSignal} signal
 */
function outcome(model, file, { labels, drift, warnings }, signal) {
  const errors = h('div');
  const download = async () =>
    saveFile(await predict(model, file, 'csv', () => {}, signal), file.name, '-clusters.csv');
  const refit = async () =>
    openJob(await submitFile(file, { previous: model.name, name: file.name }, () => {}, signal));
  const isLatest = model.version === Math.max(...(model.versions ?? []));
  const actions = h(
    'div',
    { class: 'actions' },
    isLatest && button('Refit on these rows', () => attempt(errors, 'That cannot be run', refit)),
    button('Download labelled rows', () => attempt(errors, 'The download failed', download), {
      class: 'button primary',
    }),
  );
  const title = h('h2', {}, `${counted(labels.length, 'row')} in ${file.name}`);
  return [
    h('header', { class: 'heading' }, title, actions),
    errors,
    driftVerdict(drift),
    warningNotice(warnings.filter(({ code }) => code !== 'strong_drift')),
    shareTable(model, labels),
  ];
}

/**
 * @param {Model} model
 * @param {AbortSignal} signal
 */
function modelView(model, signal) {
  const [errors, status] = [h('div'), h('div', { class: 'prediction' }, shareTable(model))];
  let current = new AbortController();
  signal.addEventListener('abort', () => current.abort());

  /** @param {File} file */
  async function send(file) {
    current.abort();
    current = new AbortController();
    const progress = uploadProgress(file, () => current.abort());
    fill(status, progress.element);
    try {
      const reply = await predict(model, file, 'json', progress.update, current.signal);
      fill(status, outcome(model, file, await reply.json(), signal));
    } catch (error) {
      if (!progress.element.isConnected) return;
      const notice =
        !isAbort(error) && errorNotice(`Kith could not use ${file.name}`, problemOf(error));
      fill(status, notice, shareTable(model));
    }
  }

  const wording = {
    title: 'Drop new rows here',
    lead: `The model reads ${listed(model.columns.map(columnName))}.`,
    action: 'Label them',
  };
  return [modelHeading(model, errors), errors, intake(wording, send, signal), status];
}

/**
 * @param {string} name
 * @param {AbortSignal} signal
 */
export function modelPage(name, signal) {
  const page = h('div', { class: 'model' });
  document.title = `${name} · Kith`;
  getModel(name, currentPlace().query.get('version'), signal).then(
    (model) => fill(page, modelView(model, signal)),
    (error) => !isAbort(error) && fill(page, deadEnd('This model cannot be shown', error)),
  );
  return page;
}
