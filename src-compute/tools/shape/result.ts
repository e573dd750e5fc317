import type { Domain } from '../../inverse/shape/domain';
import { fillOf } from '../../inverse/shape/front';
import { measureBodies } from '../../../src-common/data/body';
import { contoursOf } from '../../../src-common/graphics/contours';
import type { Chart } from '../../../src-common/data/chart';
import { type Crs, LOCAL } from '../../../src-common/data/crs';
import type { Dataset } from '../../../src-common/data/dataset';
import { makeGrid } from '../../../src-common/data/grid';
import { type Mesh, meshSize } from '../../../src-common/data/mesh';
import type { PolygonModel } from '../../../src-common/data/polygons';
import type { Metric } from '../../../src-common/data/run';
import { type Place, joinOutlines } from '../../../src-common/data/section/outline';
import { statisticsOf } from '../../../src-common/data/statistics';
import { crossingsAt, signedArea } from '../../../src-common/data/ring';
import { bodyMaps } from '../../processing/volumes/body-maps';
import { bodyFigures } from '../../processing/volumes/report';
import type { RunContext } from '../kit/tool';
import { ringSeries } from '../bodies/report';
import { PLAN_AXES, SECTION_AXES } from '../bodies/survey';
import type { Contrast } from './start';

/** A vertex within this share of a cell of the line between its neighbours is left out. */
const STRAIGHT = 0.03;

/** The body's outlines when it is seen along one axis, or in its own plane if that is left out. */
function silhouette(domain: Domain, phi: Float64Array, along?: number): Float64Array[] {
  const { axes, strides, cell, room } = domain;
  const [a, b] = [...axes.keys()].filter((axis) => axis !== along);
  const [nx, ny] = [axes[a].length, axes[b].length];
  const [depth, step] = along === undefined ? [1, 0] : [axes[along].length, strides[along]];
  const values = new Float64Array(nx * ny).fill(-Infinity);
  for (let node = 0; node < values.length; node++) {
    const first = (node % nx) * strides[a] + Math.floor(node / nx) * strides[b];
    for (let k = 0, i = first; k < depth; k++, i += step) {
      values[node] = Math.max(values[node], Math.min(phi[i], room[i]));
    }
  }
  const lattice = { nx, ny, x0: axes[a][0], y0: axes[b][0], dx: cell, dy: cell };
  // An interval beyond all values leaves the zero contour alone. It ends on its first point.
  const contours = contoursOf(makeGrid({ crs: LOCAL, lattice }, 'φ', 'number', values), 1e9);
  return contours.map(({ points }) => points.subarray(2));
}

const withDepths = (ring: Float64Array): Float64Array => ring.map((at, i) => (i % 2 ? 0 - at : at));

/** Draws a body with its start and the limits of the mesh: in section, or in 3D from one side. */
export function outlineChart(
  domain: Domain,
  start: Float64Array,
  view: 'section' | 'plan' = 'section',
): (phi: Float64Array) => Chart {
  const { x, y, z } = domain.geometry;
  const plan = view === 'plan' && y;
  const shown = (ring: Float64Array): Float64Array => (plan ? ring : withDepths(ring));
  const rings = (of: Float64Array): Float64Array[] =>
    silhouette(domain, of, y && (plan ? 2 : 1)).map(shown);
  const [[left, right], [low, high]] = [x, plan || z].map((e) => [e[1], e[e.length - 2]]);
  const limits = shown(Float64Array.of(left, low, right, low, right, high, left, high));
  const guide = ringSeries('Start and limits', [...rings(start), limits], 'guide');
  const section = { ...SECTION_AXES, ...(y && { x: PLAN_AXES.x }) };
  return (phi) => ({
    title: plan ? 'Body from above' : y ? 'Body from the south' : 'Body in section',
    ...(plan ? PLAN_AXES : section),
    equalAspect: true,
    series: [ringSeries('Outline', rings(phi)), guide],
  });
}

function thinned(ring: Float64Array, tolerance: number): Place[] {
  const all = Array.from({ length: ring.length / 2 }, (_, i): Place => [
    ring[2 * i],
    0 - ring[2 * i + 1],
  ]);
  const kept = [all[0]];
  for (let i = 1, from = 0; i < all.length; i++) {
    const [a, b] = [all[from], all[(i + 1) % all.length]];
    const off = (p: Place): number =>
      Math.abs((p[0] - a[0]) * (b[1] - a[1]) - (p[1] - a[1]) * (b[0] - a[0]));
    const limit = tolerance * Math.hypot(b[0] - a[0], b[1] - a[1]);
    if (all.slice(from + 1, i + 1).some((p) => off(p) >= limit)) kept.push(all[(from = i)]);
  }
  return kept;
}

