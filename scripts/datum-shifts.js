// Rewrites datum-shifts.csv: every way from a datum to WGS 84 that PROJ knows and that needs no grid.
// The build only reads that table. To take up a newer EPSG dataset, run this with PROJ's `projinfo`
// and `cct` installed, and with PROJ_DATA naming a folder that holds proj.db and no grid.
import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import proj4 from 'proj4';

const index = createRequire(import.meta.url)('epsg-index/all.json');
const HEADER = 'system,accuracy,west,south,east,north,x,y,z,rx,ry,rz,s';
const QUERY =
  '-t EPSG:4326 --spatial-test intersects --grid-check discard_missing -o PROJ,WKT2:2019 --single-line';

const run = (program, args, input) => spawnSync(program, args, { input, encoding: 'utf8' }).stdout;

/** The seven terms of a pipeline's steps, summed, with rotations of the position vector. */
function helmertTerms(pipeline) {
  const steps = pipeline.split('+step').filter((step) => /helmert|molobadekas/.test(step));
  return ['x', 'y', 'z', 'rx', 'ry', 'rz', 's'].map((name) =>
    steps.reduce((sum, step) => {
      const value = Number(new RegExp(`\\+${name}=(\\S+)`).exec(step)?.[1] ?? 0);
      const turned = name.startsWith('r') && step.includes('coordinate_frame');
      return sum + (turned === step.includes('+inv') ? value : -value);
    }, 0),
  );
}

/** For a method that is not Helmert's: the translation that agrees with it at one place. */
function withFittedTranslation(terms, pipeline, system, centre) {
  const shape = system.proj4.replace(/\+(towgs84|nadgrids|pm)=\S+/g, '');
  const [x, y] = proj4(shape, `${shape} ${/\+pm=\S+/.exec(system.proj4) ?? ''}`, centre);
  const moved = run('cct', ['-d', '10', ...pipeline.split(' ')], `${y} ${x} 0 0\n`);
  const [north, east] = moved.trim().split(/\s+/).map(Number);
  const geocentric = '+proj=geocent +datum=WGS84';
  const wanted = proj4('WGS84', geocentric, [east, north, 0]);
  const found = proj4(`${shape} +towgs84=${terms}`, geocentric, [...centre, 0]);
  return terms.map((term, i) => (i < 3 ? term + wanted[i] - found[i] : term));
}

/** In PROJ's order, which decides between shifts of equal accuracy. */
function rowsOf(system) {
  const name = `${system.code < 32768 ? 'EPSG' : 'ESRI'}:${system.code}`;
  const operations = run('projinfo', ['-s', name, ...QUERY.split(' ')]).split('Operation No.');
  return operations.slice(1).flatMap((text) => {
    const pipeline = /^\+proj=.*/m.exec(text)?.[0];
    if (!pipeline || /grids=|defmodel|tinshift/.test(pipeline) || /ballpark/i.test(text)) return [];
    const accuracy = /, ([\d.]+) m, /.exec(text)?.[1] ?? '';
    const box = [...text.matchAll(/BBOX\[(.*?)\]/g)].at(-1)[1];
    const [south, west, north, east] = box.split(',').map(Number);
    let terms = helmertTerms(pipeline);
    if (/molobadekas|geogoffset/.test(pipeline)) {
      const centre = [(west + east) / 2, (south + north) / 2];
      terms = withFittedTranslation(terms, pipeline, system, centre);
    }
    const listed = terms.map((term) => Number(term.toFixed(6)));
    return [[system.code, accuracy, west, south, east, north, ...listed].join()];
  });
}

const systems = Object.values(index).filter(({ kind, proj4 }) => kind === 'CRS-GEOGCRS' && proj4);
const rows = systems.filter(({ code }) => code !== '4326').flatMap(rowsOf);
writeFileSync(new URL('datum-shifts.csv', import.meta.url), `${[HEADER, ...rows].join('\n')}\n`);
