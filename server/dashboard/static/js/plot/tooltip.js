/** Shows the row under the pointer, or, on Enter, the row nearest the middle of the view. */

import { problemOf } from '../api/http.js';
import { getRows } from '../api/jobs.js';
import { fill, h } from '../ui/dom.js';
import { cellText, columnName, counted, percent, whole } from '../ui/format.js';
import { placeOf } from './canvas.js';
import { placeIn } from './gestures.js';
import { numberMark } from './marks.js';

/** @typedef {import('./canvas.js').Scene} Scene */

const POINTER_REACH = 18;
const MOST_VALUES = 8;
const MOST_CHARACTERS = 200;

/** All of a row's cells come from the table, which is read again; a larger one takes too long. */
const MOST_ROWS_READ = 100000;

/** The pointer has to rest this long before the row's values are fetched. */
const REST_MS = 60;

/**
 * A scan of a million points takes a few milliseconds, so there is no index to build.
 * @param {Scene} scene
 * @param {import('./gestures.js').Place} place
 * @param {number} reach
 * @returns {number} -1 if no point is within reach
 */
function nearestPoint({ points: { x, y, count }, projection }, place, reach) {
  const { left, bottom, across, up } = projection;
  let nearest = -1;
  let least = reach * reach;
  for (let i = 0; i < count; i++) {
    const dx = left + x[i] * across - place.x;
    const dy = bottom - y[i] * up - place.y;
    if (dx * dx + dy * dy < least) {
      least = dx * dx + dy * dy;
      nearest = i;
    }
  }
  return nearest;
}

/**
 * The plotted columns come first, since a wide table does not fit.
 * @param {import('../api/types.js').Rows} answer
 * @param {Scene} scene
 */
function describeRow({ columns, rows: [row] }, { points }) {
  /** @param {number} column */
  const plotted = (column) =>
    Number([points.xAxis.name, points.yAxis.name].includes(columns[column]));
  const shown = [...columns.keys()].sort((a, b) => plotted(b) - plotted(a)).slice(0, MOST_VALUES);
  const hidden = columns.length - shown.length;
  const values = shown.flatMap((column) => [
    h('dt', {}, columnName(columns[column])),
    h('dd', {}, cellText(row.values[column]).slice(0, MOST_CHARACTERS)),
  ]);
  return [
    row.id !== undefined && !row.values.includes(row.id) && h('p', {}, row.id),
    h('dl', {}, values),
    hidden > 0 && h('small', {}, `and ${counted(hidden, 'more column')}`),
    row.cluster >= 0 && h('small', {}, `${percent(row.confidence)} confidence in its cluster`),
  ];
}

/**
 * @param {import('./scatter.js').Scatter} scatter
 * @param {import('../explore/explorer.js').Explorer} explorer
 */
export function addTooltip(scatter, explorer) {
  const { job, signal } = explorer;
  const columns = job.input.rows > MOST_ROWS_READ ? 'clustered' : 'all';
  const box = h('div', { class: 'tooltip', role: 'status' });
  const marker = h('div', { class: 'marker', hidden: true }, box);
  let shown = -1;
  let timer = 0;

  function hide() {
    clearTimeout(timer);
    shown = -1;
    marker.hidden = true;
  }

  /** @type {(place: import('./gestures.js').Place, reach: number) => void} */
  function showNear(place, reach) {
    const { scene } = scatter;
    const index = scene ? nearestPoint(scene, place, reach) : -1;
    if (index === shown) return;
    hide();
    if (!scene || index < 0) return;
    shown = index;
    const { x, y } = placeOf(scene, index);
    marker.style.translate = `${x}px ${y}px`;
    marker.classList.toggle('right', x > scene.width / 2);
    marker.classList.toggle('low', y > scene.height / 2);
    marker.hidden = false;
    const [row, label] = [scene.points.rows[index], scene.labels[index]];
    const title = h('strong', {}, explorer.nameOf(label));
    const head = h('header', {}, numberMark(label), title, h('span', {}, `row ${whole(row)}`));
    fill(box, head);
    timer = setTimeout(async () => {
      const body = await getRows(job.id, explorer.cut(), { rows: `${row}`, columns }, signal).then(
        (answer) => describeRow(answer, scene),
        (error) => h('small', {}, problemOf(error).detail),
      );
      if (shown === index) fill(box, head, body);
    }, REST_MS);
  }

  const { element, camera } = scatter;
  element.append(marker);
  element.addEventListener('pointermove', (event) => {
    if (!event.buttons) showNear(placeIn(element, event), POINTER_REACH);
  });
  element.addEventListener('click', (event) => showNear(placeIn(element, event), POINTER_REACH));
  element.addEventListener('mouseleave', hide);
  element.addEventListener('blur', hide);
  element.addEventListener('keydown', (event) => {
    if (event.key === 'Enter') showNear(camera.middle(), Infinity);
    if (event.key === 'Escape') hide();
  });
  return { hide };
}
