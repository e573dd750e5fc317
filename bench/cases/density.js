import { existsSync } from 'node:fs';
import { MGAL } from '../../src-common/data/constants';
import { blockSurvey, bodyCentroid } from '../../test/density/surveys.js';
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

export default [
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
