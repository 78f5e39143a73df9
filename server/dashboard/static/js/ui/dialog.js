/** Dialogs that lie over the page until they are closed, or the user moves on. */

import { button, field } from './controls.js';
import { h } from './dom.js';
import { attempt } from './notice.js';

/** @typedef {import('./dom.js').Child} Child */

/**
 * @param {string} label
 * @param {...(Child | Child[])} content
 */
export function openDialog(label, ...content) {
  const dialog = h('dialog', { 'aria-label': label }, ...content);
  const close = () => dialog.close();
  addEventListener('hashchange', close);
  dialog.addEventListener('close', () => {
    removeEventListener('hashchange', close);
    dialog.remove();
  });
  document.body.append(dialog);
  dialog.showModal();
  return dialog;
}

/**
 * Asks for one line of text, and stays open if saving it fails.
 * @param {{title: string, label: string, value: string, hint: string}} question
 * @param {(text: string) => Promise<unknown>} save
 */
export function askForText({ title, label, value, hint }, save) {
  const input = h('input', { type: 'text', value, autocomplete: 'off' });
  const errors = h('div');
  const submit = button('Save', () => attempt(errors, 'It was not saved', finish), {
    class: 'button primary',
  });
  async function finish() {
    await save(input.value.trim());
    dialog.close();
  }
  /** @param {SubmitEvent} event */
  const onsubmit = (event) => {
    event.preventDefault();
    submit.click();
  };
  const actions = h(
    'div',
    { class: 'actions' },
    submit,
    button('Cancel', () => dialog.close()),
  );
  const form = h(
    'form',
    { onsubmit },
    h('h2', {}, title),
    field(label, input, hint),
    errors,
    actions,
  );
  const dialog = openDialog(title, form);
  input.select();
}
