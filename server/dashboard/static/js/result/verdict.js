/** How far the clusters can be trusted, in a sentence. */

import { button } from '../ui/controls.js';
import { fill, h } from '../ui/dom.js';
import { counted } from '../ui/format.js';

/** A stability from the first on is high, and from the second on fair. */
const STABLE = 0.9;
const FAIRLY_STABLE = 0.7;

const FINDINGS = {
  clear: ['Clear groups.', 'Real gaps lie between them.'],
  weak: ['Overlapping groups.', 'They are there, but their borders are soft.'],
  none: [
    'Segments of a continuum.',
    'The rows have no natural gaps, so these are useful slices rather than separate groups.',
  ],
};

/** @param {number} stability */
function stabilityText(stability) {
  const fair =
    stability >= FAIRLY_STABLE
      ? 'similar clusters, with some rows moved'
      : 'noticeably different clusters';
  const outcome = stability >= STABLE ? 'nearly the same clusters' : fair;
  return `Another sample of such rows would give ${outcome} (stability ${stability.toFixed(2)}).`;
}

/** @param {import('../explore/explorer.js').Explorer} explorer */
export function verdict(explorer) {
  const { structure, clusters } = explorer.result;
  if (!structure) return null;
  const element = h('p', { class: 'verdict' });
  const [title, meaning] =
    clusters === 1 ? ['One group.', 'No gap parts these rows.'] : FINDINGS[structure.verdict];
  explorer.watch(['cut'], () => {
    const elsewhere = explorer.level() !== null;
    const back = () => explorer.go([{ branch: 0, cut: clusters }]);
    element.className = `verdict ${elsewhere ? 'none' : structure.verdict}`;
    fill(
      element,
      elsewhere && [
        'This is another level. The verdict is for ',
        button(counted(clusters, 'cluster'), back, { class: 'link' }),
        ': ',
      ],
      h('strong', {}, title),
      ` ${meaning} `,
      clusters > 1 && stabilityText(structure.stability),
    );
  });
  return element;
}
