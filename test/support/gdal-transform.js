import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';
import { DEGREE, METRES_PER_DEGREE } from '../../src-common/data/constants';
import { GEOGRAPHIC, longitudeNear } from '../../src-common/data/crs';
import { searchEpsg, systemCrs, transformBetween } from '../../src-common/data/projection';
import { fileSystemOf, toHeld } from '../../src-main/formats/crs/system';

/** Where Isogal and GDAL 3.6 differ by more than 15 m, and why. */
export const KNOWN_DIFFERENCES = {
  4087: "PROJ 9.1 takes the sphere's formula, where EPSG gives the ellipsoid's",
  4120: 'An offset in degrees stands as a translation',
  4815: 'The same',
  4805: "PROJ tests the shift's area with the longitude from Ferro",
};

/** The middle of an area and the middles of its quarters, as shares of its sides. */
const PLACES = [
  [0.5, 0.5],
  [0.25, 0.25],
  [0.75, 0.25],
  [0.25, 0.75],
  [0.75, 0.75],
];

export async function epsgList() {
  return (await searchEpsg('', Infinity)).filter(({ code }) => code < 32768);
}

/** Runs `gdaltransform` with PROJ's database and none of its grids. */
export function gdalWithoutGrids() {
  const folder = mkdtempSync(join(tmpdir(), 'isogal-proj-'));
  afterAll(() => rmSync(folder, { recursive: true }));
  symlinkSync(join(process.env.PROJ_DATA ?? '/usr/share/proj', 'proj.db'), join(folder, 'proj.db'));
  return (from, to, points) => {
    const args = ['-s_srs', `EPSG:${from}`, '-t_srs', `EPSG:${to}`, '-output_xy'];
    const { stdout } = spawnSync('gdaltransform', args, {
      input: points.map((point) => `${point.join(' ')}\n`).join(''),
      encoding: 'utf8',
      env: { ...process.env, PROJ_DATA: folder, PROJ_LIB: folder },
    });
    return (stdout.match(/.+/g) ?? []).map((line) => line.split(' ').map(Number));
  };
}

export function metresApart([x, y], [longitude, latitude]) {
  const across = longitudeNear(x - longitude, 0) * Math.cos(latitude * DEGREE);
  return METRES_PER_DEGREE * Math.hypot(across, y - latitude);
}

/** The largest gap from GDAL in metres, there and back; undefined if GDAL cannot convert. */
export async function gapFromGdal(gdal, system) {
  const [west, south, east, north] = system.area;
  const width = (east - west + 360) % 360 || 360;
  const places = PLACES.map(([u, v]) => [
    longitudeNear(west + u * width, 0),
    south + v * (north - south),
  ]);
  const forward = await transformBetween(GEOGRAPHIC, systemCrs(system));
  const inverse = await transformBetween(systemCrs(system), GEOGRAPHIC);
  const gaps = gdal(4326, system.code, places).flatMap((point, i) => {
    if (!Number.isFinite(point[0])) return [];
    const [theirs, ours] = [toHeld(fileSystemOf(system), point), forward(...places[i])];
    const there = system.geographic
      ? metresApart(ours, theirs)
      : Math.hypot(ours[0] - theirs[0], ours[1] - theirs[1]);
    return [there, metresApart(inverse(...theirs), places[i])];
  });
  return gaps.length ? Math.max(...gaps) : undefined;
}
