import { measureBodies } from '../../../src-common/data/body';
import type { Chart } from '../../../src-common/data/chart';
import type { Crs } from '../../../src-common/data/crs';
import type { Dataset } from '../../../src-common/data/dataset';
import { type Mesh, meshSize } from '../../../src-common/data/mesh';
import type { Metric } from '../../../src-common/data/run';
import { statisticsOf } from '../../../src-common/data/statistics';
import type { Contrast, Domain } from '../../inverse/shape/domain';
import { fillOf } from '../../inverse/shape/front';
import { meshOf, outlineOf, silhouette } from '../../inverse/shape/outline';
import { bodyMaps } from '../../processing/volumes/body-maps';
import { bodyFigures } from '../../processing/volumes/report';
import { PLAN_AXES, SECTION_AXES, ringSeries } from '../kit/outline-charts';
import type { RunContext } from '../kit/tool';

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

function warnOfLimits({ values, ...geometry }: Mesh, context: RunContext): void {
  const { nx, ny } = meshSize(geometry);
  const atEnd = (index: number, count: number): boolean => count > 1 && (index + 1) % count < 2;
  const touches = (where: (cell: number) => boolean): boolean =>
    values.some((share, cell) => share > 0.5 && where(cell));
  if (touches((cell) => cell < nx * ny)) {
    context.warn('The body reaches the maximum depth; raise that, or check the contrast.');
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
