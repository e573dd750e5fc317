import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { LOCAL } from '../../src-common/data/crs';
import { isogal, tempFolder } from '../support/cli';
import { sharedPath } from '../support/shared';
import { scoreBasin } from './support';

/** An ESRI ASCII grid, read without the program's own readers. */
function readAscii(path) {
  const words = readFileSync(path, 'utf8').trim().split(/\s+/);
  const header = {};
  while (Number.isNaN(Number(words[0])))
    header[words.shift().toLowerCase()] = Number(words.shift());
  const { ncols: nx, nrows: ny, cellsize: dx } = header;
  const [x0, y0] = ['x', 'y'].map(
    (axis) => header[`${axis}llcenter`] ?? header[`${axis}llcorner`] + dx / 2,
  );
  const values = Float64Array.from(
    words,
    (_, i) => words[(ny - 1 - Math.floor(i / nx)) * nx + (i % nx)],
  );
  return { kind: 'grid', crs: LOCAL, lattice: { nx, ny, x0, y0, dx, dy: dx }, values };
}

/** Runs the command on a trial's files, but for those named in `without`, and scores what it writes. */
export async function runTrial(name, without = []) {
  const path = (file) => sharedPath(`trials/basin-${name}/${file}`);
  const known = JSON.parse(readFileSync(path('known.json'), 'utf8'));
  const files = {
    gravity: 'stations.csv',
    surface: 'ground.tif',
    outcrop: 'outcrop.geojson',
    wells: 'wells.csv',
    faults: 'faults.geojson',
  };
  const inputs = Object.entries(files)
    .filter(([key, file]) => !without.includes(key) && existsSync(path(file)))
    .flatMap(([key, file]) => [`--${key}`, path(file)]);
  const cwd = tempFolder();
  const { json, stderr } = await isogal(
    [
      'invert-basin',
      ...inputs,
      ...[
        '--contrast',
        `${known.contrast}`,
        '--contrast-uncertainty',
        `${known.contrastUncertainty}`,
      ],
      ...'--out thickness.asc --out-lower lower.asc --out-upper upper.asc --json'.split(' '),
    ],
    { cwd },
  );
  if (!json?.verdict) throw new Error(stderr);
  const [thickness, lower, upper] = ['thickness', 'lower', 'upper'].map((key) =>
    readAscii(join(cwd, `${key}.asc`)),
  );
  return {
    ...scoreBasin(readAscii(path('true-thickness.asc')), { thickness, lower, upper }),
    json,
  };
}
