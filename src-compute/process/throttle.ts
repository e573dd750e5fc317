import type { Progress } from '../../src-common/data/run';

const INTERVAL_MS = 100;

/** A message less its numbers: "Iteration 3" and "Iteration 4" are one stage. */
const stageOf = (message: string): string => message.replace(/[\d.,e+-]*\d/g, '');

/**
 * Passes on ten updates a second, each with the latest chart. No timer can fire during a
 * computation, so a new stage passes at once: it may be the last word for a long while.
 */
export function throttleProgress(show: (update: Progress) => void): (update: Progress) => void {
  const stages = new Set<string>();
  let last = -Infinity;
  let chart: Progress['chart'];
  return (update) => {
    chart = update.chart ?? chart;
    const [now, stage] = [performance.now(), stageOf(update.message)];
    if (now - last < INTERVAL_MS && stages.has(stage)) return;
    last = now;
    stages.add(stage);
    show({ ...update, chart });
  };
}
