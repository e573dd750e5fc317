import { crsLabel } from '../../../src-common/data/crs';
import { type Dataset, summarise } from '../../../src-common/data/dataset';
import { regionsOverlap } from '../../../src-common/data/lattice';
import type { RunContext } from '../kit/tool';

type Placed = Extract<Dataset, { kind: 'grid' | 'table' | 'overlay' }>;

/**
 * A CSV seldom states its coordinate system, while the grid or the polygons beside it do. An input
 * with none takes that of a projected one on which it falls.
 */
export function shareSystems<Inputs extends Partial<Record<string, Placed>>>(
  inputs: Inputs,
  context: RunContext,
): Inputs {
  const all = Object.entries(inputs).flatMap(([key, each]) =>
    each ? [{ key, dataset: each }] : [],
  );
  const stated = all.map(({ dataset }) => dataset).filter(({ crs }) => crs.kind === 'epsg');
  const shared = all.map(({ key, dataset }) => {
    if (dataset.crs.kind !== 'local' || stated.length === 0) return [key, dataset];
    const { region } = summarise(dataset);
    const host = stated.find((other) => regionsOverlap(region, summarise(other).region));
    if (!host) return [key, dataset];
    context.note(
      `"${dataset.name}" states no coordinate system and falls on "${host.name}", so it is taken to be in ${crsLabel(host.crs)} too.`,
    );
    return [key, { ...dataset, crs: host.crs }];
  });
  return Object.fromEntries(shared) as Inputs;
}
