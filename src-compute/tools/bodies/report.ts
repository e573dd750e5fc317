import type { Chart } from '../../../src-common/data/chart';
import { InputError } from '../../../src-common/data/errors';
import { maxExhaustive } from '../../inverse/bodies/exhaustive';
import { DENSEST } from '../kit/model-parameters';
import { count, measure } from '../kit/parameters';

export const SEARCH_PARAMETERS = {
  contrast: measure({
    label: 'Density contrast',
    help: 'The bodies’ density less that of their host: negative for cavities or salt. It sets their radii; their centres and masses do not depend on its size.',
    quantity: 'density',
    min: -DENSEST,
    max: DENSEST,
  }),
  count: count({
    label: 'Number of bodies',
    help: 'Without it, bodies are added one at a time while the data call for them.',
    min: 1,
    max: 50,
  }).optional(),
};

/** Without a count, the search stops at this many bodies. */
export const MAX_BODIES = 20;

export function checkContrast(contrast: number): void {
  if (contrast === 0) throw new InputError('Density contrast must not be zero.', 'contrast');
}

export function checkExhaustive(bodies: number | undefined, candidates: number): void {
  const most = maxExhaustive(candidates);
  if (bodies === undefined || bodies <= most) return;
  throw new InputError(
    `An exhaustive search of ${candidates} places can find ${most} bodies at most, not ${bodies}; use the fast search.`,
    'count',
  );
}

export function countChart(axis: Chart['y'], misfits: number[]): Chart {
  return {
    title: 'Misfit by number of bodies',
    x: { label: 'Bodies', quantity: 'number' },
    y: { ...axis, log: misfits.every((misfit) => misfit !== 0) },
    series: [{ label: 'Best fit', mark: 'line', x: [...misfits.keys()], y: misfits }],
  };
}
