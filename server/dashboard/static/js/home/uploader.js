/** Sends a table. A refusal comes with the line at fault and other ways to read the file. */

import { isAbort, problemOf } from '../api/http.js';
import { submitFile } from '../api/jobs.js';
import { RESCUE_PARAMETERS, parameterFields } from '../job/parameters.js';
import { button } from '../ui/controls.js';
import { fill, h } from '../ui/dom.js';
import { percent, whole } from '../ui/format.js';
import { errorNotice } from '../ui/notice.js';
import { openJob } from '../ui/routes.js';

const EXCERPT_BYTES = 4 << 20;
const EXCERPT_WIDTH = 300;

/** The statuses with which the table itself is refused, rather than the request. */
const DATA_REFUSALS = [400, 415, 422];

/**
 * The line at fault between its neighbours, if the file is text and the line is near its start.
 * @param {File} file
 * @param {number} line from 1
 */
async function excerptOf(file, line) {
  const text = await file.slice(0, EXCERPT_BYTES).text();
  const lines = text.split(/\r\n?|\n/, line + 1);
  if (text.includes('\0') || line > lines.length) return null;
  const shown = [line - 1, line, line + 1].filter((at) => at === line || lines[at - 1]);
  const rows = shown.map((at) =>
    h(
      at === line ? 'mark' : 'span',
      { 'data-line': whole(at) },
      lines[at - 1].slice(0, EXCERPT_WIDTH),
    ),
  );
  return h('pre', { class: 'excerpt', tabindex: 0 }, rows);
}

/**
 * @param {Record<string, string>} params
 * @param {(params: Record<string, string>) => unknown} retry
 */
function readingForm(params, retry) {
  const fields = parameterFields(RESCUE_PARAMETERS, params);
  /** @param {SubmitEvent} event */
  const onsubmit = (event) => {
    event.preventDefault();
    retry({ ...params, ...fields.changes() });
  };
  const submit = h('button', { class: 'button' }, 'Try again');
  return h(
    'details',
    { open: Object.keys(params).length > 0 },
    h('summary', {}, 'Read the file another way'),
    h('form', { onsubmit }, fields.element, submit),
  );
}

/**
 * @param {File} file
 * @param {() => void} stop
 */
export function uploadProgress(file, stop) {
  const bar = h('progress', { 'aria-label': 'Upload' });
  const text = h('span', {}, `Sending ${file.name}`);
  /** @param {number} fraction */
  const update = (fraction) => {
    text.textContent =
      fraction < 1 ? `Sending ${file.name}, ${percent(fraction)}` : `Reading ${file.name}`;
    if (fraction < 1) {
      bar.value = fraction;
    } else {
      bar.removeAttribute('value');
    }
  };
  return { element: h('div', { class: 'card upload' }, text, bar, button('Cancel', stop)), update };
}

/** @param {AbortSignal} signal */
export function uploader(signal) {
  const status = h('div', { class: 'upload-status' });
  let current = new AbortController();
  signal.addEventListener('abort', () => current.abort());

  /**
   * @param {File} file
   * @param {Record<string, string>} [params]
   */
  async function send(file, params = {}) {
    current.abort();
    current = new AbortController();
    const progress = uploadProgress(file, () => current.abort());
    fill(status, progress.element);
    try {
      openJob(
        await submitFile(file, { ...params, name: file.name }, progress.update, current.signal),
      );
    } catch (error) {
      progress.element.remove();
      if (isAbort(error)) return;
      const problem = problemOf(error);
      const excerpt = problem.line ? await excerptOf(file, problem.line) : null;
      const cure = DATA_REFUSALS.includes(problem.status ?? 0)
        ? readingForm(params, (changed) => send(file, changed))
        : button('Try again', () => send(file, params));
      fill(status, errorNotice(`Kith could not use ${file.name}`, problem, excerpt, cure));
      status.scrollIntoView({ block: 'nearest' });
    }
  }
  return { status, send };
}
