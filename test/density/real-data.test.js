import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { isogal, tempFolder } from '../support/cli.js';
import { describeShared, sharedPath } from '../support/shared.js';

const data = (name) => sharedPath(`data/${name}`);

async function run(...args) {
  const { code, json, stderr } = await isogal([...args, '--json']);
  expect(code, stderr).toBe(0);
  return json.figures;
}

describeShared('density models of public data, from the command line', () => {
  test("Laguna del Maule is fitted to its noise, with the light body under SimPEG's", async () => {
    const model = join(tempFolder(), 'model.den');
    const fit = await run(
      ...['invert-density', '--gravity', data('laguna-del-maule/LdM_grav_obs.grv')],
      ...['--mesh', data('laguna-del-maule/LdM_mesh.mesh'), '--bounds', '-600,300'],
      ...['--topography', data('laguna-del-maule/LdM_topo.topo.gz'), '--out', model],
    );
    expect(fit).toMatchObject({ stations: 191, cells: 190_440, minDensity: -600 });
    const exact = await run(
      ...['forward-density', '--model', model],
      ...['--stations', data('laguna-del-maule/LdM_grav_obs.grv')],
    );
    expect(Math.abs(exact.misfit - 1)).toBeLessThan(0.1);
    const body = await run('extract-body', '--model', model, '--threshold', '-300');
    expect(Math.hypot(body.easting - 363_415, body.northing - 6_006_963)).toBeLessThan(1000);
  }, 300_000);

  test('with default bounds, the body of Laguna del Maule is still the light one', async () => {
    const model = join(tempFolder(), 'model.den');
    await run(
      'invert-density',
      '--gravity',
      data('laguna-del-maule/LdM_grav_obs.grv'),
      '--out',
      model,
    );
    const body = await run('extract-body', '--model', model);
    expect(body.threshold).toBe(-250);
    expect(Math.hypot(body.easting - 363_415, body.northing - 6_006_963)).toBeLessThan(1500);
  });

  test('given its base at 7.25 km, the Weardale granite is within 500 m of the surface at Rookhope', async () => {
    const out = join(tempFolder(), 'model.csv');
    const { misfit } = await run(
      ...['invert-density', '--gravity', data('weardale-granite/bott_residual_bouguer.xg')],
      ...['--columns', 'distance_km,gravity', '--topography-columns', 'distance_km,height'],
      ...['--topography', data('weardale-granite/Weardale_topography.xz'), '--bounds', '-150,0'],
      ...['--cell', '250', '--max-depth', '7.25km', '--out', out],
    );
    expect(misfit).toBeLessThan(1.1);
    const [header, ...rows] = readFileSync(out, 'utf8').trim().split(/\r?\n/);
    expect(header).toBe('distance_m,height_m,density_kg_m3');
    const granite = rows
      .map((row) => row.split(',').map(Number))
      .filter(([distance, , density]) => Math.abs(distance - 21_789) < 125 && density < -75);
    const roof = Math.max(...granite.map(([, height]) => height)) + 125;
    expect(322.76 - roof).toBeLessThan(500);
  });

  test("UBC's example data are the gravity of its true model, within their noise", async () => {
    const { misfit, stations } = await run(
      ...['forward-density', '--model', data('formats/ubc-grav3d/model.den.gz')],
      ...['--stations', data('formats/ubc-grav3d/dobs.grv')],
    );
    expect(stations).toBe(676);
    expect(Math.abs(misfit - 1)).toBeLessThan(3 / Math.sqrt(2 * stations));
  });
});
