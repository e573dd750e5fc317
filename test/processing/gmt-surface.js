import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gmt as runGmt } from '../../bench/peer.js';

/** GMT's `blockmean` and `surface` on points. Gives the values, south row first, their time and their memory. */
export function gmtSurface({ x, y, values }, { crs, lattice }, tension) {
  const { nx, ny, x0, y0, dx, dy } = lattice;
  const cwd = mkdtempSync(join(tmpdir(), 'isogal-surface-'));
  const gmt = (args, input) => runGmt(args, { cwd, input, encoding: 'buffer' });
  const cells = [
    `-R${x0}/${x0 + (nx - 1) * dx}/${y0}/${y0 + (ny - 1) * dy}`,
    `-I${dx}/${dy}`,
    '-bi3d',
  ];
  const sphere = crs.kind === 'geographic' ? ['-fg', '-Am'] : [];
  const rows = new Float64Array(3 * x.length).map(
    (_, i) => [x, y, values][i % 3][Math.floor(i / 3)],
  );
  try {
    const means = gmt(['blockmean', ...cells, '-bo3d'], new Uint8Array(rows.buffer));
    const surface = gmt(
      ['surface', ...cells, ...sphere, `-T${tension}`, '-Gsurface.nc'],
      means.stdout,
    );
    const { stdout } = gmt(['grd2xyz', 'surface.nc', '-ZBLd']);
    return {
      seconds: means.seconds + surface.seconds,
      megabytes: Math.max(means.megabytes, surface.megabytes) || undefined,
      values: new Float64Array(new Uint8Array(stdout).buffer),
    };
  } finally {
    rmSync(cwd, { recursive: true });
  }
}
