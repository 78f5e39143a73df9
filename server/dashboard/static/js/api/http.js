/** Requests to the daemon: the key goes in, and a failure comes out as an ApiError. */

import { keyHeaders } from './key.js';

/** @typedef {import('./types.js').Problem} Problem */

export class ApiError extends Error {
  /** @param {Problem} problem */
  constructor(problem) {
    super(problem.detail);
    this.problem = problem;
  }
}

/** Resolves once there is a new key to try. */
let askForKey = () => Promise.resolve(false);

/** @param {() => Promise<boolean>} ask says whether the user gave a key */
export function onKeyNeeded(ask) {
  askForKey = ask;
}

/**
 * What to tell the user about anything that was thrown.
 * @param {unknown} error
 * @returns {Problem}
 */
export function problemOf(error) {
  if (error instanceof ApiError) return error.problem;
  return { code: 'dashboard_error', detail: error instanceof Error ? error.message : `${error}` };
}

/** @param {unknown} error */
export function isAbort(error) {
  return error instanceof DOMException && error.name === 'AbortError';
}

/** @param {Response} response */
async function refusal(response) {
  const status = response.status;
  const problem = await response.json().catch(() => null);
  if (problem?.detail) return new ApiError({ ...problem, status });
  return new ApiError({ code: 'http_error', status, detail: `The server answered ${status}.` });
}

/**
 * @param {() => Promise<Response>} send called again after each new key
 * @returns {Promise<Response>}
 */
async function settle(send) {
  const response = await send().catch((error) => {
    if (isAbort(error)) throw error;
    throw new ApiError({
      code: 'unreachable',
      detail: 'Kith did not answer. Check that it is running, then try again.',
    });
  });
  if (response.ok) return response;
  if (response.status === 401 && (await askForKey())) return settle(send);
  throw await refusal(response);
}

/**
 * @param {string} path relative to the page, so that a proxy may serve Kith under a prefix
 * @param {{method?: string, json?: object, signal?: AbortSignal}} [options]
 */
export function request(path, options = {}) {
  const { method, json, signal } = options;
  const body = json && JSON.stringify(json);
  /** @type {Record<string, string>} */
  const type = json ? { 'Content-Type': 'application/json' } : {};
  return settle(() => fetch(path, { method, body, signal, headers: { ...type, ...keyHeaders() } }));
}

/**
 * @param {string} path
 * @param {Parameters<typeof request>[1]} [options]
 */
export async function requestJson(path, options) {
  return (await request(path, options)).json();
}

/**
 * Posts a file. This is XMLHttpRequest because fetch cannot tell how much has been sent.
 * @param {string} path
 * @param {Blob} file
 * @param {(fraction: number) => void} onProgress
 * @param {AbortSignal} signal
 */
export function upload(path, file, onProgress, signal) {
  /** @type {() => Promise<Response>} */
  const send = () =>
    new Promise((resolve, reject) => {
      const call = new XMLHttpRequest();
      call.open('POST', path);
      call.responseType = 'blob';
      // The browser guesses a type from the file's name; Kith tells it from the bytes.
      const headers = { 'Content-Type': 'application/octet-stream', ...keyHeaders() };
      for (const [name, value] of Object.entries(headers)) call.setRequestHeader(name, value);
      call.upload.onprogress = (event) => onProgress(event.loaded / event.total);
      call.onload = () => resolve(new Response(call.response, { status: call.status }));
      call.onerror = () => reject(new Error('The upload failed.'));
      call.onabort = () => reject(signal.reason);
      signal.addEventListener('abort', () => call.abort());
      call.send(file);
    });
  return settle(send);
}
