import { metric } from '../../../src-common/data/run';
import type { Table } from '../../../src-common/data/table';
import type { Example, ExampleContext, ExampleMetric } from '../example';
import type { Parameters } from '../../tools/kit/execute';
import { foundBodies, worstErrors } from './compare';
import { BACKGROUND, type Rectangle, CONTRAST, type Circle, SIDE, squareData } from './square';

/* The paper shows its bodies only in pictures, so these positions and sizes are our own. */

// prettier-ignore
const THREE: Circle[] = [[0.275, 0.725, 0.1], [0.725, 0.625, 0.08], [0.425, 0.225, 0.06]];

// prettier-ignore
export const FOUR: Circle[] = [
  [0.26, 0.27, 0.1], [0.74, 0.24, 0.08], [0.72, 0.73, 0.1], [0.23, 0.76, 0.07],
];

/** Shapes, and the squares of which they consist. */
// prettier-ignore
const SHAPES: Record<string, [label: string, squares: Rectangle[]]> = {
  squares: ['Three squares', [[0.15, 0.3, 0.15, 0.3], [0.65, 0.85, 0.3, 0.5], [0.3, 0.45, 0.7, 0.85]]],
  rectangle: ['Square and rectangle', [[0.2, 0.3, 0.7, 0.8], [0.4, 0.6, 0.2, 0.4], [0.6, 0.8, 0.2, 0.4]]],
  ell: ['L shape', [[0.3, 0.5, 0.3, 0.5], [0.5, 0.7, 0.3, 0.5], [0.3, 0.5, 0.5, 0.7]]],
};

const inMetres = (circles: Circle[]): number[][] => circles.map((c) => c.map((v) => v * SIDE));

/** Runs the search; by default as published, with its centres on the subgrid. */
async function search(
  { run }: ExampleContext,
  boundary: Table,
  parameters: Parameters,
): Promise<number[][]> {
  const usual = { contrast: CONTRAST, background: BACKGROUND, search: 'grid' };
  return foundBodies(await run('find-discs', { ...usual, ...parameters }, { boundary }));
}

function errorFigures(
  key: string,
  label: string,
  found: number[][],
  truth: Circle[],
): ExampleMetric[] {
  const { centre, radius } = worstErrors(found, inMetres(truth));
  return [
    metric(`${key}Centre`, `${label}: centre error`, centre, 'length'),
    metric(`${key}Radius`, `${label}: radius error`, radius, 'length'),
  ];
}

function example(
  name: string,
  title: string,
  summary: string,
  run: (context: ExampleContext) => AsyncGenerator<ExampleMetric>,
): Example {
  return {
    name: `discs-${name}`,
    title: `Kohn-Vogelius: ${title}`,
    summary: `${summary} Synthetic data on a square, after Canelas, Laurain and Novotny (2014).`,
    async run(context) {
      const figures: ExampleMetric[] = [];
      for await (const each of run(context)) figures.push(each);
      return figures;
    },
  };
}

export const CANELAS_EXAMPLES: Example[] = [
  example(
    'subgrid',
    'the subgrid',
    'One disc, sought on two subgrids and off them.',
    async function* (context) {
      const circles: Circle[] = [[0.32, 0.68, 0.1]];
      const data = context.keep(squareData('One disc (synthetic)', { circles }));
      for (const subgrid of [10, 20]) {
        const found = await search(context, data, { count: 1, subgrid });
        yield* errorFigures(`subgrid${subgrid}`, `${subgrid} × ${subgrid}`, found, circles);
      }
      const found = await search(context, data, { count: 1, search: 'exhaustive' });
      yield* errorFigures('refined', 'Refined', found, circles);
    },
  ),

  example(
    'contrast',
    'a wrong contrast',
    'A wrong contrast changes the radii but not the centres.',
    async function* (context) {
      const circles = THREE.slice(0, 2);
      const data = context.keep(squareData('Two discs (synthetic)', { circles }));
      for (const gamma of [20, 5]) {
        const contrast = BACKGROUND * (gamma - 1);
        const found = await search(context, data, { count: 2, contrast });
        yield errorFigures(`gamma${gamma}`, `γ₁ = ${gamma}`, found, circles)[0];
        yield {
          ...metric(`gamma${gamma}Radius`, `γ₁ = ${gamma}: larger radius`, found[0][2], 'length'),
          truth: circles[0][2] * SIDE,
        };
      }
    },
  ),

  example(
    'count',
    'the number of discs',
    'One, two and three discs, counted by adding one at a time.',
    async function* (context) {
      for (const count of [1, 2, 3]) {
        const circles = THREE.slice(0, count);
        const data = context.keep(squareData(`Discs: ${count} (synthetic)`, { circles }));
        const found = await search(context, data, {});
        const label = `Found among ${count}`;
        yield { ...metric(`count${count}`, label, found.length), truth: count, published: count };
      }
    },
  ),

  example(
    'shapes',
    'other shapes',
    'Squares, a rectangle and an L, each drawn with three discs.',
    async function* (context) {
      for (const [key, [label, boxes]] of Object.entries(SHAPES)) {
        const data = context.keep(squareData(`${label} (synthetic)`, { boxes }));
        const equal = boxes.map(([west, east, south, north]): Circle => {
          return [(west + east) / 2, (south + north) / 2, (east - west) / Math.sqrt(Math.PI)];
        });
        const found = await search(context, data, { count: 3, search: 'exhaustive' });
        yield* errorFigures(key, label, found, equal);
      }
    },
  ),

  example(
    'sizes',
    'unlike sizes',
    'A small disc far from a large one, and close to it.',
    async function* (context) {
      for (const [key, at] of [
        ['far', 0.825],
        ['close', 0.575],
      ] as const) {
        const circles: Circle[] = [
          [0.375, 0.375, 0.2],
          [at, at, 0.03],
        ];
        const data = context.keep(squareData(`Small disc, ${key} (synthetic)`, { circles }));
        const found = await search(context, data, { count: 2 });
        yield* errorFigures(key, `Small disc ${key}`, found, circles);
      }
    },
  ),

  example(
    'noise',
    'four discs in noise',
    'Four discs with 1, 2, 4 and 8% of noise in the flux.',
    async function* (context) {
      for (const percent of [1, 2, 4, 8]) {
        const sources = { circles: FOUR, noise: percent / 100 };
        const data = context.keep(squareData(`Four discs, ${percent}% noise (synthetic)`, sources));
        const found = await search(context, data, { count: 4, search: 'fast' });
        yield* errorFigures(`noise${percent}`, `${percent}% noise`, found, FOUR);
      }
    },
  ),
];
