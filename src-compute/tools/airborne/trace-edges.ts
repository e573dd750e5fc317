import { InputError } from '../../../src-common/data/errors';
import type { Grid } from '../../../src-common/data/grid';
import { metric } from '../../../src-common/data/run';
import { gradientCrests } from '../../processing/depths/edges';
import { continueField } from '../../processing/filters/vertical';
import { convertField } from '../../processing/gradients/convert';
import { integratedPoleField } from '../../processing/magnetics/pole';
import { reportFiltering, rounded, wavelengthRange } from '../kit/grids';
import { measures } from '../kit/parameters';
import { type RunContext, type ValuesOf, defineTool } from '../kit/tool';
import { readPoleReduction, reportPlaneFiltering } from './parts/pole';
import {
  AT_POLE_PARAMETERS,
  FIELD_GRID,
  HEIGHT_PARAMETERS,
  WEAKEST,
  checkVertical,
  columnOf,
  poleSettings,
  sourceTable,
} from './parts/sources';

const LEVELS = 10;

/** The top default level, as a share of the grid's longer side. Above it, the edges of the grid rule. */
const TOP_LEVEL = 0.1;

/** From one cell up, each higher than the last by the same factor. */
function defaultLevels(grid: Grid): number[] {
  const { shortest, longest } = wavelengthRange(grid);
  const [low, high] = [shortest / 2, Math.max(TOP_LEVEL * longest, shortest)];
  return Array.from({ length: LEVELS }, (_, i) =>
    rounded(low * (high / low) ** (i / (LEVELS - 1))),
  );
}

/** A field whose horizontal gradient peaks over edges as gravity's does. */
async function gravityLike(
  grid: Grid,
  values: ValuesOf<typeof AT_POLE_PARAMETERS>,
  context: RunContext,
): Promise<Float64Array> {
  if (grid.quantity === 'magnetic') {
    return integratedPoleField(grid, await readPoleReduction(grid, poleSettings(values), context));
  }
  if (grid.quantity === 'gravity') return grid.values;
  reportPlaneFiltering(grid, context);
  return convertField([{ component: 'g_zz', grid }], 'g_z');
}

export const traceEdges = defineTool({
  name: 'trace-edges',
  title: 'Trace edges across heights',
  summary:
    'Follows contacts and faults as the field is continued upwards, which shows how they dip.',
  group: 'separate',
  keywords: 'worms, multiscale edges, horizontal gradient maxima, lineaments, structure',
  manual: 'source-depths',
  method: () => [
    [
      'Gravity, or pseudo-gravity, is continued to each height, and the crests of its horizontal gradient are picked there (Hornby et al. 1999).',
      'Hornby P., Boschetti F. and Horowitz F. G. (1999). Analysis of potential field data in the wavelet domain. Geophysical Journal International 137, 175–196.',
    ],
  ],
  parameters: {
    grid: FIELD_GRID,
    levels: measures({
      label: 'Levels',
      help: `Heights above the grid, as 100,200,500. Left out, ${LEVELS} from one cell to a tenth of its width.`,
      quantity: 'length',
    }).optional(),
    weakest: WEAKEST,
    ...HEIGHT_PARAMETERS,
    ...AT_POLE_PARAMETERS,
  },
  outputs: { edges: { label: 'Edges', style: { pointSize: 3 } } },
  async run(values, context) {
    const { grid } = values;
    checkVertical(grid);
    const levels = [...new Set(values.levels ?? defaultLevels(grid))].sort((a, b) => a - b);
    if (levels[0] < 0) throw new InputError('The levels must not be below the grid.', 'levels');
    context.used('levels', levels);
    reportFiltering(grid, context);
    const field = { ...grid, values: await gravityLike(grid, values, context) };
    const points = levels.flatMap((level, i) => {
      context.progress({ fraction: i / levels.length, message: 'Tracing' });
      const crests = gradientCrests(continueField(field, level, 1), values.weakest / 100);
      const top = crests.reduce((most, { strength }) => Math.max(most, strength), 0);
      return crests.map((c) => ({ ...c, level, depth: level / 2, strength: c.strength / top }));
    });
    if (points.length === 0) {
      throw new InputError(`"${grid.name}" shows no edge; try a weaker one.`, 'weakest');
    }
    context.note(
      'Each edge is drawn half its level below the sensors: a guide, and no true depth.',
    );
    const others = [
      columnOf(points, { name: 'level', quantity: 'length' }, ({ level }) => level),
      columnOf(points, { name: 'strength', quantity: 'number' }, ({ strength }) => strength),
    ];
    return {
      outputs: { edges: await sourceTable(values, 'edges', points, others, context) },
      figures: [
        metric('levels', 'Levels', levels.length),
        metric('points', 'Points', points.length),
      ],
    };
  },
});
