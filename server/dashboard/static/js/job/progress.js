/** A job that is waiting or running. */

import { cancelJob } from '../api/jobs.js';
import { button } from '../ui/controls.js';
import { h } from '../ui/dom.js';
import { attempt } from '../ui/notice.js';

/** Each step as the user reads it, with the daemon's stages that it covers. */
const STEPS = [
  { text: 'Preparing the columns', stages: ['read', 'embed', 'prepare'] },
  { text: 'Finding each row’s nearest neighbours', stages: ['neighbors'] },
  { text: 'Linking rows that are close', stages: ['graph'] },
  { text: 'Looking for natural splits', stages: ['train', 'eigen'] },
  { text: 'Giving each row its cluster', stages: ['assign', 'done'] },
];

/** @param {import('../api/types.js').Job} job */
export function progressCard(job) {
  const title = h('h2', { 'aria-live': 'polite' });
  const figure = h('span', { class: 'figure' });
  const bar = h('progress', { 'aria-label': 'Progress' });
  const steps = STEPS.map(({ text }) => h('li', {}, text));
  const errors = h('div');
  const cancel = button('Cancel', () =>
    attempt(errors, 'It was not canceled', () => cancelJob(job.id)),
  );

  /** @param {import('../api/follow.js').Update | null} update */
  function show(update) {
    const waiting = update?.status === 'queued';
    const text = waiting ? 'Waiting for other jobs to finish' : 'Finding clusters';
    const heading = update ? text : 'Kith is not answering. Trying again…';
    if (title.textContent !== heading) title.textContent = heading;
    if (!update || waiting) return;
    const { stage, fraction } = update.progress;
    bar.value = fraction;
    figure.textContent = `${Math.floor(100 * fraction)}%`;
    const current = STEPS.findIndex(({ stages }) => stages.includes(stage));
    steps.forEach((step, index) => {
      step.classList.toggle('done', index < current);
      step.setAttribute('aria-current', index === current ? 'step' : 'false');
    });
  }

  show(job);
  const note = h('small', {}, 'You can close this page. The job goes on, and keeps this address.');
  const element = h(
    'section',
    { class: 'card progress' },
    h('header', {}, title, figure),
    bar,
    h('ol', {}, steps),
    h('footer', {}, note, cancel),
    errors,
  );
  return { element, show };
}
