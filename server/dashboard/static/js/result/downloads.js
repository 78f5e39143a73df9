/** Downloads, at the level that is on the screen. */

import { request } from '../api/http.js';
import { jobPath, viewAt } from '../api/jobs.js';
import { button, copyable, section } from '../ui/controls.js';
import { h } from '../ui/dom.js';
import { attempt } from '../ui/notice.js';
import { saveFile } from '../ui/save-file.js';
import { curlLine } from './curl.js';

/** @typedef {import('../explore/explorer.js').Explorer} Explorer */

/**
 * @typedef {object} Download
 * @property {string} view
 * @property {string} file how its name ends
 * @property {string} title
 * @property {string} about
 * @property {boolean} [fixed] it is the same at every level
 */

/** @type {Download[]} */
const DOWNLOADS = [
  {
    view: '/labels',
    file: 'clusters.csv',
    title: 'Labelled table',
    about: 'Your rows, with cluster and confidence',
  },
  {
    view: '/report',
    file: 'report.html',
    title: 'Report',
    about: 'One page to send to a colleague',
  },
  {
    view: '/profile',
    file: 'profiles.csv',
    title: 'Profiles',
    about: 'Each cluster’s medians and shares',
  },
  { view: '/plot.svg', file: 'plot.svg', title: 'Picture', about: 'The plot, for a slide' },
  {
    view: '/model',
    file: 'model.kith',
    title: 'Model file',
    about: 'Labels new rows with kith predict',
    fixed: true,
  },
  {
    view: '/graph',
    file: 'links.csv',
    title: 'Links',
    about: 'Each linked pair of rows',
    fixed: true,
  },
  {
    view: '/embedding',
    file: 'embedding.csv',
    title: 'Embedding',
    about: 'Spectral coordinates of each row',
    fixed: true,
  },
];

/**
 * @param {Explorer} explorer
 * @param {Download} download
 * @param {HTMLElement} errors
 */
function save(explorer, { view, file, fixed }, errors) {
  const { id, name } = explorer.job;
  const part = viewAt(
    view,
    fixed ? null : explorer.level(),
    file.endsWith('.csv') ? { format: 'csv' } : {},
  );
  return attempt(errors, 'The download failed', async () =>
    saveFile(await request(jobPath(id, part)), name, `-${file}`),
  );
}

/** @param {Explorer} explorer */
export function mainDownloads(explorer) {
  const [table, report] = DOWNLOADS;
  return [
    button('Download report', () => save(explorer, report, explorer.errors)),
    button('Download labelled table', () => save(explorer, table, explorer.errors), {
      class: 'button primary',
    }),
  ];
}

/** @param {Explorer} explorer */
export function downloadsSection(explorer) {
  const errors = h('div');
  const buttons = DOWNLOADS.map((download) => {
    const format = h('span', { class: 'badge' }, download.file.split('.')[1].toUpperCase());
    const content = [h('strong', {}, download.title), format, h('small', {}, download.about)];
    return button(content, () => save(explorer, download, errors), { class: 'card download' });
  });
  return section(
    'Take it with you',
    '',
    h('div', { class: 'downloads' }, buttons),
    errors,
    h('p', { class: 'aside' }, 'To get the same answer from a script, run this beside your file:'),
    copyable(curlLine(explorer.job)),
  );
}
