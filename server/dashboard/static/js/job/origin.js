/** The earlier job or model that a job was made from. */

import { h } from '../ui/dom.js';
import { jobAddress, modelAddress } from '../ui/routes.js';

/** @typedef {import('../api/types.js').Job} Job */

const JOB_ID = /^[0-9a-f]{32}$/;

/**
 * What a refit started from.
 * @param {Job} job
 */
export function earlierOf({ given: { previous } }) {
  if (typeof previous !== 'string') return null;
  if (JOB_ID.test(previous)) return { job: previous };
  const [model, version = null] = previous.split(/[@:]/);
  return { model, version };
}

/**
 * A clause for the job's heading, with a link.
 * @param {Job} job
 */
export function originOf(job) {
  const { within, source } = job.given;
  const earlier = earlierOf(job);
  /** @type {(text: string, href: string, name: string) => (string | Node)[]} */
  const clause = (text, href, name) => [` · ${text} `, h('a', { href }, name)];
  if (within !== undefined)
    return clause(`within cluster ${within} of`, jobAddress(`${source}`), 'an earlier job');
  if (earlier?.job) return clause('a refit of', jobAddress(earlier.job), 'an earlier job');
  return earlier?.model
    ? clause('a refit of the model', modelAddress(earlier.model), earlier.model)
    : null;
}
