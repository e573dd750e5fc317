import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { isogal, tempFolder } from '../support/cli';
import { sharedColumns, sharedPath } from '../support/shared';

export const rms = (values) => Math.sqrt(values.reduce((sum, v) => sum + v * v, 0) / values.length);

export async function run(...args) {
  const { code, stderr, json } = await isogal([...args, '--json']);
  expect(code, stderr).toBe(0);
  return json;
}

/** The last column of a written grid or profile, straight between its nodes. */
function lookUp(file) {
  const [header, ...lines] = readFileSync(file, 'utf8')
    .split('\n')
    .filter((line) => line && !line.startsWith('#'));
  const rows = lines.map((line) => line.split(',').map(Number));
  const axes = header.startsWith('distance') ? [0] : [0, 1];
  const steps = axes.map((k) =>
    Math.abs(rows.find((row) => row[k] !== rows[0][k])[k] - rows[0][k]),
  );
  return (...place) => {
    let [sum, total] = [0, 0];
    for (const row of rows) {
      let weight = 1;
      for (const k of axes) weight *= Math.max(1 - Math.abs(place[k] - row[k]) / steps[k], 0);
      sum += weight * row.at(-1);
      total += weight;
    }
    return sum / total;
  };
}

/** Inverts on the command line, and gives a way to score each top at `[x, y, depth]` points. */
export async function invertFiles(model, ...flags) {
  const at = (name) => join(folder, name);
  const folder = tempFolder();
  const result = await run('invert-layers', '--model', model, ...flags, '--out', at('result.json'));
  const score = async (layer, points) => {
    const files = ['top', 'lower', 'upper'].map((name) => at(`${layer}-${name}.csv`));
    await run(
      ...['extract-layer', '--model', at('result.json'), '--layer', layer],
      ...['--out', files[0], '--out-lower', files[1], '--out-upper', files[2]],
    );
    const [top, lower, upper] = files.map(lookUp);
    const held = points.filter(([x, y, depth]) => depth >= lower(x, y) && depth <= upper(x, y));
    const error = rms(points.map(([x, y, depth]) => top(x, y) - depth));
    return { error, cover: held.length / points.length };
  };
  return { ...result, score };
}

/** Every node of an ASCII grid whose header gives its centres, as `[x, y, value]`. */
function nodes(name) {
  const words = readFileSync(sharedPath(name), 'utf8').trim().split(/\s+/).map(Number);
  const [nx, ny, x0, y0, step] = [1, 3, 5, 7, 9].map((i) => words[i]);
  return words
    .slice(12)
    .map((value, i) => [x0 + (i % nx) * step, y0 + (ny - 1 - Math.floor(i / nx)) * step, value]);
}

export async function marginTrial() {
  const file = (name) => sharedPath(`trials/margin/${name}`);
  const result = await invertFiles(
    file('model.json'),
    '--gravity',
    file('gravity.tif'),
    '--height',
    '10',
  );
  const [basement, moho] = ['basement', 'moho'].map((name) =>
    nodes(`trials/margin/true-${name}.asc`),
  );
  return {
    ...result,
    basement: await result.score('crust', basement),
    moho: await result.score('mantle', moho),
  };
}

export async function iceShelfTrial() {
  const file = (name) => sharedPath(`trials/ice-shelf/${name}`);
  const result = await invertFiles(file('model.json'), '--gravity', file('gravity.csv'));
  const truth = sharedColumns('trials/ice-shelf/true-soundings.csv');
  const points = Array.from(truth.height_m, (height, i) => [
    truth.easting_m[i],
    truth.northing_m[i],
    -height,
  ]);
  return { ...result, bed: await result.score('rock', points) };
}

/** The Pelotas profile with one density for all the fill, beside the published surfaces. */
export async function pelotas(...flags) {
  const folder = tempFolder();
  const read = (name) =>
    readFileSync(sharedPath(`data/basin-profiles/pelotas/${name}.txt`), 'utf8')
      .trim()
      .split('\n')
      .map((line) => line.trim().split(/\s+/).map(Number));
  const along = (name) => read(name).map(([value], i) => [((i + 0.5) * 383_000) / 149, value]);
  const write = (name, header, rows) => {
    writeFileSync(join(folder, name), [header, ...rows].join('\n'));
    return name;
  };
  const picks = (name) =>
    write(`${name}.csv`, 'distance_m,depth_m', read(`pelotas-profile-${name}-known-depths`));
  const floor = write('floor.csv', 'distance_m,height_m', along('etopo1-pelotas'));
  const layers = [
    { name: 'water', top: { depth: 0 }, density: 1030 },
    { name: 'sediment', top: { file: floor, quantity: 'height' }, density: 2350 },
    {
      name: 'basalt',
      top: {
        file: write(
          'toi.csv',
          'distance_m,depth_m',
          along('pelotas-profile-interpreted-toi-surface'),
        ),
        quantity: 'depth',
      },
      density: 2855,
    },
    { name: 'crust', top: { free: true, picks: picks('basement') }, density: 2870 },
    { name: 'mantle', top: { free: true, picks: picks('moho') }, density: 3240 },
  ];
  writeFileSync(join(folder, 'model.json'), JSON.stringify({ profile: true, layers }));
  const gravity = join(
    folder,
    write('gravity.csv', 'distance_m,gravity_mgal', along('pelotas-profile-gz')),
  );
  const result = await invertFiles(
    join(folder, 'model.json'),
    '--gravity',
    gravity,
    '--height',
    '150',
    ...flags,
  );
  const published = (name) =>
    along(`pelotas-profile-interpreted-${name}-surface`).map(([x, depth]) => [x, 0, depth]);
  return {
    ...result,
    basement: await result.score('crust', published('basement')),
    moho: await result.score('mantle', published('moho')),
  };
}
