import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';

/** GNU time, which knows a process's peak memory. Without it only the time is measured. */
const TIME = process.platform === 'linux' && existsSync('/usr/bin/time') && '/usr/bin/time';

/** Runs a program to its end, with `spawnSync`'s options: `{ seconds, megabytes, stdout }`. */
export function command(program, args, options = {}) {
  const [file, ...rest] = [...(TIME ? [TIME, '-f', '\n%M'] : []), program, ...args];
  const start = performance.now();
  const child = spawnSync(file, rest, { encoding: 'utf8', maxBuffer: 2 ** 30, ...options });
  const seconds = (performance.now() - start) / 1000;
  if (child.status !== 0) throw child.error ?? new Error(`${program} failed: ${child.stderr}`);
  const kilobytes = TIME && Number(String(child.stderr).trim().split('\n').at(-1));
  return { seconds, megabytes: kilobytes ? kilobytes / 1024 : undefined, stdout: child.stdout };
}

export const gmt = (args, options) => command('gmt', args, options);
