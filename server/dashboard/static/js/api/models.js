/** The routes of named models. */

import { request, requestJson, upload } from './http.js';

/** @typedef {import('./types.js').Model} Model */

/**
 * @param {string} name
 * @param {string} [part] such as `/predict`
 */
export function modelPath(name, part = '') {
  return `v2/models/${encodeURIComponent(name)}${part}`;
}

/**
 * @param {AbortSignal} signal
 * @returns {Promise<{models: Model[]}>}
 */
export function listModels(signal) {
  return requestJson('v2/models', { signal });
}

/**
 * @param {string} name
 * @param {string | null} version null for the latest
 * @param {AbortSignal} signal
 * @returns {Promise<Model>}
 */
export function getModel(name, version, signal) {
  return requestJson(modelPath(name, version ? `?${new URLSearchParams({ version })}` : ''), {
    signal,
  });
}

/**
 * @param {string} name
 * @param {string} job
 * @returns {Promise<Model>}
 */
export function saveModel(name, job) {
  return requestJson(modelPath(name), { method: 'PUT', json: { job } });
}

/** @param {string} name */
export function deleteModel(name) {
  return request(modelPath(name), { method: 'DELETE' });
}

/**
 * @param {Model} model
 * @param {Blob} file
 * @param {'json' | 'csv'} format
 * @param {(fraction: number) => void} onProgress
 * @param {AbortSignal} signal
 */
export function predict({ name, version }, file, format, onProgress, signal) {
  const path = modelPath(name, `/predict?version=${version}&format=${format}`);
  return upload(path, file, onProgress, signal);
}
