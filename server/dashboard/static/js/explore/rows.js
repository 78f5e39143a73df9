/** A cluster's rows with all of their columns, a page at a time. */

import { getRows } from '../api/jobs.js';
import { swatch } from '../plot/marks.js';
import { button, table } from '../ui/controls.js';
import { openDialog } from '../ui/dialog.js';
import { fill, h } from '../ui/dom.js';
import { cellText, columnName, counted, percent, whole } from '../ui/format.js';
import { attempt } from '../ui/notice.js';

const PAGE_ROWS = 50;
const MOST_COLUMNS = 60;

/** @param {import('../api/types.js').Rows} page */
function rowTable({ columns, rows }) {
  const named = !columns.length;
  const head = [
    'Row',
    'Confidence',
    ...(named ? ['Node'] : columns.slice(0, MOST_COLUMNS).map(columnName)),
  ];
  const lines = rows.map(({ row, id, confidence, values }) => [
    whole(row),
    percent(confidence),
    ...(named ? [id] : values.slice(0, MOST_COLUMNS).map(cellText)),
  ]);
  const hidden = columns.length - MOST_COLUMNS;
  return [
    table('Rows', head, lines),
    hidden > 0 && h('small', {}, `The labelled table has ${counted(hidden, 'more column')}.`),
  ];
}

/**
 * @param {import('./explorer.js').Explorer} explorer
 * @param {import('./explorer.js').Cluster} cluster
 */
export function showRows(explorer, { number, size }) {
  const [content, errors, place] = [
    h('div', { class: 'page' }),
    h('div'),
    h('small', { role: 'status' }),
  ];
  let offset = 0;

  /** @param {number} wanted */
  async function turnTo(wanted) {
    if (wanted < 0 || wanted >= size) return;
    const which = { cluster: `${number}`, offset: `${wanted}`, limit: `${PAGE_ROWS}` };
    await attempt(errors, 'The rows could not be read', async () => {
      const page = await getRows(explorer.job.id, explorer.cut(), which, explorer.signal);
      offset = wanted;
      fill(content, rowTable(page));
      const last = offset + page.rows.length;
      place.textContent = `${whole(offset + 1)} to ${whole(last)} of ${whole(size)}`;
      previous.ariaDisabled = `${offset === 0}`;
      next.ariaDisabled = `${offset + PAGE_ROWS >= size}`;
    });
  }

  const previous = button('Previous', () => turnTo(offset - PAGE_ROWS));
  const next = button('Next', () => turnTo(offset + PAGE_ROWS));
  const title = h('h2', {}, swatch(number), explorer.nameOf(number));
  const header = h(
    'header',
    {},
    title,
    button('Close', () => dialog.close()),
  );
  const dialog = openDialog(
    'Rows',
    header,
    errors,
    content,
    h('footer', {}, place, previous, next),
  );
  dialog.classList.add('rows');
  place.textContent = 'Reading the table…';
  return turnTo(0);
}
