/** Shows the page that the address names. */

import { homePage } from './home/page.js';
import { jobPage } from './job/page.js';
import { modelPage } from './model/page.js';
import { byId, fill } from './ui/dom.js';
import { installKeyDialog } from './ui/key-dialog.js';
import { currentPlace } from './ui/routes.js';

const main = byId('main');

/** Aborted when the user moves on, which ends the page's requests, timers and listeners. */
let visit = new AbortController();

function showPage() {
  visit.abort();
  visit = new AbortController();
  const { page, name } = currentPlace();
  document.title = 'Kith';
  const open = page === 'jobs' ? jobPage : modelPage;
  fill(main, page ? open(name, visit.signal) : homePage(visit.signal));
}

addEventListener('hashchange', () => {
  showPage();
  scrollTo(0, 0);
  main.focus({ preventScroll: true });
});

// A file dropped where no page wants it would otherwise replace the dashboard.
for (const type of ['dragover', 'drop']) addEventListener(type, (event) => event.preventDefault());

installKeyDialog();
showPage();
