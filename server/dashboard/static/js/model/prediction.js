/** New rows under a model: their drift, and how they fall into its clusters. */

import { clustersOf } from '../explore/explorer.js';
import { colorVariable, numberMark } from '../plot/marks.js';
import { meter, table } from '../ui/controls.js';
import { h } from '../ui/dom.js';
import { columnName, listed, percent, whole } from '../ui/format.js';

/** @typedef {import('../api/types.js').Prediction} Prediction */

const DRIFTS = {
  none: ['No drift.', 'These rows look like those that the model was fitted on.'],
  some: [
    'Some drift.',
    'These rows differ a little from the fitted ones. A refit would follow them.',
  ],
  strong: [
    'Strong drift.',
    'Check the columns and their units before you trust these labels, or refit.',
  ],
};

/** @param {Prediction['drift']} drift */
export function driftVerdict(drift) {
  if (!drift)
    return h(
      'p',
      { class: 'verdict', role: 'status' },
      'These are too few rows to judge their drift.',
    );
  const [title, meaning] = DRIFTS[drift.verdict];
  const { columns, outside, verdict } = drift;
  const moved = listed(columns.map(columnName));
  return h(
    'p',
    { class: `verdict drift-${verdict}`, role: 'status' },
    h('strong', {}, title),
    ` ${meaning} ${percent(outside)} of them lie outside the fitted data.`,
    moved && [' Moved: ', h('b', {}, moved), '.'],
  );
}

/**
 * The model's clusters, with the share of the new rows in each once there are any.
 * @param {import('../api/types.js').Model} model
 * @param {Prediction['labels']} [labels]
 */
export function shareTable(model, labels) {
  const clusters = clustersOf(model);
  const counts = model.sizes.map(() => 0);
  for (const label of labels ?? []) if (label !== null && label >= 0) counts[label]++;
  /** @type {(sizes: number[], number: number) => import('../ui/dom.js').Child[]} */
  const share = (sizes, number) => {
    const fraction = sizes[number] / sizes.reduce((sum, size) => sum + size, 0) || 0;
    return [
      `${whole(sizes[number])} · ${percent(fraction)}`,
      meter(fraction, colorVariable(number)),
    ];
  };
  const lines = clusters.map(({ number, name }) => [
    [numberMark(number), h('span', {}, name)],
    share(model.sizes, number),
    ...(labels ? [share(counts, number)] : []),
  ]);
  const head = ['Cluster', 'Fitted rows', ...(labels ? ['New rows'] : [])];
  return h('div', { class: 'card listing' }, table('Clusters', head, lines));
}
