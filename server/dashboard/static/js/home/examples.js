/** The example tables that are built into the daemon. */

import { request } from '../api/http.js';
import { button, section } from '../ui/controls.js';
import { h } from '../ui/dom.js';
import { attempt } from '../ui/notice.js';

const EXAMPLES = [
  { name: 'customers', title: 'Customers', about: 'Who shops alike?' },
  { name: 'tickets', title: 'Tickets', about: 'What do people write about?' },
  { name: 'deliveries', title: 'Deliveries', about: 'Where do stops gather?' },
  { name: 'rings', title: 'Rings', about: 'Groups need not be blobs.' },
  { name: 'sensors', title: 'Sensors', about: 'Many columns, one map.' },
];

/** @param {(file: File) => unknown} send */
export function exampleButtons(send) {
  const errors = h('div');
  /** @param {string} name */
  const run = async (name) => {
    const table = await (await request(`examples/${name}.csv`)).blob();
    await send(new File([table], `${name}.csv`));
  };
  const buttons = EXAMPLES.map(({ name, title, about }) =>
    button(
      [
        h('img', { src: `assets/pictures/${name}.svg`, alt: '', width: 56, height: 56 }),
        h('strong', {}, title),
        h('span', {}, about),
      ],
      () => attempt(errors, 'The example did not load', () => run(name)),
      { class: 'card example' },
    ),
  );
  return section('Or try an example', '', h('div', { class: 'examples' }, buttons), errors);
}
