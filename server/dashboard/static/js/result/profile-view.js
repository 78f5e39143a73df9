/** A part of the page that is made from the profile of the clusters on the screen. */

import { isAbort, problemOf } from '../api/http.js';
import { fill, h } from '../ui/dom.js';
import { errorNotice } from '../ui/notice.js';

/**
 * Fills a place anew whenever the clusters on the screen or their names change.
 * @param {import('../explore/explorer.js').Explorer} explorer
 * @param {(profile: import('../api/types.js').Profile) => import('../ui/dom.js').Child[]} render
 */
export function profileView(explorer, render) {
  const place = h('div', { class: 'profile-view' });
  explorer.watch(['cut', 'names'], async () => {
    const { path } = explorer;
    place.ariaBusy = 'true';
    const content = await explorer.profile().then(
      (profile) => path === explorer.path && render(profile),
      (error) =>
        !isAbort(error) && errorNotice('The clusters could not be described', problemOf(error)),
    );
    if (path !== explorer.path) return;
    fill(place, content);
    place.ariaBusy = 'false';
  });
  return place;
}
