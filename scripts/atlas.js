// Packs Natural Earth's outlines for printed maps, which would take a second to unpack each time.
// A file is 32-bit floats: for land, coasts and borders in turn the number of runs, and for each
// run its length, its west, east, south and north, and its longitude, latitude pairs.
import { mkdirSync, statSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';

const require = createRequire(import.meta.url);
const pathOf = (relative) => fileURLToPath(new URL(relative, import.meta.url));
const changed = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

const READER = pathOf('../src-common/graphics/atlas.ts');
const WORLD = { west: -180, east: 180, south: -90, north: 90 };

async function importReader() {
  const { outputFiles } = buildSync({
    stdin: {
      contents: "export * from './atlas'; export * from './runs';",
      resolveDir: pathOf('../src-common/graphics'),
    },
    bundle: true,
    format: 'esm',
    write: false,
  });
  return import(`data:text/javascript,${encodeURIComponent(outputFiles[0].text)}`);
}

mkdirSync(pathOf('../dist/atlas'), { recursive: true });
for (const detail of ['110m', '50m', '10m']) {
  const source = require.resolve(`world-atlas/countries-${detail}.json`);
  const target = pathOf(`../dist/atlas/${detail}.bin`);
  if ([source, READER, pathOf('atlas.js')].every((path) => changed(path) < changed(target)))
    continue;
  const { readAtlas, outlinesIn, boundsOf } = await importReader();
  const { land, lakes, coasts, borders } = outlinesIn(readAtlas(require(source)), WORLD);
  const rings = [...land, ...lakes].map((ring) => [...ring, ring[0], ring[1]]);
  const numbers = [rings, coasts, borders].flatMap((runs) => [
    [runs.length],
    ...runs.flatMap((run) => [[run.length], Object.values(boundsOf(run)), run]),
  ]);
  writeFileSync(
    target,
    Buffer.concat(numbers.map((each) => new Uint8Array(Float32Array.from(each).buffer))),
  );
}
