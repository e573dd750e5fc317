import { setTimeout as pause } from 'node:timers/promises';
import { launchApp } from '../test/support/app';

/** Runs `work` on the built app in Chromium, with a new project open. */
export async function withWindow(work) {
  const app = await launchApp();
  try {
    await app.call('project/new', { name: 'Benchmark' });
    await app.page.locator('[data-view="map"][aria-busy="false"]').waitFor();
    return await work(app);
  } finally {
    await app.close();
  }
}

/** The longest that the window's thread may be held up, in milliseconds. */
const LONGEST_TASK = 100;

/** Returns what tells the longest task on the window's thread since it was last asked. */
export async function watchTasks(page) {
  const watch = await page.evaluateHandle(() => {
    const durations = [];
    new PerformanceObserver((tasks) => {
      durations.push(...tasks.getEntries().map(({ duration }) => duration));
    }).observe({ type: 'longtask' });
    return durations;
  });
  return async () => {
    const longest = await watch.evaluate((durations) => Math.max(0, ...durations.splice(0)));
    return { longest, words: longest ? `${Math.round(longest)} ms` : 'under 50 ms' };
  };
}

/** Times a job to its end, and notes how long the window's thread and the backend were ever held up. */
export async function jobInWindow({ page, call }, name, body) {
  const longestTask = await watchTasks(page);
  const start = performance.now();
  let job = await call(name, body);
  let slowest = 0;
  while (job.status === 'waiting' || job.status === 'running') {
    await pause(50);
    const asked = performance.now();
    job = (await call('state')).jobs.find(({ id }) => id === job.id);
    slowest = Math.max(slowest, performance.now() - asked);
  }
  const seconds = (performance.now() - start) / 1000;
  if (job.status !== 'done') throw new Error(job.error?.message ?? job.status);
  const { longest, words } = await longestTask();
  return {
    seconds,
    elsewhere: true,
    met: longest <= LONGEST_TASK,
    detail: `longest window task ${words}, slowest reply ${Math.round(slowest)} ms`,
  };
}

/** In the page: moves a slider two steps, and gives the seconds until nothing is busy. */
export async function stepAndWait(slider) {
  const start = performance.now();
  slider.stepUp(2);
  slider.dispatchEvent(new Event('input', { bubbles: true }));
  do await new Promise(requestAnimationFrame);
  while (document.querySelector('[aria-busy="true"]'));
  return (performance.now() - start) / 1000;
}
