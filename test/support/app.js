import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';
import { startHost } from './host.js';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'chrome.exe'];

const ARGS = [
  '--use-angle=swiftshader',
  '--enable-unsafe-swiftshader',
  // Only WebGL needs the emulated GPU; the page itself is far quicker drawn without it.
  '--disable-gpu-compositing',
  '--disable-gpu-rasterization',
  '--disable-accelerated-2d-canvas',
  '--disable-background-networking',
  '--disable-component-update',
  '--no-pings',
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
];

function findChromium() {
  const onPath = process.env.PATH.split(delimiter).flatMap((dir) => NAMES.map((n) => join(dir, n)));
  const found = process.env.CHROMIUM ?? onPath.find((path) => existsSync(path));
  if (!found) throw new Error('These tests need Chromium on the PATH, or its path in $CHROMIUM.');
  return found;
}

/** Runs in the page. Holds back each answer of the backend, and each event for twice as long. */
function addLag(milliseconds) {
  const { fetch } = window;
  const pause = (times) => new Promise((resolve) => setTimeout(resolve, times * milliseconds));
  window.fetch = async (address, init) => {
    const response = await fetch(address, init);
    await pause(1);
    if (address !== '/api/events') return response;
    let delivered;
    const late = new TransformStream({
      transform(chunk, stream) {
        delivered = pause(2).then(() => stream.enqueue(chunk));
      },
      flush: () => delivered,
    });
    return new Response(response.body.pipeThrough(late), response);
  };
}

/**
 * Opens the built app in Chromium. `errors` collects the page's uncaught errors and breaches of
 * its content policy; `call(name, body)` calls the API from outside the page.
 * With LAG=300 the page hears from the backend that many milliseconds late, which fails a test
 * that reads the window without waiting for what it expects.
 */
export async function launchApp(options) {
  const executablePath = findChromium();
  const { url, home, call, answer, close: closeHost } = await startHost(options);
  let browser;
  const close = async () => {
    await browser?.close();
    await closeHost();
  };
  try {
    browser = await chromium.launch({ executablePath, args: ARGS });
    const page = await browser.newPage({ viewport: { width: 1366, height: 768 } });
    const errors = [];
    page.on('pageerror', (error) => errors.push(error.message));
    page.on('console', (message) => {
      if (/Content Security Policy/.test(message.text())) errors.push(message.text());
    });
    if (process.env.LAG) await page.addInitScript(addLag, Number(process.env.LAG));
    await page.goto(url);
    return { page, home, url, errors, call, answer, close };
  } catch (error) {
    await close();
    throw error;
  }
}
