import { LOCAL } from '../../../src-common/data/crs';
import type { PolygonModel } from '../../../src-common/data/polygons';
import { circleRing } from '../../../src-common/data/ring';
import { metric } from '../../../src-common/data/run';
import { type Place, joinOutlines } from '../../../src-common/data/section/outline';
import type { Table } from '../../../src-common/data/table';
import { type Inputs, type Parameters, executeTool } from '../../tools/kit/execute';
import { invertShape } from '../../tools/shape/invert-shape';
import type { Example, ExampleMetric } from '../example';
import { type SectionCase, CIRCLES, SALT, noisyData } from './bodies';
import { overlapInSection } from './overlap';

const MISFITS = {
  kr: 'Kantorovich-Rubinstein',
  l1: 'L1',
  l2: 'L2',
};
const PERCENTS = [20, 40, 60, 80];
const DRAWS = 10;

/** The paper has no stopping rule. By this many steps the misfits have all but stopped falling. */
const CONVERGED = { iterations: 100, draws: 5 };

function polygonsOf(name: string, rings: number[][], contrast: number): PolygonModel {
  const outlined = rings.map((ring, k) => ({
    name: `Body ${k + 1}`,
    contrast,
    places: ring.flatMap((at, i): Place[] => (i % 2 ? [] : [[at, ring[i + 1]]])),
  }));
  return joinOutlines(name, outlined);
}

export function profileOf({ stations }: SectionCase, name: string, values: Float64Array): Table {
  const columns: Table['columns'] = [
    { name: 'distance', quantity: 'distance', values: stations.x },
    { name: 'height', quantity: 'height', values: stations.height },
    { name: 'gravity', quantity: 'gravity', values },
  ];
  return { kind: 'table', name, crs: LOCAL, columns, main: 'gravity' };
}

/** The paper's experiment: the modulus, its ellipse, its mesh and its c. */
export function experiment(
  model: SectionCase,
  percent: number,
  seed: number,
): { parameters: Parameters; inputs: Record<'gravity' | 'start', Table | PolygonModel> } {
  const [distance, depth, half] = model.start;
  const ellipse = circleRing(0, depth, half).map((at, i) => (i % 2 ? at : distance + 2 * at));
  const { modulus } = noisyData(model, percent / 100, seed);
  return {
    parameters: {
      component: 'modulus',
      contrast: model.contrast,
      contrastGradient: model.gradient || undefined,
      transport: 2 / model.c,
      cell: model.cell,
      padding: distance - 2 * half,
      minDepth: 0,
      maxDepth: model.depth,
    },
    inputs: {
      gravity: profileOf(model, `Modulus, ${percent}% noise (synthetic)`, modulus),
      start: polygonsOf('Starting ellipse (synthetic)', [ellipse], meanOf(model)),
    },
  };
}

const meanOf = ({ contrast, gradient, start }: SectionCase): number =>
  contrast + gradient * start[1];

interface Trials {
  draws: number;
  /** Without it the stopping rule applies. */
  iterations?: number;
}

/** The mean overlap with the truth, over the seeds from 1 to `draws`. */
export async function meanOverlap(
  model: SectionCase,
  percent: number,
  misfit: keyof typeof MISFITS,
  { draws, iterations }: Trials,
): Promise<number> {
  let sum = 0;
  for (let seed = 1; seed <= draws; seed++) {
    const { parameters, inputs } = experiment(model, percent, seed);
    const result = await executeTool(
      invertShape,
      { ...parameters, misfit, iterations },
      inputs as Inputs,
    );
    sum += overlapInSection(result, model.rings);
  }
  return sum / draws;
}

function sectionExample(
  model: SectionCase,
  about: Omit<Example, 'run'>,
  trials: Trials = { draws: DRAWS },
): Example {
  return {
    ...about,
    async run({ keep, run, progress }) {
      const figures: ExampleMetric[] = [];
      for (const percent of PERCENTS) {
        for (const misfit of Object.keys(MISFITS) as (keyof typeof MISFITS)[]) {
          const label = `${percent}% noise, ${MISFITS[misfit]}`;
          progress({ fraction: figures.length / (3 * PERCENTS.length), message: label });
          const overlap = await meanOverlap(model, percent, misfit, trials);
          figures.push(metric(`${misfit}Noise${percent}`, `Overlap, ${label}`, overlap));
        }
      }
      keep(polygonsOf('True body (synthetic)', model.rings, meanOf(model)));
      const { parameters, inputs } = experiment(model, 0, 1);
      const result = await run(
        'invert-shape',
        { ...parameters, iterations: trials.iterations },
        {
          gravity: keep(inputs.gravity),
          start: keep(inputs.start),
        },
      );
      return [
        metric('exact', 'Overlap, no noise', overlapInSection(result, model.rings)),
        ...figures,
      ];
    },
  };
}

export const SECTION_EXAMPLES = [
  sectionExample(CIRCLES, {
    name: 'two-circles',
    title: 'Level set: two circles',
    summary: `One ellipse splits into two synthetic circles, after Li and Qian (2022). The overlap with the truth is a mean of ${DRAWS} draws for each misfit and level of noise.`,
  }),
  sectionExample(SALT, {
    name: 'salt-wall',
    title: 'Level set: a salt wall',
    summary: `A synthetic salt body whose contrast grows with depth. The overlap with the truth is a mean of ${DRAWS} draws for each misfit and level of noise.`,
  }),
  ...Object.entries({ 'two-circles': CIRCLES, 'salt-wall': SALT }).map(([name, model]) =>
    sectionExample(
      model,
      {
        name: `${name}-converged`,
        title: `Level set: ${name.replace('-', ' ')}, to convergence`,
        summary: `The synthetic ${name.replace('-', ' ')} with no stopping rule, as in Li and Qian (2022). It takes some minutes.`,
      },
      CONVERGED,
    ),
  ),
];
