import { G, MGAL } from '../../src-common/data/constants';
import { LOCAL } from '../../src-common/data/crs';
import { NANOTESLA, directionCosines } from '../../src-common/data/inducing-field';
import { MAGNETIC_CONSTANT, magnetisationVector } from '../../src-common/data/magnetisation';
import { metric } from '../../src-common/data/run';
import { freeVertices } from '../../src-common/data/section/editing';
import { joinOutlines } from '../../src-common/data/section/outline';
import { seededRandom } from '../numerics/random';
import type { Example } from './example';
import { figureValue } from './interface/synthetic';

const NOISE = { gravity: 0.05 * MGAL, magnetic: 2 * NANOTESLA };
const FIELD = { strength: 48_000 * NANOTESLA, inclination: -35, declination: 12 };
const [AZIMUTH, FLIGHT_HEIGHT] = [30, 80];

/** A dyke that dips along the profile: its top's middle lies at `distance`, and its base's `shift` further on. */
const DYKE = { distance: 4000, width: 400, shift: 900, top: 150, base: 1500, reach: 3000 };
const ROCK = {
  contrast: 250,
  susceptibility: 0.03,
  remanence: { strength: 0.5, inclination: 50, declination: 200 },
};

/** Points across, along and down the dyke. */
const POINTS = [8, 100, 27];

/** The dyke is summed as point masses and dipoles, so that the data owe nothing to polygons. */
function trueFields(distance: number): { gravity: number; magnetic: number } {
  const { width, shift, top, base, reach } = DYKE;
  const turned = <T extends { declination: number }>(direction: T): T => ({
    ...direction,
    declination: direction.declination - AZIMUTH,
  });
  // In these axes the profile runs north.
  const along = directionCosines(turned(FIELD));
  const moment = magnetisationVector({ ...ROCK, remanence: turned(ROCK.remanence) }, turned(FIELD));
  const dot = (a: number[], b: number[]): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
  const count = POINTS[0] * POINTS[1] * POINTS[2];
  let [gravity, magnetic] = [0, 0];
  for (let n = 0; n < count; n++) {
    const u = ((n % POINTS[0]) + 0.5) / POINTS[0];
    const v = ((Math.floor(n / POINTS[0]) % POINTS[1]) + 0.5) / POINTS[1];
    const w = (Math.floor(n / POINTS[0] / POINTS[1]) + 0.5) / POINTS[2];
    const ground = [
      reach * (2 * v - 1),
      DYKE.distance + width * (u - 0.5) + shift * w - distance,
      top + (base - top) * w,
    ];
    gravity += ground[2] / dot(ground, ground) ** 1.5;
    const air = [ground[0], ground[1], ground[2] + FLIGHT_HEIGHT];
    const square = dot(air, air);
    magnetic +=
      ((3 * dot(air, moment) * dot(air, along)) / square - dot(moment, along)) / square ** 1.5;
  }
  const volume = (width * 2 * reach * (base - top)) / count;
  return {
    gravity: G * ROCK.contrast * volume * gravity,
    magnetic: MAGNETIC_CONSTANT * volume * magnetic,
  };
}

export const magneticPolygonExample: Example = {
  name: 'polygons-magnetic',
  title: 'A dipping dyke, from gravity and magnetics together',
  summary:
    'An upright sketch of a remanent dyke is fitted to synthetic ground gravity and a flight line. Both curves follow a drag in the Section view.',
  async run({ keep, run }) {
    const random = seededRandom(2);
    const distance = new Float64Array(81).map((_, i) => 100 * i);
    const fields = Array.from(distance, trueFields);
    const [gravity, magnetic] = (['gravity', 'magnetic'] as const).map((quantity) =>
      keep({
        kind: 'table',
        name: `${quantity === 'gravity' ? 'Gravity profile' : 'Flight line'} (synthetic)`,
        crs: LOCAL,
        columns: [
          { name: 'distance', quantity: 'distance', values: distance },
          {
            name: 'height',
            quantity: 'height',
            values: distance.map(() => (quantity === 'gravity' ? 0 : FLIGHT_HEIGHT)),
          },
          {
            name: quantity,
            quantity,
            values: Float64Array.from(
              fields,
              (each) => each[quantity] + NOISE[quantity] * random.normal(),
            ),
          },
        ],
      }),
    );
    const sketch = joinOutlines('First sketch (synthetic)', [
      {
        name: 'Dyke',
        contrast: ROCK.contrast,
        susceptibility: 0.015,
        freeSusceptibility: true,
        remanence: ROCK.remanence,
        strike: [DYKE.reach, DYKE.reach],
        places: [
          [3800, 300],
          [4400, 300],
          [4400, 1200],
          [3800, 1200],
        ],
      },
    ]);
    const model = keep({
      ...freeVertices(sketch, [0, 1, 2, 3], 'both'),
      field: FIELD,
      azimuth: AZIMUTH,
    });
    const result = await run('fit-polygons', {}, { gravity, magnetic, model });
    const fitted = result.outputs.model;
    if (fitted.kind !== 'polygons') throw new TypeError('The fit gave no polygon model.');
    const [, z1, , z2] = fitted.vertices;
    return [
      { ...metric('top', 'Depth of the top', (z1 + z2) / 2, 'depth'), truth: DYKE.top },
      {
        ...metric(
          'susceptibility',
          'Susceptibility',
          fitted.bodies[0].susceptibility ?? 0,
          'susceptibility',
        ),
        truth: ROCK.susceptibility,
      },
      {
        ...metric('rms', 'RMS misfit', figureValue(result, 'rms'), 'gravity'),
        truth: NOISE.gravity,
      },
      {
        ...metric(
          'magneticRms',
          'RMS misfit (magnetic)',
          figureValue(result, 'magneticRms'),
          'magnetic',
        ),
        truth: NOISE.magnetic,
      },
    ];
  },
};
