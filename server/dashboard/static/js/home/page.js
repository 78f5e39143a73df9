/** The first page: give a table, try an example, or return to an earlier job. */

import { h } from '../ui/dom.js';
import { exampleButtons } from './examples.js';
import { intake } from './intake.js';
import { jobList } from './job-list.js';
import { modelList } from './model-list.js';
import { uploader } from './uploader.js';

const WORDING = {
  title: 'Drop a table here',
  lead: 'One row for each thing. Columns may hold numbers, categories, places or text.',
  action: 'Find clusters',
};

/** @param {AbortSignal} signal */
export function homePage(signal) {
  const { status, send } = uploader(signal);
  const lead =
    'Kith sorts similar rows into clusters, works out how many there are, and tells you ' +
    'what makes each one different.';
  return h(
    'div',
    { class: 'home' },
    h('header', { class: 'hero' }, h('h1', {}, 'Find the groups in your table'), h('p', {}, lead)),
    intake(WORDING, send, signal),
    status,
    exampleButtons(send),
    modelList(signal),
    jobList(signal),
  );
}
