// Packs Natural Earth's outlines, which would take a second to unpack each time.
// A file is 32-bit floats: for land, coasts and borders in turn the number of runs, and for each
// run its length, its west, east, south and north, and its longitude, latitude pairs.
import { mkdirSync, statSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { extent } from 'd3-array';
import { readOutlines } from './atlas-outlines.js';

const require = createRequire(import.meta.url);
const pathOf = (relative) => fileURLToPath(new URL(relative, import.meta.url));
const changed = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

const bounds = (run) => [0, 1].flatMap((axis) => extent(run.filter((_, i) => i % 2 === axis)));

mkdirSync(pathOf('../dist/atlas'), { recursive: true });
for (const detail of ['110m', '50m', '10m']) {
  const source = require.resolve(`world-atlas/countries-${detail}.json`);
  const target = pathOf(`../dist/atlas/${detail}.bin`);
  if (
    [source, pathOf('atlas-outlines.js'), pathOf('atlas.js')].every(
      (path) => changed(path) < changed(target),
    )
  )
    continue;
  const numbers = readOutlines(require(source)).flatMap((runs) => [
    [runs.length],
    ...runs.flatMap((run) => [[run.length], bounds(run), run]),
  ]);
  writeFileSync(
    target,
    Buffer.concat(numbers.map((each) => new Uint8Array(Float32Array.from(each).buffer))),
  );
}
