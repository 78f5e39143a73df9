/** The shape of a job's tree. The cut into N clusters is what the first N - 1 splits leave. */

/** An opened cluster takes its parts from the next level only if that gives it at most so many. */
const MOST_PARTS = 24;

export class Tree {
  /**
   * @param {import('../api/types.js').Branch[]} branches by id
   * @param {number[]} levels ascending
   */
  constructor(branches, levels) {
    this.levels = levels;
    this.leaves = (branches.length + 1) / 2;
    this.parents = branches.map(({ parent }) => parent);
    /** @type {number[][]} */
    this.halves = branches.map(() => []);
    for (const { id, parent } of branches) if (parent !== null) this.halves[parent].push(id);
  }

  /**
   * The coarsest cut that has a branch.
   * @param {number} branch
   */
  firstCut(branch) {
    return Math.ceil(branch / 2) + 1;
  }

  /**
   * The coarsest cut in which a branch is parted; Infinity for a leaf.
   * @param {number} branch
   */
  partingCut(branch) {
    return this.halves[branch].length ? this.firstCut(this.halves[branch][0]) : Infinity;
  }

  /**
   * The clusters of a cut that make up a branch.
   * @param {number} branch
   * @param {number} cut
   */
  partsAt(branch, cut) {
    const parts = [];
    for (const waiting = [branch]; waiting.length; ) {
      const next = waiting.pop() ?? 0;
      if (this.partingCut(next) > cut) parts.push(next);
      else waiting.push(...this.halves[next]);
    }
    return parts;
  }

  /**
   * The cut that shows a branch's parts best: the next level, or else its own split.
   * @param {number} branch one with parts
   */
  openingCut(branch) {
    const least = this.partingCut(branch);
    const level = this.levels.find((cut) => cut >= least);
    const few = level && (branch === 0 || this.partsAt(branch, level).length <= MOST_PARTS);
    return few ? level : least;
  }

  /**
   * The nearest cut that gives a branch one part more, or one less; null if there is none.
   * @param {number} branch
   * @param {number} cut
   * @param {1 | -1} direction
   */
  step(branch, cut, direction) {
    const parts = this.partsAt(branch, cut);
    if (direction < 0) {
      return parts.length > 2 ? this.firstCut(Math.max(...parts)) - 1 : null;
    }
    const next = Math.min(...parts.map((part) => this.partingCut(part)));
    return Number.isFinite(next) ? next : null;
  }
}
