import { type Threshold, edgesReached, measureBodies } from '../../../src-common/data/body';
import type { Chart } from '../../../src-common/data/chart';
import type { Crs } from '../../../src-common/data/crs';
import type { Dataset } from '../../../src-common/data/dataset';
import type { Mesh } from '../../../src-common/data/mesh';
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

/** The body is the cells that it fills by half or more. */
const BODY: Threshold = [0.5, 1];

const EDGE_WARNINGS = {
  bottom: 'The body reaches the maximum depth; raise that, or check the contrast.',
  side: 'The body reaches a side of the mesh; widen the padding, or remove the regional field.',
};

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
  const solid = Float64Array.from(domain.inner, (i) => domain.contrast[i]);
  const [measures] = measureBodies(model, 1, (cell) => (shape.values[cell] > 0.5 ? 0 : -1));
  const { min, max, mean } = statisticsOf(solid.filter((_, cell) => shape.values[cell] > 0.5));
  const varies = min < max;
  for (const edge of edgesReached(shape, BODY)) context.warn(EDGE_WARNINGS[edge]);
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
      ...(model.y && bodyMaps(shape, BODY)),
    },
    figures: bodyFigures(model, measures, mean).filter(({ key }) => key !== 'cells'),
  };
}
