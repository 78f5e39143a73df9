/** The dashboard's addresses. They live in the fragment, so the daemon serves one page. */

/** @param {string} id */
export function jobAddress(id) {
  return `#/jobs/${id}`;
}

/**
 * @param {string} name
 * @param {number | string} [version] the latest if none is given
 */
export function modelAddress(name, version) {
  return `#/models/${name}${version ? `?version=${version}` : ''}`;
}

/** @param {import('../api/types.js').Job} job */
export function openJob(job) {
  location.hash = jobAddress(job.id);
}

/** `page` is empty for the first page. */
export function currentPlace() {
  const [, page = '', name = '', query = ''] =
    /^#\/(jobs|models)\/([\w.-]+)(\?.*)?$/.exec(location.hash) ?? [];
  return { page, name, query: new URLSearchParams(query) };
}

/**
 * Keeps a level in the address, for a reload or a link, without adding to the history.
 * @param {string} id
 * @param {number | null} cut
 */
export function noteCut(id, cut) {
  history.replaceState(null, '', jobAddress(id) + (cut ? `?clusters=${cut}` : ''));
}
