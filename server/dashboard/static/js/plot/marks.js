/** The colour and shape of each cluster. The colours are CSS variables, which follow the theme. */

import { h } from '../ui/dom.js';

const COLORS = 16;

/** No more colours than this can be told apart by everyone, so then the shape changes. */
const CLUSTERS_PER_SHAPE = 8;

/** Outlines of about the area of the unit circle, as SVG paths. */
const SHAPES = [
  'M1 0A1 1 0 0 0-1 0A1 1 0 0 0 1 0',
  'M-.9-.9H.9V.9H-.9Z',
  'M0-1.3L1.3 1H-1.3Z',
  'M0-1.3L1.3 0L0 1.3L-1.3 0Z',
  'M-.4-1.2H.4V-.4H1.2V.4H.4V1.2H-.4V.4H-1.2V-.4H-.4Z',
];

/** How far any shape reaches, in radii. */
export const REACH = 1.3;

/** @param {number} label */
export function colorVariable(label) {
  return label < 0 ? '--outlier' : `--cluster-${label % COLORS}`;
}

/** @param {number} label */
export function shapeOf(label) {
  return SHAPES[Math.floor(Math.max(0, label) / CLUSTERS_PER_SHAPE) % SHAPES.length];
}

/**
 * The cluster's mark, to go beside its name.
 * @param {number} label
 */
export function swatch(label) {
  const namespace = 'http://www.w3.org/2000/svg';
  const picture = document.createElementNS(namespace, 'svg');
  picture.setAttribute('viewBox', `${-REACH} ${-REACH} ${2 * REACH} ${2 * REACH}`);
  picture
    .appendChild(document.createElementNS(namespace, 'path'))
    .setAttribute('d', shapeOf(label));
  const color = `var(${colorVariable(label)})`;
  return h('span', { class: 'swatch', 'aria-hidden': 'true', '--color': color }, picture);
}

/**
 * The mark with the cluster's number, which outliers do not have.
 * @param {number} label
 */
export function numberMark(label) {
  return h('span', { class: 'number' }, swatch(label), label >= 0 && `${label}`);
}
