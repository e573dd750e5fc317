import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { reliefAttraction } from '../../src-compute/forward/terrain/relief';
import { MGAL } from '../../src-common/data/constants';
import { GEOGRAPHIC, LOCAL } from '../../src-common/data/crs';
import { cellCentres } from '../../src-common/data/lattice';
import { filterRows, heightColumn, requirePositions, rowCount } from '../../src-common/data/table';
import { CAP_RADIUS } from '../../src-compute/processing/reduction/bouguer';
import { readDataset } from '../../src-main/formats';
import { parseColumnList } from '../../src-main/formats/tables/headers';
import { DENSITIES, directRelief, mountains, stationsOn } from '../../test/reduction/landscape';
import { waitForMap } from '../../test/support/map';
import { gmt } from '../peer';
import { timed } from '../timing';
import { jobInWindow, withWindow } from '../window';

const STATIONS = '../shared/data/southern-africa/south-africa-gravity.ast';
const TERRAIN = '../shared/data/southern-africa/south-africa-topography.nc';
const COLUMNS = parseColumnList('latitude,longitude,height,gravity');

/** GMT sums every prism at every station, so it is timed on one station in this many. */
const PEER_STEP = 100;

/** A direct sum over four million cells takes seconds, so this many stations are checked. */
const CHECKED = 3;
const ALLOWED_MGAL = 0.01;

async function southernAfrica() {
  const stations = await readDataset(STATIONS, { columns: COLUMNS });
  const terrain = await readDataset(TERRAIN, { expect: 'height' });
  return { stations: stations.dataset, terrain: terrain.dataset };
}

/** The same cells as prisms, which GMT lays on a flat Earth. */
async function gravprisms() {
  const { stations, terrain } = await southernAfrica();
  const cells = cellCentres(terrain.lattice);
  const prisms = Array.from(terrain.values, (top, i) => {
    const body = top < 0 ? [top, 0, DENSITIES.water - DENSITIES.rock] : [0, top, DENSITIES.rock];
    return `${cells.x[i]} ${cells.y[i]} ${body.join(' ')}\n`;
  });
  const some = filterRows(stations, (row) => row % PEER_STEP === 0);
  const [{ x, y }, heights] = [requirePositions(some), heightColumn(some).values];
  const cwd = mkdtempSync(join(tmpdir(), 'isogal-bench-'));
  try {
    writeFileSync(join(cwd, 'prisms'), prisms.join(''));
    const rows = Array.from(x, (east, i) => `${east} ${y[i]} ${Math.max(0, heights[i])}\n`);
    writeFileSync(join(cwd, 'stations'), rows.join(''));
    const flags = ['gravprisms', 'prisms', '-A', '-E0.1/0.1', '-fg', '-Ff', '-Nstations'];
    const { seconds, megabytes } = gmt(flags, { cwd });
    return {
      seconds: (seconds * rowCount(stations)) / x.length,
      megabytes,
      detail: `scaled from ${x.length} stations in ${seconds.toFixed(1)} s; whole grid, flat Earth`,
    };
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

function largeCase(where, crs, step) {
  return {
    name: `terrain: 100,000 stations on 2000 x 2000 cells, ${where}`,
    target: { ofYardstick: 3 },
    async run() {
      const grid = mountains(crs, { nx: 2000, ny: 2000, x0: 10, y0: 46, dx: step, dy: step }, 2000);
      const stations = stationsOn(grid, 100_000);
      const { seconds, result } = await timed(() =>
        reliefAttraction({ grid, densities: DENSITIES, radius: CAP_RADIUS }, stations),
      );
      const errors = stations.slice(0, CHECKED).map((at, i) => result[i] - directRelief(grid, at));
      const worst = Math.max(...errors.map(Math.abs)) / MGAL;
      const error = `${worst.toPrecision(2)} mGal from the direct sum at ${CHECKED} stations`;
      return { seconds, error, met: worst <= ALLOWED_MGAL };
    },
  };
}

export default [
  {
    name: 'terrain: 14,559 Southern Africa stations, window open',
    target: { seconds: 10 },
    run: () =>
      withWindow(async (app) => {
        const files = { stations: [STATIONS, { columns: COLUMNS }], terrain: [TERRAIN, {}] };
        const inputs = {};
        for (const [key, [path, options]] of Object.entries(files)) {
          await jobInWindow(app, 'import/start', { path: resolve(path), options, name: key });
          const { layers } = (await app.call('state')).project;
          inputs[key] = { dataset: layers.find(({ name }) => name === key).dataset };
        }
        await waitForMap(app.page, 'terrain');
        const parameters = { negativeHeights: 'water-depth' };
        return jobInWindow(app, 'tool/start', { tool: 'reduce', parameters, inputs });
      }),
    peer: { name: 'GMT gravprisms', run: gravprisms },
  },
  largeCase('plane', LOCAL, 30),
  largeCase('sphere', GEOGRAPHIC, 1 / 3600),
];
