import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { LENS_AND_PIPE } from '../../src-compute/examples/density/flown-ore';
import { flownSurvey, lens, pipe } from '../../src-compute/examples/density/flown-survey';
import { ORE_COMMANDS, oreOverlap } from '../density/ore-trial.js';
import { isogal, tempFolder } from '../support/cli.js';
import { describeShared, sharedPath } from '../support/shared.js';
import { runTool } from '../support/tools.js';

const TIMEOUT = 600_000;

describeShared('the ore trial', () => {
  test(
    'is overlapped by over 0.58 from each survey, and the gradients gain from the magnetics',
    async () => {
      const [folder, out] = [sharedPath('trials/ore'), join(tempFolder(), 'model.csv')];
      const scores = {};
      for (const [kind, commandFor] of Object.entries(ORE_COMMANDS)) {
        const { code, stderr } = await isogal([...commandFor(folder), '--out', out]);
        expect(code, stderr).toBe(0);
        scores[kind] = oreOverlap(folder, readFileSync(out, 'utf8'), kind);
      }
      console.log(scores);
      for (const kind in scores) expect(scores[kind], kind).toBeGreaterThan(0.58);
      expect(scores.joint).toBeGreaterThan(scores.gradients);
    },
    TIMEOUT,
  );
});

/** Waves of about a kilometre, with 7.5 kg/m³ and 0.00035 SI RMS. */
function unevenHost(east, north, height) {
  const waves = (phase) =>
    Math.sin(east / 170 + height / 200 + phase) * Math.cos(north / 210) +
    Math.sin((east + north) / 330 + 2 * phase) *
      Math.SQRT2 *
      Math.cos(height / 250 + phase) *
      Math.sqrt(1.5);
  return { density: 7.5 * waves(0), susceptibility: 0.00035 * waves(2) };
}

const DEPOSITS = {
  'a lens and a pipe': LENS_AND_PIPE,
  'a dense, a magnetic and a dense magnetic body near the equator': {
    bodies: [
      { holds: lens([700, 1300, 250], [250, 180, 110], 0.5), density: 600, susceptibility: 0 },
      { holds: pipe([1450, 800, 360], 130, 300), density: 500, susceptibility: 0.05 },
      { holds: lens([1500, 1550, 280], [150, 150, 100]), density: 0, susceptibility: 0.06 },
    ],
    field: { strength: 32e-6, inclination: 15, declination: -5 },
    noise: { gradients: 4e-9, magnetic: 1e-9 },
  },
};

async function invertAll(deposit) {
  const { topography, gradients, magnetic, overlap } = flownSurvey(deposit);
  const mesh = { topography, cell: 50, maxDepth: 200 };
  const dense = { ...mesh, gradients, gradientNoise: deposit.noise.gradients, bounds: [0, 600] };
  const [noise, bounds] = [deposit.noise.magnetic, [0, 0.06]];
  const runs = [
    await runTool('invert-density', dense),
    await runTool('invert-susceptibility', { ...mesh, magnetic, noise, bounds }),
    await runTool('invert-joint', {
      ...dense,
      magnetic,
      magneticNoise: noise,
      susceptibilityBounds: bounds,
    }),
  ];
  const models = [...runs.map(({ outputs }) => outputs.model), runs[2].outputs.susceptibility];
  const scores = models.map((model) => overlap(model, model.quantity === 'density' ? 250 : 0.025));
  const grades = runs.map(({ verdict }) => verdict.grade);
  console.log(
    scores.map((score) => score.toFixed(2)),
    grades,
  );
  return { scores };
}

test.each(Object.keys(DEPOSITS))(
  '%s are overlapped by over half',
  async (name) => {
    for (const score of (await invertAll(DEPOSITS[name])).scores)
      expect(score).toBeGreaterThan(0.5);
  },
  TIMEOUT,
);

test(
  'a host that varies lowers the overlap, as the manual warns',
  async () => {
    const { scores } = await invertAll({ ...LENS_AND_PIPE, host: unevenHost });
    for (const score of scores) expect(score).toBeGreaterThan(0.15);
    expect(Math.min(...scores)).toBeLessThan(0.6);
  },
  TIMEOUT,
);
