/** Saves a job as a named model. */

import { saveModel } from '../api/models.js';
import { earlierOf } from '../job/origin.js';
import { button } from '../ui/controls.js';
import { askForText } from '../ui/dialog.js';
import { counted } from '../ui/format.js';
import { modelAddress } from '../ui/routes.js';

/** @param {import('../api/types.js').Job} job */
function suggestedName(job) {
  const words = (job.name ?? '').replace(/\.[\w.]+$/, '').match(/[a-z\d]+/gi) ?? ['model'];
  return earlierOf(job)?.model ?? words.join('-').slice(0, 40);
}

/** @param {import('../explore/explorer.js').Explorer} explorer */
export function saveModelButton({ job, result }) {
  /** @param {string} name */
  const save = async (name) => {
    if (!name) throw new Error('Give the model a name.');
    location.hash = modelAddress((await saveModel(name, job.id)).name);
  };
  const hint =
    `A model puts new rows into this job’s ${counted(result.clusters, 'cluster')}, and outlives ` +
    'the job. Under a name that is in use, it becomes the next version.';
  const ask = () =>
    askForText({ title: 'Save as a model', label: 'Name', value: suggestedName(job), hint }, save);
  return button(earlierOf(job)?.model ? 'Save as next version' : 'Save as model', ask);
}
