import { centresOf } from '../../../src-common/data/mesh';
import { columnsOfMesh } from '../../../src-common/data/mesh-cells';
import { type Ring, crossingsAt } from '../../../src-common/data/ring';
import type { ToolResult } from '../../../src-common/data/run';
import { placesOf } from '../../../src-common/data/section/outline';

const ROWS = 400;

/** The intersection over the union of two sets of outlines, summed along level lines. */
export function overlapOfRings(a: Ring[], b: Ring[]): number {
  const depths = [...a, ...b].flatMap((ring) => Array.from(ring).filter((_, i) => i % 2 === 1));
  const [top, base] = [Math.min(...depths), Math.max(...depths)];
  let [both, either] = [0, 0];
  for (let row = 0; row < ROWS; row++) {
    const depth = top + ((row + 0.5) * (base - top)) / ROWS;
    const ends = [a, b].flatMap((rings, set) =>
      rings.flatMap((ring) => crossingsAt(ring, depth)).map((at) => ({ at, bit: 1 << set })),
    );
    ends.sort((p, q) => p.at - q.at);
    for (let k = 1, inside = 0; k < ends.length; k++) {
      inside ^= ends[k - 1].bit;
      if (inside) either += ends[k].at - ends[k - 1].at;
      if (inside === 3) both += ends[k].at - ends[k - 1].at;
    }
  }
  return both / either;
}

export function overlapInSection({ outputs: { outline } }: ToolResult, truth: Ring[]): number {
  if (outline.kind !== 'polygons') throw new TypeError('The outline is not a polygon model.');
  const found = outline.bodies.map((body) => placesOf(outline, body.outline).flat());
  return overlapOfRings(found, truth);
}

/** The same for a solid of constant contrast and known volume, by the centres of the cells. */
export function overlapInSpace(
  { outputs: { model } }: ToolResult,
  truth: { contrast: number; volume: number; holds(x: number, y: number, depth: number): boolean },
): number {
  if (model.kind !== 'mesh') throw new TypeError('The model is not a mesh.');
  const [{ x, y = x }, heights] = [columnsOfMesh(model), centresOf(model.z)];
  let [found, both] = [0, 0];
  model.values.forEach((value, cell) => {
    if (!(value / truth.contrast > 0.5)) return;
    const column = cell % x.length;
    found++;
    both += Number(truth.holds(x[column], y[column], -heights[Math.floor(cell / x.length)]));
  });
  return both / (found + truth.volume / (model.x[1] - model.x[0]) ** 3 - both);
}
