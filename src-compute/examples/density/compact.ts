import { MGAL } from '../../../src-common/data/constants';
import { LOCAL } from '../../../src-common/data/crs';
import type { Mesh } from '../../../src-common/data/mesh';
import type { PolygonModel } from '../../../src-common/data/polygons';
import { metric } from '../../../src-common/data/run';
import { statisticsOf } from '../../../src-common/data/statistics';
import { directSum } from '../../forward/mesh/direct';
import { seededRandom } from '../../numerics/random';
import { fromBodies } from '../../processing/volumes/zones';
import { BETAS } from '../../tools/density/charts';
import type { Inputs } from '../../tools/kit/execute';
import type { Example, ExampleContext, ExampleMetric } from '../example';
import { figureValue, rmsDifference } from '../interface/synthetic';
import { centroidOf, modelOf, profileTable, section } from './synthetic';

/** A parallelogram, in metres. Its base lies `dip` further along the profile than its top. */
interface Block {
  name: string;
  from: number;
  to: number;
  top: number;
  bottom: number;
  dip?: number;
  contrast: number;
  /** Where the part of the profile ends in which the bound is this block's contrast. */
  regionEnd: number;
}

/**
 * The meshes, contrasts, noise and, where the text gives them, the depths of the tops are those of
 * Gebre and Lewi (2022). The sizes of the bodies are ours, so their errors give scale only.
 */
interface Case extends Omit<Example, 'run'> {
  mesh: [nx: number, nz: number, cell: number];
  noise: number;
  blocks: Block[];
  /** Tables 1 and 2, in mGal and kg/m³. */
  published: { iterations: number; rms: number; error: number; byBeta: Record<number, number> };
}

/** The noise is a share of each datum, plus this share of the greatest, so that none is exact. */
const NOISE_FLOOR = 0.001;

/** The data come from cells this many times smaller than the inversion's. */
const FINER = 4;

const CASES: Case[] = [
  {
    name: 'compact-block',
    title: 'Compact inversion: one block',
    summary:
      'A synthetic block under a profile of 60 stations with 3% noise, by five depth weights.',
    mesh: [60, 20, 100],
    noise: 0.03,
    blocks: [
      {
        name: 'Block',
        from: 2500,
        to: 3500,
        top: 500,
        bottom: 900,
        contrast: 2000,
        regionEnd: 6000,
      },
    ],
    published: {
      iterations: 9,
      rms: 0.1054,
      error: 162.3,
      byBeta: { 1.5: 188.9, 2: 163.4, 3: 129.1 },
    },
  },
  {
    name: 'compact-two-blocks',
    title: 'Compact inversion: a flat and an upright block',
    summary: 'Two synthetic blocks of different density, each with an upper bound of its own.',
    mesh: [50, 12, 400],
    noise: 0.02,
    blocks: [
      {
        name: 'Flat block',
        from: 3600,
        to: 7200,
        top: 800,
        bottom: 2000,
        contrast: 2000,
        regionEnd: 10_000,
      },
      {
        name: 'Upright block',
        from: 13_200,
        to: 14_400,
        top: 800,
        bottom: 3200,
        contrast: 3000,
        regionEnd: 20_000,
      },
    ],
    published: { iterations: 9, rms: 0.7974, error: 306.9, byBeta: { 1: 385.2, 2: 418.9 } },
  },
  {
    name: 'compact-light-and-dense',
    title: 'Compact inversion: a light and a dense block',
    summary: 'Two synthetic blocks of opposite sign, with both bounds set by region.',
    mesh: [100, 20, 100],
    noise: 0.02,
    blocks: [
      {
        name: 'Light block',
        from: 2200,
        to: 3600,
        top: 400,
        bottom: 800,
        contrast: -1000,
        regionEnd: 5000,
      },
      {
        name: 'Dense block',
        from: 6600,
        to: 7100,
        top: 500,
        bottom: 1300,
        contrast: 1000,
        regionEnd: 10_000,
      },
    ],
    published: { iterations: 10, rms: 0.1684, error: 111.7, byBeta: { 1.5: 115.9 } },
  },
  {
    name: 'compact-three-bodies',
    title: 'Compact inversion: two blocks and a dyke',
    summary: 'A synthetic flat block, upright block and dipping dyke close together.',
    mesh: [90, 20, 50],
    noise: 0.02,
    blocks: [
      {
        name: 'Flat block',
        from: 500,
        to: 1200,
        top: 100,
        bottom: 300,
        contrast: 1000,
        regionEnd: 1600,
      },
      {
        name: 'Upright block',
        from: 2000,
        to: 2200,
        top: 200,
        bottom: 600,
        contrast: 2000,
        regionEnd: 2700,
      },
      {
        name: 'Dyke',
        from: 3080,
        to: 3280,
        top: 150,
        bottom: 550,
        dip: 400,
        contrast: 3000,
        regionEnd: 4500,
      },
    ],
    published: { iterations: 8, rms: 0.355, error: 249.8, byBeta: {} },
  },
];

