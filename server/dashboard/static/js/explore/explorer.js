/** What the user sees: a cut of the tree, perhaps an opened cluster, and a selected one. */

import { getProfile, getTree, rename } from '../api/jobs.js';
import { h } from '../ui/dom.js';
import { attempt } from '../ui/notice.js';
import { noteCut } from '../ui/routes.js';
import { Tree } from './tree.js';

/** @typedef {import('../api/types.js').Branch} Branch */
/** @typedef {{number: number, name: string, size: number, branch: number | null}} Cluster */

/** @typedef {{branch: number, cut: number}} Step the parts that a branch has in a cut */

export const OUTLIERS = -1;

/** @param {import('../api/types.js').Result | import('../api/types.js').Model} source */
export function clustersOf({ sizes, names }) {
  return sizes
    .map((size, number) => ({
      number,
      size,
      name: names?.[number] ?? `Cluster ${number}`,
      branch: null,
    }))
    .filter(({ size }) => size > 0);
}

/**
 * @param {Branch[]} branches
 * @returns {Cluster[]}
 */
function clustersAmong(branches) {
  return branches
    .flatMap(({ id, cluster, name, size }) =>
      cluster === null ? [] : [{ number: cluster, name, size, branch: id }],
    )
    .sort((a, b) => a.number - b.number);
}

/** Tells its listeners of a new `cut`, new `names` and a new `selection`. */
export class Explorer extends EventTarget {
  /**
   * @param {import('../api/types.js').Job} job
   * @param {import('../api/types.js').Result} result
   * @param {AbortSignal} signal
   */
  constructor(job, result, signal) {
    super();
    this.job = job;
    this.result = result;
    this.signal = signal;
    this.errors = h('div');
    /** @type {Tree | null} */
    this.tree = null;
    /** @type {Branch[]} */
    this.branches = [];
    /** @type {Step[]} the level, and then each cluster that was opened */
    this.path = [{ branch: 0, cut: result.clusters }];
    /** @type {Cluster[]} all of the last step's cut */
    this.clusters = clustersOf(result);
    /** Those in the opened cluster. */
    this.shown = this.clusters;
    /** @type {number | null} */
    this.selected = null;
    /** @type {Map<number | null, Promise<import('../api/types.js').Profile>>} */
    this.profiles = new Map();
    this.moves = 0;
  }

  /** @param {number} wanted a cut; the job's own is shown if there is no such cut */
  async start(wanted) {
    const { structure, levels = [], clusters } = this.result;
    if (!structure) return;
    const { nodes } = await getTree(this.job.id, null, this.signal);
    this.tree = new Tree(
      nodes,
      levels.map((level) => level.clusters),
    );
    const exists = Number.isInteger(wanted) && wanted > 0 && wanted <= this.tree.leaves;
    if (exists && wanted !== clusters) await this.load([{ branch: 0, cut: wanted }]);
    else this.take(this.path, nodes);
  }

  /**
   * Calls a listener now, and after each of these events.
   * @param {('cut' | 'names' | 'selection')[]} types
   * @param {() => unknown} listener
   */
  watch(types, listener) {
    for (const type of types) this.addEventListener(type, listener);
    listener();
  }

  /** @param {Step} step */
  cutOf({ cut }) {
    return cut === this.result.clusters ? null : cut;
  }

  lastStep() {
    return this.path[this.path.length - 1];
  }

  /** The `clusters` parameter of what is on the screen, or null for the job's own cut. */
  cut() {
    return this.cutOf(this.lastStep());
  }

  /** The same for the level, whichever cluster is opened. */
  level() {
    return this.cutOf(this.path[0]);
  }

  /** @param {number} number */
  nameOf(number) {
    return this.clusters.find((cluster) => cluster.number === number)?.name ?? 'Outliers';
  }

  /**
   * @param {Step[]} path
   * @param {Branch[]} branches
   */
  take(path, branches) {
    this.path = path;
    this.branches = branches;
    this.clusters = clustersAmong(branches);
    const { branch, cut } = this.lastStep();
    /** @type {Set<number | null>} */
    const parts = new Set(this.tree?.partsAt(branch, cut));
    this.shown = this.clusters.filter((cluster) => parts.has(cluster.branch));
  }

  /**
   * False if the user has moved again meanwhile.
   * @param {Step[]} path
   */
  async load(path) {
    const move = ++this.moves;
    const { nodes } = await getTree(this.job.id, this.cutOf(path[path.length - 1]), this.signal);
    if (move === this.moves) this.take(path, nodes);
    return move === this.moves;
  }

  /**
   * @param {Step[]} path
   * @param {number} [branch] to select there
   */
  go(path, branch) {
    return attempt(this.errors, 'That level cannot be shown', async () => {
      if (!(await this.load(path))) return;
      this.selected = branch === undefined ? null : this.branches[branch].cluster;
      noteCut(this.job.id, this.level());
      this.dispatchEvent(new Event('cut'));
    });
  }

  /** @param {number | null} number */
  select(number) {
    this.selected = number;
    this.dispatchEvent(new Event('selection'));
  }

  /**
   * @param {number} number
   * @param {string} name empty for Kith's own
   */
  async rename(number, name) {
    const { result } = await rename(this.job.id, this.cut(), { names: { [number]: name } });
    if (this.tree) await this.load(this.path);
    else this.shown = this.clusters = clustersOf(result ?? this.result);
    this.dispatchEvent(new Event('names'));
  }

  profile() {
    const cut = this.cut();
    const profile = this.profiles.get(cut) ?? getProfile(this.job.id, cut, this.signal);
    this.profiles.set(cut, profile);
    profile.catch(() => this.profiles.delete(cut));
    return profile;
  }

  /**
   * Each drawn row's cluster in this cut, worked out from its leaf without a request.
   * @param {import('../api/points.js').Points} points
   */
  labelsOf({ labels, leaves }) {
    if (!this.cut()) return labels;
    const clusterOf = new Int32Array(this.branches.length).fill(OUTLIERS);
    for (const { id, parent, cluster } of this.branches) {
      clusterOf[id] = cluster ?? clusterOf[parent ?? 0];
    }
    return leaves.map((leaf) => (leaf < 0 ? OUTLIERS : clusterOf[leaf]));
  }
}
