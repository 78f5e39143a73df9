/** The scatter plot with its controls: the axes, the links and the zoom. */

import { getEdges, getPoints } from '../api/points.js';
import { button } from '../ui/controls.js';
import { h } from '../ui/dom.js';
import { columnName, counted, whole } from '../ui/format.js';
import { attempt } from '../ui/notice.js';
import { axisPicker } from './axis-picker.js';
import { ZOOM_STEP, addGestures } from './gestures.js';
import { Scatter } from './scatter.js';
import { addTooltip } from './tooltip.js';

/** @typedef {import('../api/points.js').Points} Points */
/** @typedef {import('../explore/explorer.js').Explorer} Explorer */

const MOST_EDGES = 300000;

const MAP_CAPTION =
  'Each dot is a row, placed near the rows most like it. The clusters only give the colours, so ' +
  'overlap shows. Long distances mean little.';

const KEY_HELP = 'Arrow keys move, plus and minus zoom, 0 resets, Enter reads the middle row.';

/**
 * @param {import('./camera.js').Camera} camera
 * @param {() => void} moved
 */
function zoomButtons(camera, moved) {
  /** @type {(text: string, label: string, move: () => void) => HTMLElement} */
  const control = (text, label, move) => {
    const act = () => {
      move();
      moved();
    };
    return button(text, act, { 'aria-label': label, title: label });
  };
  return h(
    'div',
    { class: 'zoom' },
    control('−', 'Zoom out', () => camera.zoomBy(1 / ZOOM_STEP)),
    control('+', 'Zoom in', () => camera.zoomBy(ZOOM_STEP)),
    control('Fit', 'Fit all rows', () => camera.reset()),
  );
}

/**
 * @param {Points} points
 * @param {number} edges how many the graph has; 0 while they are not shown
 */
function captionOf({ layout, count, total, clipped }, edges) {
  return [
    layout ? MAP_CAPTION : 'Each dot is a row.',
    count < total && `${whole(count)} of the ${whole(total)} rows are drawn.`,
    clipped > 0 && `${counted(clipped, 'far row')} ${clipped > 1 ? 'are' : 'is'} put on the edge.`,
    edges > 0 && 'The lines link rows that are neighbours.',
    edges > MOST_EDGES && `${whole(MOST_EDGES)} of the ${whole(edges)} are drawn.`,
    edges === 0 && !layout && 'Point at one for its values; drag to move.',
  ]
    .filter(Boolean)
    .join(' ');
}

/**
 * Keeps the colours, the names and what stands out as the explorer has them.
 * @param {Scatter} scatter
 * @param {Explorer} explorer
 * @returns {() => void} to be called for new points
 */
function follow(scatter, explorer) {
  const relabel = () => {
    if (scatter.points) scatter.label(explorer.labelsOf(scatter.points));
  };
  explorer.watch(['cut'], relabel);
  explorer.watch(['cut', 'names', 'selection'], () => {
    const { clusters, shown, selected, path } = explorer;
    const opened = path.length > 1 ? new Set(shown.map(({ number }) => number)) : null;
    scatter.names = new Map(clusters.map(({ number, name }) => [number, name]));
    scatter.focus = selected === null ? opened : new Set([selected]);
    scatter.element.ariaLabel = `Plot of ${counted(shown.length, 'cluster')}. ${KEY_HELP}`;
    scatter.redraw();
  });
  return relabel;
}

/** @param {Explorer} explorer */
export function plotPanel(explorer) {
  const { job, result, signal } = explorer;
  const scatter = new Scatter(signal);
  const tooltip = addTooltip(scatter, explorer);
  const relabel = follow(scatter, explorer);
  const axes = axisPicker(job.input, load);
  const links = h('input', { type: 'checkbox', onchange: () => load(columns) });
  const [xName, yName, caption] = ['x-name', 'y-name', 'caption'].map((kind) =>
    h('small', { class: kind }),
  );
  const errors = h('div');
  let loading = new AbortController();
  /** @type {{x: string, y: string} | null} */
  let columns = null;
  /** @type {Points | null} of those columns, once they have come */
  let points = null;
  signal.addEventListener('abort', () => loading.abort());

  /** @param {typeof columns} wanted */
  function load(wanted) {
    loading.abort();
    loading = new AbortController();
    if (wanted !== columns) [columns, points] = [wanted, null];
    const current = loading.signal;
    return attempt(errors, 'The plot could not be drawn', async () => {
      points ??= await getPoints(job.id, columns, current);
      const edges = links.checked ? await getEdges(job.id, MOST_EDGES, current) : new Uint32Array();
      scatter.show(points, edges);
      relabel();
      axes.offer(points);
      xName.textContent = columnName(points.xAxis.name ?? '');
      yName.textContent = columnName(points.yAxis.name ?? '');
      caption.textContent = captionOf(points, links.checked ? result.graph.edges : 0);
      moved();
    });
  }

  function moved() {
    tooltip.hide();
    scatter.element.classList.toggle('zoomed', scatter.camera.zoom > 1);
    scatter.redraw();
  }

  addGestures(scatter, moved);
  load(null);
  const toggle = h('label', { class: 'toggle' }, links, 'Show links');
  const zoom = zoomButtons(scatter.camera, moved);
  const toolbar = h('div', { class: 'toolbar' }, axes.element, toggle, zoom);
  const stage = h('div', { class: 'stage' }, yName, scatter.element, xName);
  const help = h('small', { class: 'key-help', 'aria-hidden': 'true' }, KEY_HELP);
  return h('div', { class: 'plot' }, toolbar, errors, stage, caption, help);
}
