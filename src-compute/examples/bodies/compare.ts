import { distanceBetween } from '../../inverse/bodies/moves';
import type { ToolResult } from '../../../src-common/data/run';
import { isNumeric, rowCount } from '../../../src-common/data/table';

/** The rows of a search's result without their masses: coordinates, and then the radius. */
export function foundBodies({ outputs: { bodies } }: ToolResult): number[][] {
  if (bodies.kind !== 'table') throw new TypeError('The bodies are not a table.');
  const columns = bodies.columns.filter(isNumeric).filter(({ name }) => name !== 'mass');
  return Array.from({ length: rowCount(bodies) }, (_, row) => columns.map((c) => c.values[row]));
}

/** The worst errors, when each true body is matched with the nearest one found. */
export function worstErrors(
  found: number[][],
  truth: number[][],
): { centre: number; radius: number } {
  const errors = truth.map((body) => {
    const last = body.length - 1;
    const gaps = found.map((other) => distanceBetween(body.slice(0, last), other));
    const centre = Math.min(...gaps);
    return { centre, radius: Math.abs(found[gaps.indexOf(centre)]?.[last] - body[last]) };
  });
  return {
    centre: Math.max(...errors.map(({ centre }) => centre)),
    radius: Math.max(...errors.map(({ radius }) => radius)),
  };
}
