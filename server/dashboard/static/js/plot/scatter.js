/** The scatter plot: four canvases on top of each other, repainted when the view changes. */

import { h } from '../ui/dom.js';
import { anchorsOf } from './anchors.js';
import { GUTTER, drawAxes } from './axes.js';
import { Camera, clamp } from './camera.js';
import { blankLayer } from './canvas.js';
import { edgesBetween, paintEdges } from './edge-layer.js';
import { drawNames } from './names.js';
import { PointLayer } from './point-layer.js';

/** @typedef {import('../api/points.js').Points} Points */
/** @typedef {import('./canvas.js').Scene} Scene */

const CROWD_SAMPLE = 10000;
const LIKE_RANGES = 1.6;

/**
 * A map and places keep their shape. So do two columns of like range, which probably share a unit.
 * @param {Points} points
 */
function aspectOf({ aspect, xAxis, yAxis }) {
  const ratio = (xAxis.max - xAxis.min) / (yAxis.max - yAxis.min);
  return aspect ?? (ratio > 1 / LIKE_RANGES && ratio < LIKE_RANGES ? ratio : null);
}

/**
 * Points shrink as they crowd the view. A sample tells how many are in it.
 * @param {Camera} camera
 * @param {Points} points
 */
function radiusOf(camera, { x, y, count }) {
  const { left, bottom, across, up } = camera.projection();
  const step = Math.ceil(count / CROWD_SAMPLE);
  let visible = 0;
  for (let i = 0; i < count; i += step) {
    const column = left + x[i] * across;
    const line = bottom - y[i] * up;
    if (column > 0 && column < camera.width && line > 0 && line < camera.height) visible += step;
  }
  return clamp(0.22 * Math.sqrt((camera.width * camera.height) / visible), 0.35, 4);
}

/**
 * Looks each CSS variable up once.
 * @param {Element} element
 * @returns {(variable: string) => string}
 */
function themeOf(element) {
  const style = getComputedStyle(element);
  /** @type {Record<string, string>} */
  const known = {};
  return (variable) => (known[variable] ??= style.getPropertyValue(variable).trim());
}

export class Scatter {
  /** @param {AbortSignal} signal */
  constructor(signal) {
    this.camera = new Camera();
    this.pointLayer = new PointLayer();
    this.layers = {
      grid: h('canvas'),
      edges: h('canvas', { class: 'edges' }),
      text: h('canvas', { class: 'names' }),
    };
    const { grid, edges, text } = this.layers;
    const attributes = { class: 'scatter', role: 'application', tabindex: 0 };
    this.element = h('div', attributes, grid, edges, this.pointLayer.canvas, text);
    /** @type {Points | null} */
    this.points = null;
    this.labels = new Int32Array();
    /** @type {Map<number, string>} */
    this.names = new Map();
    /** @type {import('./anchors.js').Anchor[]} */
    this.anchors = [];
    this.ends = new Int32Array();
    /** @type {Set<number> | null} */
    this.focus = null;
    /** @type {Scene | null} what is on the screen */
    this.scene = null;
    this.frame = 0;

    const observer = new ResizeObserver(() => this.redraw());
    observer.observe(this.element);
    signal.addEventListener('abort', () => observer.disconnect());
    const dark = matchMedia('(prefers-color-scheme: dark)');
    dark.addEventListener('change', () => this.redraw(), { signal });
  }

  /**
   * Takes effect with the next redraw. New points are shown whole; the same ones keep their view.
   * @param {Points} points
   * @param {Uint32Array} edges two row numbers for each
   */
  show(points, edges) {
    this.ends = edges.length ? edgesBetween(edges, points) : new Int32Array();
    if (points === this.points) return;
    this.points = points;
    this.camera.aspect = aspectOf(points);
    this.camera.gutter = points.layout ? { left: 0, bottom: 0 } : GUTTER;
    this.camera.reset();
  }

  /**
   * Gives the points that are shown their clusters.
   * @param {Int32Array} labels
   */
  label(labels) {
    this.labels = labels;
    this.anchors = this.points ? anchorsOf(this.points, labels) : [];
  }

  /** Drops what is left of the last picture, and starts the next one in the coming frame. */
  redraw() {
    const steps = this.paint();
    const advance = () => {
      const done = !this.element.isConnected || steps.next().done;
      this.element.setAttribute('aria-busy', `${!done || !this.points}`);
      if (!done) this.frame = requestAnimationFrame(advance);
    };
    this.element.setAttribute('aria-busy', 'true');
    cancelAnimationFrame(this.frame);
    this.frame = requestAnimationFrame(advance);
  }

  *paint() {
    const { camera, points, layers, labels, names, focus } = this;
    const { clientWidth: width, clientHeight: height } = this.element;
    if (!points || !width || !height) return;
    Object.assign(camera, { width, height });
    const scene = {
      points,
      projection: camera.projection(),
      width,
      height,
      ratio: Math.min(2, devicePixelRatio),
      radius: radiusOf(camera, points),
      labels,
      names,
      focus,
      color: themeOf(this.element),
    };
    this.scene = scene;
    const below = blankLayer(layers.grid, scene);
    const above = blankLayer(layers.text, scene);
    blankLayer(layers.edges, scene);
    drawNames(above, scene, this.anchors);
    if (!points.layout) drawAxes(below, above, scene);
    yield* this.pointLayer.paint(scene);
    yield* paintEdges(layers.edges, scene, this.ends);
  }
}
