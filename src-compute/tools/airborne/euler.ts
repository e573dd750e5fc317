import { InputError } from '../../../src-common/data/errors';
import type { Grid } from '../../../src-common/data/grid';
import { cellSize } from '../../../src-common/data/lattice';
import { metric } from '../../../src-common/data/run';
import { formatMeasure } from '../../../src-common/data/units';
import { type EulerSettings, eulerDeconvolution } from '../../processing/depths/euler';
import { reportFiltering } from '../kit/grids';
import { measure } from '../kit/parameters';
import { type RunContext, defineTool } from '../kit/tool';
import { checkAnomaly } from '../kit/total-field';
import {
  FIELD_GRID,
  HEIGHT_PARAMETERS,
  SMOOTHING,
  columnOf,
  depthReport,
  smoothed,
  sourceTable,
} from './parts/sources';

/** The sides of the default windows, in cells, and of the smallest that can be solved. */
const WINDOWS = [8, 16, 32];
const SMALLEST_WINDOW = 4;

/** Found indices are trusted when they keep this share of the solutions that a sheet's index does. */
const TELLING_SHARE = 0.1;

/** With each window's own index where the data can tell it, and otherwise with a thin sheet's. */
function solve(
  grid: Grid,
  settings: EulerSettings,
  context: RunContext,
): ReturnType<typeof eulerDeconvolution> {
  const asked = eulerDeconvolution(grid, settings);
  if (settings.index !== undefined) return asked;
  const index = settings.indices.min + 1;
  const sheets = eulerDeconvolution(grid, { ...settings, index });
  if (asked.solutions.length >= TELLING_SHARE * sheets.solutions.length) return asked;
  context.used('index', index);
  context.warn(
    `The data are too noisy or too coarse to tell the structural index, so it is taken as ${index}, a dyke’s or a sill’s. Compact bodies lie deeper than shown; give their index.`,
  );
  return sheets;
}

export const euler = defineTool({
  name: 'euler',
  title: 'Euler deconvolution',
  summary: 'Estimates the places, depths and shapes of sources from a grid and its derivatives.',
  group: 'depth',
  keywords: 'depth to source, structural index, magnetic basement, dykes, aeromagnetic',
  manual: 'source-depths',
  method: ({ index }) => [
    [
      'Euler’s equation is solved in moving windows (Reid et al. 1990), with a plane as the background. A solution is kept if its window has strong gradients and holds it, its depth is precise, and others lie near it.',
      'Reid A. B., Allsop J. M., Granser H., Millett A. J. and Somerton I. W. (1990). Magnetic interpretation in three dimensions using Euler deconvolution. Geophysics 55, 80–91.',
    ],
    index === undefined && [
      'Where the data can tell it, each window’s structural index is solved for too, and rounded.',
    ],
  ],
  parameters: {
    grid: FIELD_GRID,
    index: measure({
      label: 'Structural index',
      help: 'For magnetics and gradients: 0 a contact, 1 a dyke, 2 a pipe, 3 a sphere. For gravity, one less. Left out, each window finds its own.',
      quantity: 'number',
      min: -1,
      max: 4,
    }).optional(),
    window: measure({
      label: 'Window',
      help: `Its side, about three times the depth sought. Left out, windows of ${WINDOWS.join(', ')} cells.`,
      quantity: 'length',
      positive: true,
    }).optional(),
    tolerance: measure({
      label: 'Maximum depth error (%)',
      help: 'A solution whose depth has a larger standard error is left out.',
      quantity: 'number',
      positive: true,
      max: 100,
    }).default(5),
    continuation: SMOOTHING,
    ...HEIGHT_PARAMETERS,
  },
  outputs: { solutions: { label: 'Euler solutions' } },
  async run(values, context) {
    const { grid, index, window } = values;
    if (grid.quantity === 'magnetic') checkAnomaly(grid, 'grid');
    reportFiltering(grid, context);
    const { width, height } = cellSize(grid);
    const cell = Math.max(width, height);
    if (window && window < SMALLEST_WINDOW * cell) {
      throw new InputError(
        `The window must span ${SMALLEST_WINDOW} cells, or ${formatMeasure(SMALLEST_WINDOW * cell, 'length')}.`,
        'window',
      );
    }
    const { grid: raised, lift } = smoothed(grid, values.continuation, context);
    const { solutions: all, counts } = solve(
      raised,
      {
        index,
        indices: grid.quantity === 'gravity' ? { min: -1, max: 2 } : { min: 0, max: 3 },
        windows: window ? [window] : WINDOWS.map((cells) => cells * cell),
        tolerance: values.tolerance / 100,
        progress: (fraction) => context.progress({ fraction, message: 'Solving in windows' }),
      },
      context,
    );
    if (counts.windows === 0) {
      throw new InputError(`No window fits in the known cells of "${grid.name}".`, 'window');
    }
    const kept = all.map((s) => ({ ...s, depth: s.depth - lift })).filter(({ depth }) => depth > 0);
    if (kept.length === 0) {
      throw new InputError(
        `No solution passed: of ${counts.windows} windows, ${counts.inside} held their source and ${counts.precise} of those were precise. Try another window, a larger depth error or more continuation.`,
      );
    }
    const solutions = await sourceTable(
      values,
      'Euler solutions',
      kept,
      [
        columnOf(kept, { name: 'structural_index', quantity: 'number' }, (s) => s.index),
        columnOf(kept, { name: 'sd', quantity: 'depth', uncertainty: true }, (s) => s.error),
      ],
      context,
    );
    const { figures, charts } = depthReport(kept);
    return {
      outputs: { solutions },
      figures: [
        metric('windows', 'Windows', counts.windows),
        metric('strong', 'With strong gradients', counts.strong),
        metric('inside', 'Holding their source', counts.inside),
        metric('precise', 'With a precise depth', counts.precise),
        ...figures,
      ],
      charts,
    };
  },
});
