/** A finished job, from what was found down to how it was found. */

import { Explorer } from '../explore/explorer.js';
import { legend } from '../explore/legend.js';
import { levelPicker } from '../explore/levels.js';
import { outlineSection } from '../explore/outline.js';
import { jobHeading } from '../job/heading.js';
import { settingsSection } from '../job/settings.js';
import { saveModelButton } from '../model/save.js';
import { plotPanel } from '../plot/panel.js';
import { section } from '../ui/controls.js';
import { h } from '../ui/dom.js';
import { warningNotice } from '../ui/notice.js';
import { currentPlace } from '../ui/routes.js';
import { cardsSection } from './cards.js';
import { changesSection } from './changes.js';
import { comparisonSection } from './comparison.js';
import { downloadsSection, mainDownloads } from './downloads.js';
import { otherCounts, spectrumCard } from './spectrum.js';
import { neighborsCard, statistics } from './statistics.js';
import { verdict } from './verdict.js';

/**
 * The eigenvalues explain the number of clusters only for the methods that make no tree.
 * @param {Explorer} explorer
 */
function methodSection({ job, result, tree }) {
  const lead = tree
    ? 'It links each row to the rows most like it, tries several partitions, and keeps the best.'
    : 'It links each row to the rows most like it, then cuts that web where the links are weakest.';
  const charts = h(
    'div',
    { class: 'charts' },
    !tree && spectrumCard(job, result),
    neighborsCard(result),
  );
  return section('How Kith got there', lead, statistics(job, result), charts);
}

/**
 * @param {import('../api/types.js').Job} job
 * @param {import('../api/types.js').Result} result
 * @param {AbortSignal} signal
 */
export async function resultView(job, result, signal) {
  const explorer = new Explorer(job, result, signal);
  await explorer.start(Number(currentPlace().query.get('clusters')));
  const { tree, errors } = explorer;
  const heading = jobHeading(job, saveModelButton(explorer), ...mainDownloads(explorer));
  explorer.watch(['cut'], () => heading.showCount(explorer.path[0].cut));
  const branching = tree && tree.leaves > 1 ? tree : null;
  const counts = branching ? levelPicker(explorer, branching) : otherCounts(job, result);
  const side = h('aside', { 'aria-label': 'Clusters' }, counts, legend(explorer));
  return [
    heading.element,
    errors,
    verdict(explorer),
    warningNotice(job.warnings),
    h('div', { class: 'card overview' }, plotPanel(explorer), side),
    changesSection(explorer),
    cardsSection(explorer),
    comparisonSection(explorer),
    branching && outlineSection(explorer, branching),
    settingsSection(job),
    methodSection(explorer),
    downloadsSection(explorer),
  ];
}
