/**
 * Draws the points by writing pixels, which is many times faster than a path for each and needs
 * no graphics card. The work is cut into passes that each cover the whole table thinly, so the
 * first frame after a move is already a fair picture and later frames fill it in.
 */

import { h } from '../ui/dom.js';
import { blankLayer, contextOf } from './canvas.js';
import { REACH, colorVariable, shapeOf } from './marks.js';

/** @typedef {import('./canvas.js').Scene} Scene */
/** @typedef {{offsets: Int32Array, alphas: Uint8Array}} Mask the pixels that a shape covers */
/** @typedef {Mask & {color: number, faded: boolean}} Stamp a faded one stays beneath the rest */
/** @typedef {{pixels: Uint32Array, stride: number, lines: number, margin: number}} Sheet */

const FRAME_BUDGET_MS = 7;
const PIXELS_PER_PASS = 60000;
const OPACITY = 0.88;

/** Points of one pixel are fainter, so that their density shows. */
const SPECK_ALPHA = 120;

/** Points are stamped in runs, because neighbours in memory are the cheapest to read. */
const RUN = 16;

/**
 * @param {string} shape
 * @param {number} radius in device pixels
 * @param {Sheet} sheet
 * @returns {Mask}
 */
function maskOf(shape, radius, { stride, margin }) {
  if (radius < 0.8) return { offsets: Int32Array.of(0), alphas: Uint8Array.of(SPECK_ALPHA) };
  const side = 2 * margin + 1;
  const canvas = h('canvas', { width: side, height: side });
  const context = contextOf(canvas, { willReadFrequently: true });
  context.setTransform(radius, 0, 0, radius, side / 2, side / 2);
  context.globalAlpha = OPACITY;
  context.fill(new Path2D(shape));
  const alphas = context.getImageData(0, 0, side, side).data.filter((_, at) => at % 4 === 3);
  const covered = [...alphas.keys()].filter((at) => alphas[at] > 12);
  /** @param {number} at */
  const offsetOf = (at) => (Math.floor(at / side) - margin) * stride + (at % side) - margin;
  return {
    offsets: Int32Array.from(covered, offsetOf),
    alphas: Uint8Array.from(covered, (at) => alphas[at]),
  };
}

/**
 * A colour in the byte order of ImageData, without its alpha.
 * @param {string} color as #rrggbb
 */
function packed(color) {
  const rgb = parseInt(color.slice(1), 16);
  return (rgb >> 16) | (rgb & 0xff00) | ((rgb & 0xff) << 16);
}

/**
 * @param {Uint32Array} pixels
 * @param {number} center
 * @param {Stamp} stamp
 */
function press(pixels, center, { offsets, alphas, color, faded }) {
  for (let i = 0; i < offsets.length; i++) {
    const at = center + offsets[i];
    const below = pixels[at];
    const alpha = alphas[i] + ((((below >>> 24) * (255 - alphas[i])) / 255) | 0);
    const cover = faded ? alpha - (below >>> 24) : alphas[i];
    const share = ((cover << 8) / alpha) | 0;
    // Red and blue are far enough apart in the word to be mixed by one multiplication.
    const redBlue = Math.imul(color & 0xff00ff, share) + Math.imul(below & 0xff00ff, 256 - share);
    const green = (color & 0xff00) * share + (below & 0xff00) * (256 - share);
    pixels[at] = (alpha << 24) | ((redBlue >>> 8) & 0xff00ff) | ((green >>> 8) & 0xff00);
  }
}

/**
 * Stamps the run of points at `first`, and one in each `step` after it.
 * @param {Sheet} sheet
 * @param {Scene} scene
 * @param {Stamp[]} stamps
 * @param {number} first
 * @param {number} step
 */
function stampPass({ pixels, stride, lines, margin }, scene, stamps, first, step) {
  const { x, y, count } = scene.points;
  const { labels } = scene;
  const left = scene.projection.left * scene.ratio + margin;
  const bottom = scene.projection.bottom * scene.ratio + margin;
  const across = scene.projection.across * scene.ratio;
  const up = scene.projection.up * scene.ratio;
  for (let run = first; run < count; run += step) {
    for (let i = run, end = Math.min(count, run + RUN); i < end; i++) {
      const column = left + x[i] * across;
      const line = bottom - y[i] * up;
      if (column < margin || column >= stride - margin) continue;
      if (line < margin || line >= lines - margin) continue;
      press(pixels, (line | 0) * stride + (column | 0), stamps[labels[i] + 1]);
    }
  }
}

/**
 * @param {Scene} scene
 * @param {Sheet} sheet
 * @returns {Stamp[]} by label + 1
 */
function stampsOf({ names, focus, color, radius, ratio }, sheet) {
  const labels = Array.from({ length: Math.max(...names.keys()) + 2 }, (_, index) => index - 1);
  const shapes = [...new Set(labels.map(shapeOf))];
  const masks = shapes.map((shape) => maskOf(shape, radius * ratio, sheet));
  return labels.map((label) => {
    const { offsets, alphas } = masks[shapes.indexOf(shapeOf(label))];
    const faded = focus !== null && !focus.has(label);
    return {
      offsets,
      alphas,
      faded,
      color: packed(color(faded ? '--faded' : colorVariable(label))),
    };
  });
}

export class PointLayer {
  constructor() {
    this.canvas = h('canvas', { class: 'points' });
    this.image = new ImageData(1, 1);
  }

  /**
   * A cleared image with a margin, so that no stamp needs clipping.
   * @param {number} margin
   * @returns {Sheet}
   */
  blankSheet(margin) {
    const stride = this.canvas.width + 2 * margin;
    const lines = this.canvas.height + 2 * margin;
    if (this.image.width !== stride || this.image.height !== lines) {
      this.image = new ImageData(stride, lines);
    }
    return { pixels: new Uint32Array(this.image.data.buffer).fill(0), stride, lines, margin };
  }

  /**
   * Yields whenever a frame's share of time is spent.
   * @param {Scene} scene
   */
  *paint(scene) {
    const context = blankLayer(this.canvas, scene);
    const radius = scene.radius * scene.ratio;
    const sheet = this.blankSheet(Math.ceil(REACH * radius));
    const show = () => context.putImageData(this.image, -sheet.margin, -sheet.margin);
    const stamps = stampsOf(scene, sheet);
    const passes = Math.ceil((scene.points.count * Math.PI * radius ** 2) / PIXELS_PER_PASS);
    let deadline = performance.now() + FRAME_BUDGET_MS;
    for (let pass = 0; pass < passes; pass++) {
      stampPass(sheet, scene, stamps, pass * RUN, passes * RUN);
      if (performance.now() > deadline) {
        show();
        yield;
        deadline = performance.now() + FRAME_BUDGET_MS;
      }
    }
    show();
  }
}
