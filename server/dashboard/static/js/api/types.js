/** The documents of the HTTP API, as far as the dashboard reads them. See openapi.yaml. */

/** @typedef {Record<string, string | number | boolean | string[]>} Params */

/**
 * @typedef {object} Problem
 * @property {string} code
 * @property {string} detail
 * @property {number} [status]
 * @property {number} [line]
 * @property {string} [column]
 * @property {string} [parameter]
 */

/**
 * @typedef {object} Job
 * @property {string} id
 * @property {string | null} name
 * @property {'queued' | 'running' | 'succeeded' | 'failed' | 'canceled'} status
 * @property {string} created_at
 * @property {{stage: string, fraction: number}} progress
 * @property {Params} params what was used, with the defaults resolved
 * @property {Params} given what the caller asked for
 * @property {Input} input
 * @property {Result | null} result
 * @property {{code: string, detail: string}[]} warnings
 * @property {Problem | null} error
 */

/**
 * @typedef {object} Input
 * @property {number} rows
 * @property {string[]} columns
 * @property {number} skipped_rows
 * @property {{name: string, reason: string}[]} ignored_columns
 * @property {Preparation[]} [prepared] once the job has run
 * @property {string} format
 */

/** @typedef {{name: string, kind: string, transform: string, weight: number}} Preparation */

/**
 * @typedef {object} Result
 * @property {number} clusters
 * @property {number[]} sizes by number, with 0 for one that is retired
 * @property {(string | null)[]} [names]
 * @property {{verdict: 'clear' | 'weak' | 'none', stability: number}} [structure] with a tree
 * @property {{clusters: number, score: number}[]} [levels]
 * @property {Changes} [changes] of a refit
 * @property {number} noise
 * @property {{clusters: number, score: number}[]} alternatives
 * @property {number} edge_percent
 * @property {GraphStats} graph
 * @property {number[]} eigenvalues
 * @property {{acc: number, ari: number, nmi: number}} [scores]
 * @property {{total: number}} timings_ms
 */

/** @typedef {{min: number, mean: number, max: number}} Spread */
/** @typedef {{from: number, to: number, count: number}} Bin */

/**
 * @typedef {object} GraphStats
 * @property {number} nodes
 * @property {number} edges
 * @property {number} components
 * @property {number} isolated
 * @property {number} cut_weight
 * @property {Spread & {histogram?: Bin[]}} k
 * @property {Spread} degree
 * @property {string} neighbors
 * @property {number} recall
 */

/**
 * @typedef {object} Branch a node of the tree. Split s makes the branches 2s - 1 and 2s.
 * @property {number} id
 * @property {number | null} parent
 * @property {number} size
 * @property {number} strength
 * @property {string} name
 * @property {number | null} cluster its number, if it is a cluster of the cut that was asked for
 */

/**
 * @typedef {object} Changes
 * @property {number[]} kept
 * @property {number[]} new
 * @property {number[]} gone
 * @property {{from: number, into: number[]}[]} split
 * @property {{from: number[], into: number}[]} joined
 * @property {'ids' | 'model'} basis
 * @property {{kept: number, moved: number, new: number}} rows
 * @property {{from: number, to: number, rows: number, ids?: string[]}[]} moves
 */

/** @typedef {number | string | null} Cell */

/**
 * @typedef {object} Row
 * @property {number} row from 1
 * @property {string} [id]
 * @property {number} cluster
 * @property {number} confidence
 * @property {Cell[]} values
 */

/** @typedef {{columns: string[], rows: Row[]}} Rows */

/** @typedef {{value: string, share: number, overall?: number}} Share */

/**
 * @typedef {object} Summary a column in one cluster, or in all rows
 * @property {string} column
 * @property {number} missing
 * @property {number} [contrast] in a cluster
 * @property {Cell} [low] the 10th percentile; a time is a string
 * @property {Cell} [median]
 * @property {Cell} [high] the 90th
 * @property {Share[]} [shares] of a category
 */

/** @typedef {Summary & {kind: string, clustered: boolean, explained: number}} OverallSummary */

/**
 * @typedef {object} ClusterProfile
 * @property {number} cluster
 * @property {Summary[]} summary in the order of the overall one
 * @property {Row[]} typical_rows
 * @property {string[]} [keywords]
 * @property {{row: number, text: string}[]} [typical_texts]
 */

/**
 * @typedef {object} Profile
 * @property {string[]} columns
 * @property {{summary: OverallSummary[]}} overall
 * @property {ClusterProfile[]} clusters
 */

/**
 * @typedef {object} Model
 * @property {string} name
 * @property {number} version
 * @property {number[]} [versions]
 * @property {string} created_at
 * @property {string | null} job
 * @property {number} rows
 * @property {number} clusters
 * @property {number[]} sizes by number, with 0 for one that is retired
 * @property {(string | null)[]} [names]
 * @property {string[]} columns
 */

/** @typedef {{verdict: 'none' | 'some' | 'strong', outside: number, columns: string[]}} Drift */

/**
 * @typedef {object} Prediction
 * @property {(number | null)[]} labels
 * @property {Drift | null} drift null for too few rows
 * @property {{code: string, detail: string}[]} warnings
 */

export {};
