/** The grid, and the values along the axes. */

import { timeText, toPrecisionOf } from '../ui/format.js';

/** @typedef {import('./canvas.js').Scene} Scene */

export const GUTTER = { left: 46, bottom: 18 };

/** Ticks for times, in seconds: up to a minute, an hour, a day and a week. */
const TIME_STEPS = [1, 5, 15, 60, 300, 900, 3600, 10800, 21600, 86400, 172800, 604800];

/**
 * @param {number} least
 * @param {import('../api/points.js').Axis['kind']} kind
 */
function stepOf(least, kind) {
  const steps = kind === 'time' ? TIME_STEPS : [];
  const unit = steps[steps.length - 1] ?? 1;
  const power = unit * 10 ** Math.floor(Math.log10(least / unit));
  const round = [1, 2, 5].map((factor) => factor * power);
  return [...steps, ...round].find((step) => step >= least) ?? 10 * power;
}

/**
 * Longitudes go on past 180 where the places lie astride it.
 * @param {number} value
 * @param {number} step
 * @param {import('../api/points.js').Axis['kind']} kind
 */
function tickText(value, step, kind) {
  if (kind === 'time') return timeText(value, step);
  return toPrecisionOf(kind === 'longitude' && value > 180 ? value - 360 : value, step);
}

/**
 * Round values along the visible part of an axis.
 * @param {import('../api/points.js').Axis} axis
 * @param {number} origin where its min is drawn
 * @param {number} length from there to its max; negative for upwards
 * @param {number} room the canvas's size in that direction
 * @param {number} spacing the least distance between two ticks
 */
function ticksOf({ min, max, kind }, origin, length, room, spacing) {
  const perPixel = (max - min) / length;
  const step = stepOf(Math.abs(perPixel) * spacing, kind);
  const low = min + Math.min(-origin * perPixel, (room - origin) * perPixel);
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.ceil(room / spacing) }, (_, index) => (first + index) * step)
    .filter((value) => kind !== 'latitude' || Math.abs(value) <= 90)
    .map((value) => ({
      text: tickText(value, step, kind),
      at: Math.round(origin + (value - min) / perPixel),
    }));
}

/**
 * @param {CanvasRenderingContext2D} below gets the grid
 * @param {CanvasRenderingContext2D} above gets the values, on strips that hide the points
 * @param {Scene} scene
 */
export function drawAxes(below, above, { points, projection, width, height, color }) {
  const floor = height - GUTTER.bottom;
  below.fillStyle = color('--grid');
  above.fillStyle = color('--surface');
  above.fillRect(0, 0, GUTTER.left, height + 1);
  above.fillRect(0, floor, width + 1, GUTTER.bottom + 1);
  above.font = `11px ${color('--font')}`;
  Object.assign(above, { fillStyle: color('--muted'), textBaseline: 'middle' });

  above.textAlign = 'center';
  const gap = points.xAxis.kind === 'time' ? 125 : 72;
  for (const { text, at } of ticksOf(
    points.xAxis,
    projection.left,
    projection.across,
    width,
    gap,
  )) {
    if (at < GUTTER.left || at > width - 20) continue;
    below.fillRect(at, 0, 1, floor);
    above.fillText(text, at, height - 8);
  }
  above.textAlign = 'right';
  for (const { text, at } of ticksOf(points.yAxis, projection.bottom, -projection.up, height, 48)) {
    if (at < 6 || at > floor) continue;
    below.fillRect(0, at, width, 1);
    above.fillText(text, GUTTER.left - 4, at, GUTTER.left - 4);
  }
}
