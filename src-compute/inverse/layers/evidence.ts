/** What is known of the tops themselves, as readings: picks, wells, known areas and limits. */
import { type TopPoint, seenPoints } from '../../../src-common/data/layered-model';
import { type Frame, columnAt, edgeRegion } from '../../../src-common/data/lattice';
import type { Place } from './plane';
import type { LayersPrior } from './prior';
import type { LayersProblem } from './problem';
import type { Reading } from './reading';

/** A known area is met to this share of the top's standard deviation. */
const FIRMNESS = 0.03;

/** Only this many cells in from its edge does a known area say anything of the rest. */
export const RIM = 2;

/** The reading of a sum of tops, each times its gain, that should have this value. */
export function topsReading(
  prior: LayersPrior,
  set: string,
  place: Place,
  tops: [field: number, gain: number][],
  value = 0,
  variance = 0,
): Reading {
  const { plane, fields, trend } = prior;
  const gains = fields.map(() => 0);
  for (const [field, gain] of tops) {
    gains[field] = gain;
    value -= gain * plane.sample(fields[field].mean, place);
  }
  fields.forEach((field, k) => {
    if (field.of === 'hidden') gains[k] = gains[field.top];
  });
  const terms = trend.map(
    ({ field, shape }) => gains[field] && gains[field] * plane.sample(shape, place),
  );
  const tapered = fields.map(({ taper }, field) =>
    taper ? gains[field] * plane.sample(taper, place) : 0,
  );
  return {
    set,
    tapered,
    x: place.x,
    y: place.y,
    gains,
    distances: fields.map(() => 0),
    trend: terms,
    value,
    variance,
  };
}

export interface Pick {
  layer: number;
  field: number;
  point: TopPoint;
  reading: Reading;
}

/** Whether a point is on the model's cells. Along a profile any is. */
export function onModel(start: Frame, { x, y }: Place): boolean {
  const { south, north } = edgeRegion(start.lattice);
  const column = columnAt(start, x);
  const across = start.lattice.ny === 1 || (y >= south && y <= north);
  return across && column >= -0.5 && column <= start.lattice.nx - 0.5;
}

export function readPicks(problem: LayersProblem, prior: LayersPrior): Pick[] {
  return prior.tops.flatMap(({ layer, field }) =>
    seenPoints(problem.model.layers[layer].top)
      .filter((point) => onModel(problem.start, point))
      .map((point) => {
        const [place, variance] = [prior.plane.place(point.x, point.y), (point.error ?? 0) ** 2];
        const reading = topsReading(
          prior,
          `picks ${field}`,
          place,
          [[field, 1]],
          point.height,
          variance,
        );
        return { layer, field, point, reading };
      }),
  );
}

/** The cells of known areas that lie near free ones. */
export function readRims({ start }: LayersProblem, prior: LayersPrior): Reading[] {
  const { plane } = prior;
  const { nx, ny } = plane;
  return prior.tops.flatMap(({ layer, field }) => {
    const { top } = start.layers[layer];
    const free = prior.fields[field].loose ?? [];
    const nearFree = (cell: number): boolean => {
      const [column, row] = [cell % nx, Math.floor(cell / nx)];
      for (let j = Math.max(row - RIM, 0); j <= Math.min(row + RIM, ny - 1); j++)
        for (let i = Math.max(column - RIM, 0); i <= Math.min(column + RIM, nx - 1); i++)
          if (free[j * nx + i]) return true;
      return false;
    };
    const variance = (FIRMNESS * prior.fields[field].size) ** 2;
    return [...top.keys()]
      .filter((cell) => !free[cell] && nearFree(cell))
      .map((cell) =>
        topsReading(prior, `known ${field}`, plane.centre(cell), [[field, 1]], top[cell], variance),
      );
  });
}
