// Parker's series from one netCDF grid to another, beside GMT on the same file.
import { join } from 'node:path';
import { Modes } from '../../src-compute/inverse/interface/modes';
import { parkerGravity } from '../../src-compute/inverse/interface/parker/series';
import { MGAL } from '../../src-common/data/constants';
import { makeGrid } from '../../src-common/data/grid';
import { times } from '../../src-compute/numerics/vectors';
import { bump } from '../../src-compute/examples/interface/synthetic';
import { readDataset, writeDataset } from '../../src-main/formats';
import { plane } from '../../test/support/models';
import { gmt } from '../peer';
import { timed } from '../timing';
import { CONTRAST, errorOf, inFolder, layer, mgal, peakMegabytes } from './support/layers';

const REFERENCE = 5000;
const CHECKS = 5;

/** The relief has no net mass and dies out before the edges, which the two treat differently. */
const ridges = () =>
  layer(plane(1024, 1024, 500), REFERENCE, (x, y) => {
    const [east, north] = [x - 255_750, y - 255_750];
    return (
      REFERENCE +
      2500 * bump(east / 6e4, north / 6e4) * Math.sin(east / 4000) * Math.cos(north / 9000)
    );
  });

/** `work` finds heights in metres in `in.nc`, and leaves gravity in mGal in `out.nc`. */
function fromFileToFile(work) {
  const problem = ridges();
  return inFolder(async (folder) => {
    const heights = problem.depths.map((depth) => -depth);
    await writeDataset(
      makeGrid(problem.model.frame, 'z', 'height', heights),
      join(folder, 'in.nc'),
    );
    const used = await work(folder);
    const { stdout } = gmt(['grd2xyz', 'out.nc', '-ZBLd'], { cwd: folder, encoding: 'buffer' });
    const field = new Float64Array(new Uint8Array(stdout).buffer).map((value) => value * MGAL);
    return { ...used, error: mgal(errorOf(problem, field, CHECKS)) };
  });
}

async function series(folder) {
  const { seconds, result } = await timed(async () => {
    const { dataset: grid } = await readDataset(join(folder, 'in.nc'), {});
    const depths = times(grid.values, -1);
    const model = { contrast: CONTRAST, reference: REFERENCE, height: 0 };
    const field = await timed(() => parkerGravity(new Modes(grid), depths, model));
    await writeDataset(makeGrid(grid, 'gravity', 'gravity', field.result), join(folder, 'out.nc'));
    return field.seconds;
  });
  return {
    seconds,
    megabytes: peakMegabytes(),
    detail: `${result.toFixed(2)} s without its files`,
  };
}

/** Its default of three terms errs over twice as much; more than four gain nothing. */
function gravfft(cwd) {
  const { seconds, megabytes } = gmt(
    ['gravfft', 'in.nc', `-D${CONTRAST}`, '-E4', '-Nf', '-Gout.nc'],
    { cwd },
  );
  return { seconds, megabytes };
}

export default [
  {
    name: "Parker's forward, 1024 × 1024, from file to file",
    target: { timesPeer: 1 },
    run: () => fromFileToFile(series),
    peer: { name: 'GMT gravfft', run: () => fromFileToFile(gravfft) },
  },
];
