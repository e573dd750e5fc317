import { execFile } from 'node:child_process';
import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect } from 'vitest';
import { ROOT } from '../../src-main/installation';
import { isogal, tempFolder } from './cli.js';
import { startHost } from './host.js';
import { jobWhen } from './trial.js';

/** A low of 10 mGal, wide enough for the depth under it to be nearly that of an endless plate. */
function basinGravity() {
  const rows = Array.from({ length: 21 ** 2 }, (_, i) => {
    const [x, y] = [(i % 21) - 10, Math.floor(i / 21) - 10];
    return `${5000 * x},${5000 * y},${-10 * Math.exp(-(x * x + y * y) / 32)}`;
  });
  return `easting,northing,gravity_mgal\n${rows.join('\n')}`;
}

const PLATE_DEPTH = 10e-5 / (2 * Math.PI * 6.6743e-11 * 400);

/** Uses an installed copy as a user would, in a way that loads each kind of file it ships. */
export async function expectToWork(program) {
  const home = tempFolder();
  const run = async (command) => {
    const { code, stderr, json } = await isogal(command.split(' '), { ...program, cwd: home });
    expect(code, stderr).toBe(0);
    return json;
  };
  const startOf = (name) => readFileSync(join(home, name), 'latin1').slice(0, 4);
  writeFileSync(join(home, 'gravity.csv'), basinGravity());
  await run(
    'invert-interface --gravity gravity.csv --reference-depth 0 --contrast 400 ' +
      '--out depth.nc --project basin.isogal',
  );
  expect((await run('info depth.nc --json')).max / PLATE_DEPTH).toBeCloseTo(1, 1);
  await run('map --grid depth.nc --title 盆地 --out map.pdf');
  await run('map --grid depth.nc --out map.png --dpi 50');
  expect([startOf('map.pdf'), startOf('map.png')]).toEqual(['%PDF', '\x89PNG']);

  const host = await startHost({ ...program, home, project: 'basin.isogal' });
  const [, script] = /<script[^>]* src="(.*?)"/.exec(await (await host.request('/')).text());
  expect((await host.request(script)).headers.get('content-type')).toMatch('javascript');
  const job = await host.call('import/start', { path: 'depth.nc', options: {} });
  expect((await jobWhen(host, job)).status).toBe('done');
  expect((await host.call('state')).project.runs).toMatchObject([{ status: 'done' }]);
  await host.close();
}

/** Runs the manual's script in a folder where the package is installed. */
export async function expectScriptToWork(folder, node = process.execPath) {
  const manual = readFileSync(join(ROOT, 'docs/scripting.md'), 'utf8');
  const [script, python] = ['js', 'python'].map(
    (language) => new RegExp(`\`\`\`${language}\n(.*?)\`\`\``, 's').exec(manual)[1],
  );
  copyFileSync(
    join(ROOT, 'docs/data/synthetic-stations.csv'),
    join(folder, 'synthetic-stations.csv'),
  );
  writeFileSync(join(folder, 'job.mjs'), script);
  const { stdout } = await promisify(execFile)(node, ['job.mjs'], { cwd: folder });
  expect(stdout).toMatch(/^Misfit \d\.\d{3} mGal$/m);
  return { stdout, python };
}
