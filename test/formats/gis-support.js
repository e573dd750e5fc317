import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect } from 'vitest';
import { makeGrid } from '../../src-common/data/grid';
import { cellCentres } from '../../src-common/data/lattice';
import { writeDataset } from '../../src-main/formats';
import { scratch } from './files';

export const epsg = (code) => ({ kind: 'epsg', code });

export async function written(dataset, name, style) {
  const path = join(scratch(), name);
  return { path, ...(await writeDataset(dataset, path, { style })) };
}

/** What a GDAL program prints. It must have nothing to warn of. */
export function gdal(program, args, input) {
  const { stdout, stderr, status } = spawnSync(program, args, {
    encoding: 'utf8',
    maxBuffer: 1 << 26,
    input,
  });
  expect([status, stderr]).toEqual([0, '']);
  return stdout;
}

/** A file as `ogrinfo` reports it: each feature's fields as text, and its runs of positions. */
export function ogrinfo(path) {
  const report = gdal('ogrinfo', ['-ro', '-al', path]);
  const features = report
    .split(/^OGRFeature.*\n/m)
    .slice(1)
    .map((text) => ({
      fields: Object.fromEntries(
        Array.from(text.matchAll(/^ {2}(.+?) \(\w+(?:\(\w+\))?\) = (.*)$/gm), (m) => m.slice(1)),
      ),
      runs: Array.from(
        /^ {2}(MULTI)?(POINT|LINE|POLY).*/m.exec(text)?.[0].match(/\([^()]+\)/g) ?? [],
        (run) =>
          run
            .slice(1, -1)
            .split(',')
            .map((point) => point.split(' ').slice(0, 2).map(Number)),
      ),
    }));
  return { report, features, code: Number(/^ {4}ID\["EPSG",(\d+)\]\]$/m.exec(report)?.[1]) };
}

/** A grid of `value(x, y)`, in SI. */
export function gridOf(crs, lattice, quantity, value, name = 'Moho é 莫霍') {
  const { x, y } = cellCentres(lattice);
  return makeGrid(
    { crs, lattice },
    name,
    quantity,
    x.map((east, i) => value(east, y[i])),
  );
}