function meanContrast(ring: Float64Array, { axes }: Domain, contrast: Contrast): number {
  let [sum, total] = [0, 0];
  for (const height of axes[1]) {
    const widths = crossingsAt(ring, height).map((at, k) => (k % 2 ? at : -at));
    const width = widths.reduce((a, b) => a + b, 0);
    sum += width * contrast([ring[0], height]);
    total += width;
  }
  return total ? Number((sum / total).toPrecision(10)) : contrast([ring[0], ring[1]]);
}

/** A hole in a body becomes a body of the opposite contrast. */
function outlineOf(domain: Domain, phi: Float64Array, contrast: Contrast): PolygonModel {
  const rings = silhouette(domain, phi).sort((a, b) => signedArea(b) - signedArea(a));
  const bodies = rings.map((ring, i) => ({
    name: `${signedArea(ring) > 0 ? 'Body' : 'Hole'} ${i + 1}`,
    contrast: Math.sign(signedArea(ring)) * meanContrast(ring, domain, contrast),
    places: thinned(ring, STRAIGHT * domain.cell),
  }));
  return joinOutlines(
    'Body outline',
    bodies.filter(({ places }) => places.length > 2),
  );
}

/** The mesh without its rim, with air blank. */
function meshOf(
  domain: Domain,
  crs: Crs,
  value: (cell: number) => number,
): Omit<Mesh, 'name' | 'quantity'> {
  const { x, y, z } = domain.geometry;
  const values = Float64Array.from(domain.inner, (i) => (domain.room[i] > 0 ? value(i) + 0 : NaN));
  return {
    kind: 'mesh',
    crs,
    x: x.slice(1, -1),
    ...(y && { y: y.slice(1, -1) }),
    z: z.slice(1, -1),
    values,
  };
}

function warnOfLimits({ values, ...geometry }: Mesh, context: RunContext): void {
  const { nx, ny } = meshSize(geometry);
  const atEnd = (index: number, count: number): boolean => count > 1 && (index + 1) % count < 2;
  const touches = (where: (cell: number) => boolean): boolean =>
    values.some((share, cell) => share > 0.5 && where(cell));
  if (touches((cell) => cell < nx * ny)) {
    context.warn('The body reaches the greatest depth; raise that, or check the contrast.');
  }
  if (touches((cell) => atEnd(cell % nx, nx) || atEnd(Math.floor(cell / nx), ny))) {
    context.warn(
      'The body reaches a side of the mesh; widen the padding, or remove the regional field.',
    );
  }
}

type BodyOutputs = Partial<
  Record<'outline' | 'model' | 'shape' | 'top' | 'base' | 'thickness', Dataset>
>;

export function describeBody(
  domain: Domain,
  phi: Float64Array,
  { crs, contrast }: { crs: Crs; contrast: Contrast },
  context: RunContext,
): { outputs: BodyOutputs; figures: Metric[] } {
  const shape: Mesh = {
    ...meshOf(domain, crs, (i) => fillOf(phi[i])),
    name: 'Body shape',
    quantity: 'number',
  };
  const densities = meshOf(domain, crs, (i) => fillOf(phi[i]) * domain.contrast[i]);
  const model: Mesh = { ...densities, name: 'Body contrast', quantity: 'density' };
  const solid = { ...model, values: Float64Array.from(domain.inner, (i) => domain.contrast[i]) };
  const [measures] = measureBodies(solid, 1, (cell) => (shape.values[cell] > 0.5 ? 0 : -1));
  const { min, max } = statisticsOf(solid.values.filter((_, cell) => shape.values[cell] > 0.5));
  const varies = min < max;
  warnOfLimits(shape, context);
  if (varies) {
    context.note(
      model.y
        ? 'The contrast varies within the body, so take its surface from the shape, not the model.'
        : 'The contrast varies within the body; each outline carries its mean, and the model all of it.',
    );
  }
  return {
    outputs: {
      outline: model.y ? undefined : outlineOf(domain, phi, contrast),
      model,
      shape: model.y && varies ? shape : undefined,
      ...(model.y && bodyMaps(shape, [0.5, 1])),
    },
    figures: bodyFigures(model, measures).filter(({ key }) => key !== 'cells'),
  };
}
