/** Where each cluster's number goes: near its middle, where it is thick and little mixed. */

/**
 * @typedef {object} Anchor
 * @property {number} label
 * @property {number} size
 * @property {number} point one of the cluster's own
 * @property {number} spreadX the cluster's standard deviation
 * @property {number} spreadY
 */

/** The points are counted in a grid of so many cells a side, inside a border of empty ones. */
const CELLS = 48;
const SIDE = CELLS + 2;

const AROUND = [-SIDE - 1, -SIDE, -SIDE + 1, -1, 0, 1, SIDE - 1, SIDE, SIDE + 1];

/** @type {(x: number, y: number) => number} */
const cellOf = (x, y) => (((y * (CELLS - 0.01)) | 0) + 1) * SIDE + ((x * (CELLS - 0.01)) | 0) + 1;

/** @type {(counts: Uint32Array, cell: number) => number} */
const crowdAt = (counts, cell) => AROUND.reduce((sum, step) => sum + counts[cell + step], 0);

/** One cluster's points: their sums, and for each cell how many it holds and one of them. */
class Tally {
  constructor() {
    this.counts = new Uint32Array(SIDE * SIDE);
    this.members = new Uint32Array(SIDE * SIDE);
    this.size = 0;
    this.x = 0;
    this.y = 0;
    this.squaresX = 0;
    this.squaresY = 0;
  }

  /**
   * @param {number} point
   * @param {number} x
   * @param {number} y
   */
  add(point, x, y) {
    const cell = cellOf(x, y);
    this.counts[cell]++;
    this.members[cell] = point;
    this.size++;
    this.x += x;
    this.y += y;
    this.squaresX += x * x;
    this.squaresY += y * y;
  }

  /**
   * @param {import('../api/points.js').Points} points
   * @param {Uint32Array} all how many points of any cluster each cell holds
   */
  anchor({ x, y }, all) {
    const { counts, members, size } = this;
    const [meanX, meanY] = [this.x / size, this.y / size];
    const spreadX = Math.sqrt(Math.max(1e-12, this.squaresX / size - meanX ** 2));
    const spreadY = Math.sqrt(Math.max(1e-12, this.squaresY / size - meanY ** 2));
    let [point, most] = [0, -1];
    for (let cell = 0; cell < counts.length; cell++) {
      if (!counts[cell]) continue;
      const crowd = crowdAt(counts, cell);
      const purity = (crowd / crowdAt(all, cell)) * (counts[cell] / all[cell]);
      const gap = Math.hypot(x[members[cell]] - meanX, y[members[cell]] - meanY);
      const merit =
        (Math.sqrt(crowd) * purity ** 4) / (1 + (gap / Math.hypot(spreadX, spreadY)) ** 2);
      if (merit > most) [point, most] = [members[cell], merit];
    }
    return { size, point, spreadX, spreadY };
  }
}

/**
 * @param {import('../api/points.js').Points} points
 * @param {Int32Array} labels
 * @returns {Anchor[]} the largest cluster first
 */
export function anchorsOf(points, labels) {
  const { x, y, count } = points;
  /** @type {Tally[]} by label */
  const tallies = [];
  const all = new Uint32Array(SIDE * SIDE);
  for (let i = 0; i < count; i++) {
    all[cellOf(x[i], y[i])]++;
    if (labels[i] >= 0) (tallies[labels[i]] ??= new Tally()).add(i, x[i], y[i]);
  }
  return tallies
    .flatMap((tally, label) => ({ label, ...tally.anchor(points, all) }))
    .sort((a, b) => b.size - a.size);
}