function polygonsOf(name: string, blocks: Block[]): PolygonModel {
  const corners = blocks.flatMap(({ from, to, top, bottom, dip = 0 }) => [
    from,
    top,
    to,
    top,
    to + dip,
    bottom,
    from + dip,
    bottom,
  ]);
  const bodies = blocks.map(({ name, contrast }, i) => {
    return { name, contrast, outline: [0, 1, 2, 3].map((corner) => 4 * i + corner) };
  });
  return {
    kind: 'polygons',
    name: `${name} (synthetic)`,
    vertices: Float64Array.from(corners),
    bodies,
  };
}

function meshOf(name: string, bodies: PolygonModel, [nx, nz, cell]: Case['mesh']): Mesh {
  const { mesh } = section(nx, nz, cell);
  const values = fromBodies(bodies, mesh).map((density) => density || 0);
  return { kind: 'mesh', name, crs: LOCAL, ...mesh, quantity: 'density', values };
}

/** Each block's part of the profile runs from no contrast to its own. */
function boundsOf({ blocks, mesh: [, nz, cell] }: Case, keep: ExampleContext['keep']): Inputs {
  const regions = (name: string, bound: (a: number, b: number) => number): PolygonModel =>
    keep(
      polygonsOf(
        name,
        blocks.map(({ name, contrast, regionEnd }, i) => ({
          ...{ name, regionEnd, from: i && blocks[i - 1].regionEnd, to: regionEnd },
          ...{ top: 0, bottom: nz * cell, contrast: bound(0, contrast) },
        })),
      ),
    );
  return {
    ...(blocks.length > 1 && { upperBounds: regions('Upper bounds', Math.max) }),
    ...(blocks.some(({ contrast }) => contrast < 0) && {
      lowerBounds: regions('Lower bounds', Math.min),
    }),
  };
}

/** How far each block's centroid is from that of all the mass found in its part of the profile. */
function centroidErrors({ blocks, mesh }: Case, found: Mesh): number[] {
  return blocks.map(({ from, to, top, bottom, dip = 0, regionEnd }, i) => {
    const start = i && blocks[i - 1].regionEnd;
    const [x, , depth] = centroidOf(found, (at) => at > start && at < regionEnd);
    return Math.hypot(x - (from + to + dip) / 2, depth - (top + bottom) / 2) / mesh[2];
  });
}

async function runCase(given: Case, { keep, run }: ExampleContext): Promise<ExampleMetric[]> {
  const { blocks, noise, published } = given;
  const [nx, nz, cell] = given.mesh;
  const bodies = keep(polygonsOf('True bodies', blocks));
  const truth = keep(meshOf('True model (synthetic)', bodies, given.mesh));
  const { stations } = section(nx, nz, cell);
  const clean = directSum(
    meshOf('', bodies, [FINER * nx, FINER * nz, cell / FINER]),
    stations,
  ).run();
  const { min, max } = statisticsOf(clean);
  const deviations = clean.map((g) => noise * Math.abs(g) + NOISE_FLOOR * Math.max(max, -min));
  const random = seededRandom(1);
  const noisy = clean.map((g, i) => g + deviations[i] * random.normal());
  const gravity = keep(profileTable('Profile (synthetic)', stations.x, noisy, deviations));
  const inputs = { gravity, ...boundsOf(given, keep) };
  const bounds = [0, Math.max(...blocks.map(({ contrast }) => contrast))];
  const parameters = { bounds, cell, maxDepth: nz * cell, padding: 0 };

  const others: ExampleMetric[] = [];
  for (const beta of BETAS) {
    const found = modelOf(await run('invert-density', { ...parameters, beta }, inputs));
    const [key, error] = [String(beta).replace('.', ''), rmsDifference(found.values, truth.values)];
    const farthest = Math.max(...centroidErrors(given, found));
    others.push(
      {
        ...metric(`errorBeta${key}`, `RMS model error, β = ${beta}`, error, 'density'),
        published: published.byBeta[beta],
      },
      metric(`centroidBeta${key}`, `Maximum centroid error in cells, β = ${beta}`, farthest),
    );
  }
  const result = await run('invert-density', parameters, inputs);
  const found = modelOf(result);
  const error = rmsDifference(found.values, truth.values);
  return [
    ...centroidErrors(given, found).map((cells, i) =>
      metric(`centroid${i + 1}`, `${blocks[i].name}: centroid error in cells`, cells),
    ),
    {
      ...metric('iterations', 'Iterations', figureValue(result, 'iterations')),
      published: published.iterations,
    },
    {
      ...metric('rms', 'RMS residual', figureValue(result, 'rms'), 'gravity'),
      published: published.rms * MGAL,
    },
    {
      ...metric('error', 'RMS model error, fitted weight', error, 'density'),
      published: published.error,
    },
    ...others,
  ];
}

export const COMPACT_EXAMPLES: Example[] = CASES.map((each) => {
  const { name, title, summary } = each;
  return { name, title, summary, run: (context) => runCase(each, context) };
});
