// Explains the two cases in which npm asks for a build without having installed the tools for it.
import { existsSync } from 'node:fs';

if (!existsSync(new URL('../node_modules/esbuild', import.meta.url))) {
  console.error(
    'Isogal cannot be built, since its build tools are not installed. In a checkout, run ' +
      '"npm ci" first. npm cannot install it globally straight from git: run "npm pack URL", ' +
      'then "npm install -g" on the file that this makes.',
  );
  process.exitCode = 1;
}
