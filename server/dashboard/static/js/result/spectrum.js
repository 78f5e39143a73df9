/** The number of clusters: the eigenvalues behind it, and other numbers to try. */

import { rerun } from '../api/jobs.js';
import { button } from '../ui/controls.js';
import { h } from '../ui/dom.js';
import { counted, rounded } from '../ui/format.js';
import { attempt } from '../ui/notice.js';
import { openJob } from '../ui/routes.js';

/** @typedef {import('../api/types.js').Job} Job */
/** @typedef {import('../api/types.js').Result} Result */

const MOST_OFFERS = 4;
const BARS_PAST_CHOICE = 10;

/** Eigenvalues are compared by ratio, so the scale is logarithmic down to this share of the top. */
const LOG_FLOOR = 1 / 200;

/**
 * @param {Job} job
 * @param {number | 'auto'} clusters
 * @param {HTMLElement} errors
 */
function runWith(job, clusters, errors) {
  return attempt(errors, 'That cannot be run', () => rerun(job, { clusters }).then(openJob));
}

/** @param {Job} job */
export function isCountGiven(job) {
  return typeof job.given.clusters === 'number';
}

/**
 * One fewer, one more, and the runners-up.
 * @param {Job} job
 * @param {Result} result
 */
export function otherCounts(job, { clusters, alternatives, graph }) {
  const errors = h('div');
  const near = [clusters + 1, clusters - 1].filter((count) => count > 1 && count <= graph.nodes);
  const counts = [...new Set([...near, ...alternatives.map((other) => other.clusters)])];
  const offers = counts
    .slice(0, MOST_OFFERS)
    .sort((a, b) => a - b)
    .map((count) =>
      button(`${count}`, () => runWith(job, count, errors), {
        'aria-label': `Try ${counted(count, 'cluster')}`,
      }),
    );
  const automatic = isCountGiven(job) && button('Automatic', () => runWith(job, 'auto', errors));
  const label = h('small', {}, 'Try another number of clusters');
  return h(
    'div',
    { class: 'levels' },
    label,
    h('div', { class: 'actions' }, offers, automatic),
    errors,
  );
}

/**
 * The chart is one stop for the Tab key, and the arrow keys move within it.
 * @param {KeyboardEvent} event
 */
function moveAlongBars({ target, key }) {
  if (!(target instanceof HTMLElement)) return;
  const next = { ArrowLeft: target.previousSibling, ArrowRight: target.nextSibling }[key];
  if (next instanceof HTMLElement) next.focus();
}

/**
 * @param {Job} job
 * @param {Result} result
 */
export function spectrumCard(job, { clusters, eigenvalues }) {
  if (eigenvalues.length < 2) return null;
  const errors = h('div');
  const values = eigenvalues.slice(0, clusters + BARS_PAST_CHOICE);
  const floor = LOG_FLOOR * Math.max(...values) || 1;
  /** @param {number} value */
  const heightOf = (value) => Math.log1p(Math.max(0, value) / floor) / Math.log1p(1 / LOG_FLOOR);
  const bars = values.map((value, index) => {
    const count = index + 1;
    const chosen = count === clusters;
    const gap =
      chosen && h('b', {}, h('span', {}, isCountGiven(job) ? 'Your choice' : 'Kith stopped here'));
    const text = `Run with ${counted(count, 'cluster')} (eigenvalue ${rounded(value)})`;
    return button([h('i'), gap, h('small', {}, `${count}`)], () => runWith(job, count, errors), {
      class: count <= clusters ? 'bar kept' : 'bar',
      '--height': heightOf(value),
      'aria-current': chosen && 'true',
      'aria-label': text,
      title: text,
      tabindex: -1,
    });
  });
  const chart = h(
    'div',
    {
      class: 'bars spectrum',
      role: 'toolbar',
      'aria-label': 'Eigenvalues',
      onkeydown: moveAlongBars,
    },
    bars,
  );
  const current = bars[Math.min(clusters, bars.length) - 1];
  current.tabIndex = 0;
  requestAnimationFrame(() => chart.scrollTo(current.offsetLeft - chart.clientWidth / 2, 0));
  const lead =
    'Each bar shows how hard it is to cut the table into that many groups. A jump marks a ' +
    'natural place to stop. Click a bar to try its number.';
  return h(
    'div',
    { class: 'card chart' },
    h(
      'h3',
      {},
      isCountGiven(job)
        ? `Is ${clusters} a natural number of clusters?`
        : `Why ${counted(clusters, 'cluster')}?`,
    ),
    h('p', {}, lead),
    chart,
    h('small', {}, 'Number of clusters. Heights are eigenvalues, on a log scale.'),
    errors,
  );
}
