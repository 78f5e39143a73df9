/** The three ways to give a table: drop it, pick it or paste it. */

import { button, field } from '../ui/controls.js';
import { h } from '../ui/dom.js';

/** @typedef {(file: File) => unknown} Send */

/** @param {string} text */
function pastedFile(text) {
  return new File([text], 'Pasted table');
}

/**
 * For a touch screen, which can paste only into a field.
 * @param {string} action
 * @param {Send} send
 */
function pasteForm(action, send) {
  const text = h('textarea', { rows: 6, required: true, spellcheck: 'false', wrap: 'off' });
  /** @param {SubmitEvent} event */
  const onsubmit = (event) => {
    event.preventDefault();
    send(pastedFile(text.value));
  };
  const form = h(
    'form',
    { class: 'paste', hidden: true, onsubmit },
    field('Cells copied from a spreadsheet', text),
    h('button', { class: 'button primary' }, action),
  );
  const toggle = button('Paste cells', () => {
    form.hidden = !form.hidden;
    text.focus();
  });
  return { form, toggle };
}

/**
 * The whole page takes a drop or a paste, not only the marked zone.
 * @param {HTMLElement} zone
 * @param {Send} send
 * @param {AbortSignal} signal
 */
function listenToPage(zone, send, signal) {
  /** @param {DataTransfer | null} transfer */
  const take = (transfer) => {
    // A spreadsheet offers copied cells both as text and as a picture of them.
    const text = transfer?.getData('text/plain') ?? '';
    const file = text.trim().includes('\n') ? pastedFile(text) : transfer?.files[0];
    if (file) send(file);
  };
  /** @param {DragEvent} event */
  const onDrag = (event) => {
    zone.classList.toggle('over', event.type === 'dragover');
    if (event.type === 'drop') take(event.dataTransfer);
  };
  /** @param {ClipboardEvent} event */
  const onPaste = ({ target, clipboardData }) => {
    if (!(target instanceof Element && target.matches('input, textarea'))) take(clipboardData);
  };
  document.addEventListener('dragover', onDrag, { signal });
  document.addEventListener('dragleave', onDrag, { signal });
  document.addEventListener('drop', onDrag, { signal });
  document.addEventListener('paste', onPaste, { signal });
}

/**
 * @param {{title: string, lead: string, action: string}} wording
 * @param {Send} send
 * @param {AbortSignal} signal
 */
export function intake({ title, lead, action }, send, signal) {
  const picker = h('input', { type: 'file', hidden: true });
  picker.addEventListener('change', () => {
    if (picker.files?.length) send(picker.files[0]);
    // Picking the same file again, once it is mended, has to count as a change.
    picker.value = '';
  });
  const paste = pasteForm(action, send);
  const choose = button('Choose a file', () => picker.click(), { class: 'button primary' });
  const zone = h(
    'section',
    { class: 'dropzone', 'aria-label': 'Your table' },
    h('h2', {}, title),
    h('p', {}, lead),
    h('div', { class: 'actions' }, choose, paste.toggle, picker),
    paste.form,
    h('small', {}, 'CSV, TSV, Excel (.xlsx), JSON, Parquet, Arrow or NumPy, plain or compressed'),
  );
  listenToPage(zone, send, signal);
  return zone;
}
