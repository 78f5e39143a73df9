/** The pieces that several views share. */

import { h } from './dom.js';

/** @typedef {import('./dom.js').Child} Child */

/**
 * A button that ignores clicks while its action runs. It is never `disabled`, which would take
 * the keyboard's focus from it.
 * @param {Child | Child[]} content
 * @param {() => unknown} action
 * @param {Record<string, import('./dom.js').Attribute>} [attributes]
 */
export function button(content, action, attributes = {}) {
  const element = h('button', { type: 'button', class: 'button', ...attributes }, content);
  element.addEventListener('click', async () => {
    if (element.hasAttribute('aria-busy')) return;
    element.setAttribute('aria-busy', 'true');
    try {
      await action();
    } finally {
      element.removeAttribute('aria-busy');
    }
  });
  return element;
}

/**
 * @param {string[][]} options each a value and its text
 * @param {string} chosen
 * @param {Record<string, import('./dom.js').Attribute>} [attributes]
 */
export function select(options, chosen, attributes = {}) {
  const items = options.map(([value, text]) =>
    h('option', { value, selected: value === chosen }, text),
  );
  return h('select', attributes, items);
}

/**
 * @param {string} label
 * @param {HTMLElement} control
 * @param {string} [hint]
 */
export function field(label, control, hint) {
  const labelled = h('label', {}, h('span', {}, label), control);
  return h('div', { class: 'field' }, labelled, hint && h('small', {}, hint));
}

/**
 * @param {string} title
 * @param {string} lead
 * @param {...(Child | Child[])} content
 */
export function section(title, lead, ...content) {
  const head = h('header', {}, h('h2', {}, title), lead && h('p', {}, lead));
  return h('section', { class: 'section', 'aria-label': title }, head, ...content);
}

/**
 * A list that starts with `batch` items and has a button for more.
 * @template Item
 * @param {HTMLElement} container
 * @param {Item[]} items
 * @param {number} batch
 * @param {(item: Item) => HTMLElement} render
 */
export function inBatches(container, items, batch, render) {
  const more = button('', () => showUpTo(container.children.length + 8 * batch)[0].focus());
  more.classList.add('more');
  /** @param {number} end */
  function showUpTo(end) {
    const added = items.slice(container.children.length, end).map(render);
    container.append(...added);
    more.hidden = end >= items.length;
    more.textContent = `Show ${Math.min(8 * batch, items.length - end)} more`;
    return added;
  }
  showUpTo(batch);
  return [container, more];
}

/**
 * A bar that is as long as a share.
 * @param {number} share
 * @param {string} [color] a CSS variable
 */
export function meter(share, color = '--accent') {
  return h('i', { class: 'meter', '--size': share, '--color': `var(${color})` });
}

/**
 * Text in a box, with a button that copies it.
 * @param {string} text
 */
export function copyable(text) {
  const code = h('pre', { tabindex: 0 }, h('code', {}, text));
  const copy = button('Copy', async () => {
    try {
      await navigator.clipboard.writeText(text);
      copy.textContent = 'Copied';
    } catch {
      // A page served over plain HTTP from another machine has no clipboard.
      getSelection()?.selectAllChildren(code);
      copy.textContent = 'Press Ctrl+C';
    }
  });
  return h('div', { class: 'copyable' }, code, copy);
}

/** @param {Child | Child[]} content */
function asCell(content) {
  return content instanceof HTMLTableCellElement ? content : h('td', {}, content);
}

/**
 * A table that scrolls sideways where it is too wide.
 * @param {string} label
 * @param {(Child | Child[])[]} head
 * @param {(Child | Child[])[][]} rows each starts with its heading
 */
export function table(label, head, rows) {
  const headings = head.map((text) => h('th', { scope: 'col' }, text));
  const lines = rows.map(([first, ...rest]) =>
    h('tr', {}, h('th', { scope: 'row' }, first), rest.map(asCell)),
  );
  const content = h('table', {}, h('thead', {}, h('tr', {}, headings)), h('tbody', {}, lines));
  return h('div', { class: 'table', tabindex: 0, role: 'group', 'aria-label': label }, content);
}
