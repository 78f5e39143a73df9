/** The saved models. */

import { listModels } from '../api/models.js';
import { section } from '../ui/controls.js';
import { fill, h } from '../ui/dom.js';
import { counted, moment } from '../ui/format.js';
import { attempt } from '../ui/notice.js';
import { modelAddress } from '../ui/routes.js';

/** @param {import('../api/types.js').Model} model */
function modelItem({ name, version, clusters, created_at: created }) {
  const facts = h('small', {}, `Version ${version} · ${moment(created)}`);
  return h(
    'li',
    {},
    h('a', { href: modelAddress(name) }, h('strong', {}, name), facts),
    h('span', { class: 'badge succeeded' }, counted(clusters, 'cluster')),
  );
}

/** @param {AbortSignal} signal */
export function modelList(signal) {
  const list = h('ul', { class: 'card entries' });
  const errors = h('div');
  attempt(errors, 'The models could not be listed', async () => {
    const { models } = await listModels(signal);
    fill(list, models.map(modelItem));
  });
  const element = section('Models', '', list, errors);
  element.classList.add('history');
  return element;
}
