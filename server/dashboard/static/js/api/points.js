/** Reads the two binary resources behind the scatter plot. */

import { request } from './http.js';
import { jobPath, viewAt } from './jobs.js';

/** @typedef {'time' | 'longitude' | 'latitude'} AxisKind */
/** @typedef {{name: string | null, kind?: AxisKind, min: number, max: number}} Axis */

/**
 * @typedef {object} Points
 * @property {number} count
 * @property {number} total more than `count` if this is a sample
 * @property {boolean} layout whether the axes are a map's, and so mean nothing
 * @property {number | null} aspect the true width over the height, if there is one
 * @property {number} clipped how many far rows are put on the edge
 * @property {Axis} xAxis
 * @property {Axis} yAxis
 * @property {Float32Array} x from 0 at the axis's min to 1 at its max
 * @property {Float32Array} y
 * @property {Uint32Array} rows ascending
 * @property {Int32Array} labels
 * @property {Int32Array} leaves each row's leaf of the tree, or -1 for an outlier
 */

const HEADER_START = 8;

/**
 * @param {string} id
 * @param {{x: string, y: string} | null} columns null for the job's own choice
 * @param {AbortSignal} signal
 * @returns {Promise<Points>}
 */
export async function getPoints(id, columns, signal) {
  const part = viewAt('/points', null, { ...columns, leaves: 'true' });
  const buffer = await (await request(jobPath(id, part), { signal })).arrayBuffer();
  const headerSize = new DataView(buffer).getUint32(4, true);
  const header = new TextDecoder().decode(new Uint8Array(buffer, HEADER_START, headerSize));
  const { count, total, layout, aspect, clipped, x, y } = JSON.parse(header);
  /** @param {number} array */
  const startOf = (array) => HEADER_START + headerSize + 4 * count * array;
  return {
    count,
    total,
    layout,
    aspect,
    clipped,
    xAxis: x,
    yAxis: y,
    x: new Float32Array(buffer, startOf(0), count),
    y: new Float32Array(buffer, startOf(1), count),
    rows: new Uint32Array(buffer, startOf(2), count),
    labels: new Int32Array(buffer, startOf(3), count),
    leaves: new Int32Array(buffer, startOf(4) + 4 * Math.ceil(count / 4), count),
  };
}

/**
 * @param {string} id
 * @param {number} limit
 * @param {AbortSignal} signal
 * @returns {Promise<Uint32Array>} two row numbers for each edge
 */
export async function getEdges(id, limit, signal) {
  const response = await request(jobPath(id, `/graph?format=binary&limit=${limit}`), { signal });
  return new Uint32Array(await response.arrayBuffer());
}
