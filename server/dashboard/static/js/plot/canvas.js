/** What the layers of the plot share. */

/**
 * Everything that one picture is drawn from.
 * @typedef {object} Scene
 * @property {import('../api/points.js').Points} points
 * @property {import('./camera.js').Projection} projection
 * @property {number} width in CSS pixels
 * @property {number} height
 * @property {number} ratio device pixels in a CSS pixel
 * @property {number} radius of a point
 * @property {Int32Array} labels each point's cluster
 * @property {Map<number, string>} names of the clusters, by ascending number
 * @property {Set<number> | null} focus the clusters that stand out
 * @property {(variable: string) => string} color the value of a CSS variable, as #rrggbb
 */

/**
 * @param {HTMLCanvasElement} canvas
 * @param {CanvasRenderingContext2DSettings} [settings]
 */
export function contextOf(canvas, settings) {
  const context = canvas.getContext('2d', settings);
  if (!context) throw new Error('This browser cannot draw on a canvas.');
  return context;
}

/**
 * Sizes and clears a layer, and returns a context that measures in CSS pixels.
 * @param {HTMLCanvasElement} canvas
 * @param {Scene} scene
 */
export function blankLayer(canvas, { width, height, ratio }) {
  const size = { width: Math.ceil(width * ratio), height: Math.ceil(height * ratio) };
  if (canvas.width !== size.width || canvas.height !== size.height) Object.assign(canvas, size);
  const context = contextOf(canvas);
  context.setTransform(ratio, 0, 0, ratio, 0, 0);
  context.clearRect(0, 0, size.width / ratio, size.height / ratio);
  return context;
}

/**
 * Where a point is drawn.
 * @param {Scene} scene
 * @param {number} index
 */
export function placeOf({ points, projection }, index) {
  return {
    x: projection.left + points.x[index] * projection.across,
    y: projection.bottom - points.y[index] * projection.up,
  };
}
