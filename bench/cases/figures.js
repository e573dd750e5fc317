import { spawnSync } from 'node:child_process';
import { statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeDataset } from '../../src-main/formats';
import { UTM_35S, depthGrid, mapOf } from '../../test/figures/map-support.js';
import { renderOutlinedSvg } from '../../src-main/figures/page/svg';
import { tempFolder } from '../../test/support/cli.js';
import { command, gmt } from '../peer.js';
import { median, timed } from '../timing.js';

const SIDE = 199_800;

const depthAt = (x, y) =>
  4000 +
  1500 * Math.sin(x / 9000) * Math.cos(y / 12_000) +
  2000 * Math.cos(x / 31_000) +
  100 * Math.sin((x + y) / 2100);

const gridOf = (count) =>
  depthGrid(UTM_35S, [400e3, 400e3 + SIDE, 7000e3, 7000e3 + SIDE], SIDE / (count - 1), depthAt);

async function gridFile() {
  const cwd = tempFolder();
  const path = join(cwd, 'depth.nc');
  await writeDataset(gridOf(1000), path);
  return { cwd, path };
}

const sizeOf = (path) => `${(statSync(path).size / 1e6).toFixed(1)} MB`;

/** The same shading, contours, frame and colour bar. GMT needs Ghostscript to make its PDF. */
async function withGmt() {
  const { cwd, path } = await gridFile();
  const steps = [
    [
      'grdimage',
      path,
      '-I+d',
      '-Cviridis',
      '-JX25c',
      '-Bafg',
      '-B+tDepth',
      '-P',
      '-Y6c',
      '-K',
      '--PS_MEDIA=A3',
    ],
    ['grdcontour', path, '-J', '-C500', '-A1000', '-O', '-K'],
    ['psscale', '-Cviridis', '-Dx3c/-2c+w18c+h', '-Baf', '-O'],
  ].map((args) => gmt(args, { cwd, encoding: 'buffer' }));
  writeFileSync(join(cwd, 'map.ps'), Buffer.concat(steps.map(({ stdout }) => stdout)));
  const converts = spawnSync('gs', ['--version']).status === 0;
  if (converts) steps.push(gmt(['psconvert', '-Tf', 'map.ps'], { cwd }));
  return {
    seconds: steps.reduce((sum, { seconds }) => sum + seconds, 0),
    megabytes: Math.max(...steps.map(({ megabytes }) => megabytes)) || undefined,
    detail: converts ? sizeOf(join(cwd, 'map.pdf')) : 'to PostScript only, without Ghostscript',
  };
}

export default [
  {
    name: 'Map of a 1000 x 1000 grid as an A3 PDF',
    target: { timesPeer: 1 },
    async run() {
      const { cwd, path } = await gridFile();
      const out = join(cwd, 'map.pdf');
      const args = ['bin/isogal.js', 'map', '--grid', path, '--page', 'A3', '--out', out];
      const { seconds, megabytes } = command(process.execPath, args);
      return { seconds, megabytes, detail: sizeOf(out) };
    },
    peer: { name: 'GMT grdimage, grdcontour and psconvert', run: withGmt },
  },
  {
    name: 'Map preview of a 300 x 300 grid on A4',
    target: { seconds: 0.5 },
    async run() {
      const [grid, times] = [gridOf(300), []];
      const preview = async () => renderOutlinedSvg((await mapOf([grid], {}, {}, 96)).page);
      for (let i = 0; i < 5; i++) times.push((await timed(preview)).seconds);
      return { seconds: median(times), detail: `the first took ${times[0].toFixed(2)} s` };
    },
  },
];
