/** Real disks that are full or read-only. */
import { execFileSync, spawnSync } from 'node:child_process';
import { rmSync, statfsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { tempFolder } from './cli.js';

/** A `node` for `startIsogal` that obeys files' modes, which root does only without this right. */
export const OBEDIENT_NODE = [
  ...(process.getuid?.() === 0 ? ['setpriv', '--bounding-set=-dac_override'] : []),
  process.execPath,
];

/** Mounts a small disk for one test, or skips the test where that is not allowed. */
export function smallDisk(context, megabytes) {
  const folder = tempFolder();
  const { status } = spawnSync('mount', [
    '-t',
    'tmpfs',
    '-o',
    `size=${megabytes}m`,
    'tmpfs',
    folder,
  ]);
  if (status !== 0) {
    process.stderr.write(`SKIPPED, no disk may be mounted: ${context.task.name}\n`);
    context.skip();
  }
  onTestFinished(() => void execFileSync('umount', ['--lazy', folder]));
  const filler = join(folder, '.filler');
  const free = () => rmSync(filler, { force: true });
  const fill = (leaving = 0) => {
    free();
    const { bavail, bsize } = statfsSync(folder);
    writeFileSync(filler, new Uint8Array(bavail * bsize - leaving));
  };
  return { folder, fill, free };
}
