import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

/** A path in the `electron` package, if it is installed. Loading it would start its download. */
export function inElectronPackage(name: string): string | undefined {
  try {
    return join(dirname(createRequire(import.meta.url).resolve('electron/package.json')), name);
  } catch {
    return undefined;
  }
}

/** Electron's executable, if it is downloaded. */
export function findElectron(): string | undefined {
  const pointer = inElectronPackage('path.txt');
  if (!pointer || !existsSync(pointer)) return undefined;
  const binary = join(dirname(pointer), 'dist', readFileSync(pointer, 'utf8').trim());
  return existsSync(binary) ? binary : undefined;
}
