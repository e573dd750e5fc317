import { existsSync, readFileSync } from 'node:fs';
import { MGAL } from '../../src-common/data/constants';
import { seededRandom } from '../../src-compute/numerics/random';
import { blockSurvey, bodyCentroid, series, tableOf } from '../../test/density/surveys.js';
import { runTool } from '../../test/support/tools.js';
import { command } from '../peer';

const LAGUNA = '../shared/data/laguna-del-maule';

const fitOf = ({ misfit, iterations }) =>
  `${iterations} iterations, residual ${misfit.toFixed(2)} of the noise`;

function blockCase(name, target, survey, values) {
  const run = async () => {
    const gravity = blockSurvey(survey);
    const start = performance.now();
    const { figure, outputs } = await runTool('invert-density', {
      gravity,
      noise: survey.noise,
      ...values,
    });
    const seconds = (performance.now() - start) / 1000;
    const { top, bottom } = survey.block;
    const error = Math.abs(bodyCentroid(outputs.model).height - (top + bottom) / 2);
    return {
      seconds,
      error: `${error.toFixed(0)} m in depth`,
      detail: `${figure.cells} cells, ${fitOf(figure)}`,
    };
  };
  return { name, target, run };
}

const VALLEY = '../shared/data/lost-river-valley/LRV_AllGrav_tcg_parsedElev.csv';

/** A run with no settings at all, on the table that `survey` gives. */
function onDefaults(name, target, survey) {
  const run = async () => {
    const gravity = survey();
    if (!gravity) return { skipped: `${VALLEY} is absent` };
    const start = performance.now();
    const { figure } = await runTool('invert-density', { gravity });
    const seconds = (performance.now() - start) / 1000;
    return { seconds, detail: `${figure.estimatedSeconds} s announced, ${fitOf(figure)}` };
  };
  return { name: `Density inversion on defaults, ${name}`, target, run };
}

/** Random stations on hills, under a smooth field of 12 mGal with 0.05 mGal of noise. */
function onHills(count) {
  const random = seededRandom(7);
  const [easting, northing] = [0, 1].map(() => series(count, () => 10_000 * random.uniform()));
  const height = easting.map(
    (x, i) => 500 + 150 * Math.sin(x / 1300) * Math.cos(northing[i] / 1700),
  );
  const gravity = easting.map((x, i) => {
    const field = 12 * Math.exp(-(Math.hypot(x - 5000, northing[i] - 5000) ** 2) / 2 / 1800 ** 2);
    return (field + 0.05 * random.normal()) * MGAL;
  });
  return tableOf({ easting, northing, height, gravity });
}

/** The 2,929 stations nearest to the Lost River Valley, with their regional field. */
function realSurvey() {
  if (!existsSync(VALLEY)) return undefined;
  const away = ([x, y]) => Math.max(Math.abs(x - 253_000) / 60, Math.abs(y - 4_920_000) / 94);
  const rows = readFileSync(VALLEY, 'utf8')
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => line.split(',').map(Number));
  const nearest = rows.sort((a, b) => away(a) - away(b)).slice(0, 2929);
  const [easting, northing, height, mgal] = [0, 1, 2, 3].map((k) => nearest.map((row) => row[k]));
  return tableOf({ easting, northing, height, gravity: mgal.map((value) => value * MGAL) });
}

export default [
  onDefaults('2,929 real stations', { ofYardstick: 1 }, realSurvey),
  onDefaults('2,000 stations on hills', { ofYardstick: 1 / 2 }, () => onHills(2000)),
  onDefaults('20,000 stations on hills', { ofYardstick: 4, megabytes: 1500 }, () =>
    onHills(20_000),
  ),
  onDefaults('200,000 stations on hills', { ofYardstick: 30, megabytes: 3000 }, () =>
    onHills(200_000),
  ),
  blockCase(
    'Compact density inversion of a profile, 100 stations',
    { seconds: 0.3 },
    {
      nx: 100,
      spacing: 100,
      noise: 0.1 * MGAL,
      contrast: 1000,
      block: { west: 4450, east: 5450, top: -500, bottom: -1000 },
    },
    { bounds: [0, 1000], cell: 100, maxDepth: 2000, padding: 0 },
  ),
  {
    name: 'Compact density inversion of Laguna del Maule, from the command line',
    target: { seconds: 20 },
    async run() {
      if (!existsSync(LAGUNA)) return { skipped: `${LAGUNA} is absent` };
      const files = { gravity: 'grav_obs.grv', mesh: 'mesh.mesh', topography: 'topo.topo.gz' };
      const flags = Object.entries(files).flatMap(([key, file]) => [
        `--${key}`,
        `${LAGUNA}/LdM_${file}`,
      ]);
      const { stdout, ...cost } = command(process.execPath, [
        ...['bin/isogal.js', 'invert-density', '--bounds', '-600,300', '--json'],
        ...flags,
      ]);
      return { ...cost, elsewhere: true, detail: fitOf(JSON.parse(stdout).figures) };
    },
  },
  blockCase(
    'Compact density inversion, a million cells under 10,000 gridded stations',
    { seconds: 120, megabytes: 2000 },
    {
      nx: 100,
      ny: 100,
      spacing: 50,
      noise: 0.05 * MGAL,
      contrast: 500,
      block: { west: 1900, east: 2900, south: 2100, north: 2900, top: -400, bottom: -1000 },
    },
    { bounds: [0, 500], cell: 50, maxDepth: 3500 },
  ),
];
