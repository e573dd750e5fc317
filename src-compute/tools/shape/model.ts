import { LOCAL } from '../../../src-common/data/crs';
import { type DensityModel, gridsOf } from '../../../src-common/data/density';
import { InputError } from '../../../src-common/data/errors';
import { LIMITS } from '../../../src-common/data/limits';
import { statisticsOf } from '../../../src-common/data/statistics';
import { formatMeasure } from '../../../src-common/data/units';
import { contrastIn, contrastOf } from '../../forward/interface/contrast';
import { radiusOf } from '../../inverse/bodies/bodies';
import { type Contrast, Domain } from '../../inverse/shape/domain';
import type { Start } from '../../inverse/shape/starts';
import { roundSpacing } from '../../processing/editing/frames';
import { interfaceModel } from '../kit/interface-model';
import type { BodySurvey } from '../kit/plane-survey';
import type { RunContext } from '../kit/tool';

/** A density model that varies sideways is read at this many places along each side. */
const SAMPLES = 64;

/** A proposed cell is this share of the starting body's radius, unless that gives too many. */
const PROPOSED = {
  profile: { share: 1 / 12, cells: 1e5 },
  map: { share: 1 / 6, cells: 2.5e5 },
};

export async function contrastUnder(
  { crs, layout, stations }: BodySurvey,
  values: { contrast?: number; contrastGradient?: number; densityModel?: DensityModel },
  context: RunContext,
): Promise<Contrast> {
  const { densityModel } = values;
  if (!stations.y && densityModel && gridsOf(densityModel.law).length) {
    const message = `"${densityModel.name}" varies over a map; under a profile, use one that varies with depth alone.`;
    throw new InputError(message, 'densityModel');
  }
  const [[x0, y0 = 0], step] = [layout.low, layout.length / (SAMPLES - 1)];
  const rows = stations.y ? Math.ceil((layout.high[1] - y0) / step) + 1 : 1;
  const frame = { crs, lattice: { nx: SAMPLES, ny: rows, x0, y0, dx: step, dy: step } };
  const { law } = await interfaceModel({ ...values, referenceDepth: 0 }, frame, context);
  const contrast = contrastOf(law);
  const node = (offset: number, count: number): number =>
    Math.max(0, Math.min(Math.round(offset / step), count - 1));
  return (at) => {
    const column = node(at[1] - y0, rows) * SAMPLES + node(at[0] - x0, SAMPLES);
    return contrastIn(contrast, column, -at[at.length - 1]);
  };
}

interface Limits {
  cell?: number;
  padding?: number;
  minDepth?: number;
  maxDepth?: number;
}

/** The box in which the body may move: around the start, and from the ground to well below it. */
function boxAround(start: Start, { layout, stations }: BodySurvey, limits: Limits): number[][] {
  const last = start.low.length - 1;
  const ground = statisticsOf(stations.height);
  if (
    layout.low.some(
      (low, k) =>
        start.high[k] < low - layout.length || start.low[k] > layout.high[k] + layout.length,
    )
  ) {
    throw new InputError('The start lies far from the stations; check its coordinates.', 'start');
  }
  const reach = Math.max(ground.mean - start.low[last], radiusOf(start.size, last === 1));
  const margin = limits.padding ?? 1.5 * reach;
  const top = Math.min(ground.max, -(limits.minDepth ?? -Infinity));
  const bottom = -(limits.maxDepth ?? reach - Math.min(start.low[last], top));
  if (!(bottom < top)) {
    const [deep, shallow] = [bottom, top].map((height) => formatMeasure(0 - height, 'depth'));
    const message = `A maximum depth of ${deep} leaves no room below ${shallow}; both are below sea level.`;
    throw new InputError(message, 'maxDepth');
  }
  return [
    start.low.map((at, axis) => (axis === last ? bottom : at - margin)),
    start.high.map((at, axis) => (axis === last ? top : at + margin)),
  ];
}

export function domainAround(
  start: Start,
  survey: BodySurvey,
  contrast: Contrast,
  limits: Limits,
  context: RunContext,
): Domain {
  const [low, high] = boxAround(start, survey, limits);
  const volume = low.reduce((product, from, axis) => product * (high[axis] - from), 1);
  const { share, cells } = survey.stations.y ? PROPOSED.map : PROPOSED.profile;
  const finest = (volume / cells) ** (1 / low.length);
  const proposed = Math.max(share * radiusOf(start.size, low.length === 2), finest);
  const cell = limits.cell ?? roundSpacing(proposed, LOCAL).value;
  const shown = formatMeasure(cell, 'length');
  if (volume / cell ** low.length > LIMITS.shapeCells) {
    const message = `Cells of ${shown} would be over ${LIMITS.shapeCells / 1e6} million; use larger ones, such as ${formatMeasure(proposed, 'length', 2)}.`;
    throw new InputError(message, 'cell');
  }
  if (limits.cell === undefined) context.note(`The cells are ${shown} wide.`);
  context.used('cell', cell);
  context.used('maxDepth', 0 - low[low.length - 1]);
  context.used('padding', start.low[0] - low[0]);
  // Whole multiples of the cell make the maps of different runs line up.
  const corner = low.map((at, k) =>
    k < low.length - 1 ? cell * Math.floor(at / cell + 1e-6) : at,
  );
  const ground = (place: number[]): number => survey.layout.ground(place);
  return new Domain({ low: corner, high, cell, ground, contrast });
}
