import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

const require = createRequire(import.meta.url);

/** Found through the package's own name, which holds wherever the bundler puts this code. */
const manifest = require.resolve('isogal/package.json');

export const ROOT = dirname(manifest);

export const VERSION = (require(manifest) as { version: string }).version;

export const ICON = join(ROOT, 'assets', 'icon.png');

/** The path of something that `npm run build` makes. */
export function builtPath(name: string): string {
  return join(ROOT, 'dist', name);
}
