/** Checks that hold of the window in every state: labels, contrast, the keyboard, and markup. */
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';

const AXE = readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8');

/** Closes an attribute and a tag, and would run if it were ever parsed. A file may be named so. */
export const MARKUP = `"'><img src=x onerror=breached=1>`;

/** Runs in the page before its own code, and notes an element made from `MARKUP`, however brief. */
function watchForMarkup() {
  new MutationObserver(() => {
    if (document.querySelector('[onerror]')) window.breached = 1;
  }).observe(document, { childList: true, subtree: true });
}

/**
 * Loads the page again without its content policy, so that the window's own code is what is tried
 * and not the guard behind it. Returns the addresses that the page and its workers ask for.
 */
export async function watchUnguarded(page) {
  const requests = [];
  page.context().on('request', (request) => requests.push(request.url()));
  page.on('websocket', (socket) => requests.push(socket.url()));
  const session = await page.context().newCDPSession(page);
  await session.send('Page.enable');
  await session.send('Page.setBypassCSP', { enabled: true });
  // A worker keeps its own policy, and tells only the log of a request that this stops.
  await session.send('Log.enable');
  session.on('Log.entryAdded', ({ entry: { text } }) => {
    if (/Content Security Policy/.test(text))
      requests.push(/\w+:\/\/[^'\s]+/.exec(text)?.[0] ?? text);
  });
  await page.addInitScript(watchForMarkup);
  await page.reload();
  await page.evaluate(AXE);
  return requests;
}

/** What axe finds serious or critical. The second theme differs only in its colours. */
async function axeFaults(scope) {
  const faults = [];
  const { dataset } = document.documentElement;
  const first = dataset.theme;
  for (const theme of [first, first === 'dark' ? 'light' : 'dark']) {
    dataset.theme = theme;
    const only = theme === first ? {} : { runOnly: ['color-contrast', 'link-in-text-block'] };
    const { violations } = await window.axe.run(scope, { resultTypes: ['violations'], ...only });
    for (const { id, nodes } of violations) {
      const grave = nodes.filter(({ impact }) => ['serious', 'critical'].includes(impact));
      faults.push(...grave.map(({ html }) => `${theme}: ${id}: ${html.slice(0, 160)}`));
    }
  }
  dataset.theme = first;
  return faults;
}

/** What a pointer can use and Tab cannot reach, unless arrows lead to it within a widget. */
function pointerOnly(scope) {
  const CONTROL = 'button, a[href], input, select, textarea, summary';
  const ARROWS = ['tree', 'grid', 'tablist', 'menubar', 'menu', 'listbox'];
  const walked = ARROWS.map((role) => `[role=${role}]`).join();
  const usable = (element) =>
    element.matches(`${CONTROL}, [role=slider], [role=button]`) ||
    (getComputedStyle(element).cursor === 'pointer' && !element.closest(`${CONTROL}, label`));
  const reached = (element) => {
    const widget = element.closest(walked);
    if (!widget) return element.tabIndex >= 0;
    const stops = [widget, ...widget.querySelectorAll('*')];
    return stops.some((stop) => stop.tabIndex >= 0) || widget.contains(document.activeElement);
  };
  return [...scope.querySelectorAll('*')]
    .filter((each) => each.checkVisibility() && usable(each) && !each.disabled && !reached(each))
    .map(({ outerHTML }) => `no keyboard: ${outerHTML.slice(0, 160)}`);
}

/** Every fault in a part of a page that `watchUnguarded` prepared. */
export async function faultsIn(scope) {
  const breached = await scope.evaluate(() => window.breached);
  return [
    ...(breached ? ['Text ran as markup.'] : []),
    ...(await scope.evaluate(pointerOnly)),
    ...(await scope.evaluate(axeFaults)),
  ];
}
