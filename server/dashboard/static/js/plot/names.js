/** Prints each cluster's number on the plot, and its name where there is room. */

import { GUTTER } from './axes.js';
import { clamp } from './camera.js';
import { placeOf } from './canvas.js';
import { colorVariable } from './marks.js';

/** @typedef {import('./canvas.js').Scene} Scene */
/** @typedef {import('./anchors.js').Anchor} Anchor */

/** @typedef {{x: number, y: number, width: number, height: number}} Box about its middle */
/** @typedef {Box & {label: number, size: number, badge: boolean}} Spot */

const BADGE_RADIUS = 12;
const LINE = 15;
const NAME_WIDTH = 170;

/** More names would hide the points. The others appear as the user zooms in. */
const MOST_NAMES = 14;

/** Among more clusters than that, one under this share of the largest gets no name. */
const LEAST_NAMED = 0.05;

/** @type {(a: Box, b: Box) => boolean} */
const overlap = (a, b) =>
  2 * Math.abs(a.x - b.x) < a.width + b.width && 2 * Math.abs(a.y - b.y) < a.height + b.height;

/**
 * A number goes on its cluster, or just above one that it would hide.
 * @param {Scene} scene
 * @param {Anchor} anchor
 * @returns {Spot}
 */
function spotFor(scene, { label, size, point, spreadX, spreadY }) {
  const { x, y } = placeOf(scene, point);
  const [across, up] = [spreadX * scene.projection.across, spreadY * scene.projection.up];
  const badge = Math.max(across, up) > BADGE_RADIUS;
  if (badge) return { label, size, badge, x, y, width: 2 * BADGE_RADIUS, height: 2 * BADGE_RADIUS };
  const lifted = y < 0 ? y : Math.max(7, y - up - 7);
  return { label, size, badge, x, y: lifted, width: 7 * `${label}`.length + 2, height: 12 };
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {Scene} scene
 * @param {Spot} spot
 */
function drawNumber(context, { color }, { label, x, y, badge }) {
  context.fillStyle = color('--surface');
  context.strokeStyle = color(badge ? colorVariable(label) : '--surface');
  if (badge) {
    context.beginPath();
    context.arc(x, y, BADGE_RADIUS - 1, 0, 2 * Math.PI);
    context.stroke();
    context.fill();
  } else {
    context.strokeText(`${label}`, x, y);
  }
  context.fillStyle = color('--text');
  context.fillText(`${label}`, x, y + 0.5);
}

/**
 * A name on one or two lines, cut short if it needs more.
 * @param {CanvasRenderingContext2D} context
 * @param {string} name
 */
function linesOf(context, name) {
  /** @param {string} text */
  const fitting = (text) => {
    const letters = [...text].slice(0, 60);
    while (context.measureText(letters.join('')).width > NAME_WIDTH) letters.pop();
    return letters.join('');
  };
  const start = fitting(name);
  if (start === name) return [name];
  const end = start.includes(', ') ? start.lastIndexOf(', ') + 1 : start.lastIndexOf(' ');
  const first = end > 0 ? start.slice(0, end) : start;
  const rest = name.slice(first.length).trim();
  return [first, fitting(rest) === rest ? rest : `${fitting(rest).trim()}…`];
}

/**
 * Under its number or else over it. Is the room that it took, if it found any.
 * @param {CanvasRenderingContext2D} context
 * @param {Scene} scene
 * @param {Spot} spot
 * @param {Box[]} taken
 */
function drawName(context, scene, spot, taken) {
  const lines = linesOf(context, scene.names.get(spot.label) ?? '');
  const width = Math.max(...lines.map((line) => context.measureText(line).width)) + 10;
  const height = LINE * lines.length + 4;
  const { left, bottom } = scene.points.layout ? { left: 0, bottom: 0 } : GUTTER;
  const x = clamp(spot.x, left + width / 2, scene.width - width / 2);
  const box = (spot.badge ? [1, -1] : [-1, 1])
    .map((side) => ({ x, y: spot.y + side * ((spot.height + height) / 2 + 2), width, height }))
    .filter(({ y }) => y > height / 2 && y < scene.height - bottom - height / 2)
    .find((place) => !taken.some((other) => overlap(place, other)));
  if (!box) return null;
  context.fillStyle = `${scene.color('--surface')}d8`;
  context.fillRect(x - width / 2, box.y - height / 2, width, height);
  context.fillStyle = scene.color('--text');
  lines.forEach((line, at) =>
    context.fillText(line, x, box.y + LINE * (at - (lines.length - 1) / 2)),
  );
  return box;
}

/**
 * Where two collide, the larger cluster keeps its own.
 * @param {CanvasRenderingContext2D} context
 * @param {Scene} scene
 * @param {Anchor[]} anchors
 */
export function drawNames(context, scene, anchors) {
  context.font = `600 ${anchors.length > 20 ? 11 : 13}px ${scene.color('--font')}`;
  Object.assign(context, { textAlign: 'center', textBaseline: 'middle' });
  Object.assign(context, { lineWidth: 3, lineJoin: 'round' });
  /** @type {Spot[]} */
  const spots = [];
  for (const anchor of anchors.filter(({ label }) => scene.focus?.has(label) ?? true)) {
    const spot = spotFor(scene, anchor);
    const inside = spot.x >= 0 && spot.y >= 0 && spot.x <= scene.width && spot.y <= scene.height;
    if (inside && !spots.some((other) => overlap(spot, other))) spots.push(spot);
  }
  for (const spot of spots) drawNumber(context, scene, spot);

  context.font = `500 12px ${scene.color('--font')}`;
  /** @type {Box[]} */
  const taken = [...spots];
  const least = spots.length > MOST_NAMES ? LEAST_NAMED * spots[0].size : 0;
  for (const spot of spots.filter(({ size }) => size >= least).slice(0, 3 * MOST_NAMES)) {
    const telling = scene.names.get(spot.label) !== `Cluster ${spot.label}`;
    const room = taken.length - spots.length < MOST_NAMES;
    const box = telling && room && drawName(context, scene, spot, taken);
    if (box) taken.push(box);
  }
}
