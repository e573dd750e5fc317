import { type Crs, sameCrs } from '../../src-common/data/crs';
import { messageOf } from '../../src-common/data/errors';
import {
  type ControlFit,
  type ControlPoint,
  describeFit,
  fitControlPoints,
} from '../../src-common/data/georeference';
import { transformBetween } from '../../src-common/data/projection';
import type { Cursor } from '../views/view';

/** A point that has been clicked in the picture, and may still lack its place on the map. */
export type DraftPoint = Pick<ControlPoint, 'column' | 'row'> & Partial<ControlPoint>;

const isPlaced = (point: DraftPoint): point is ControlPoint =>
  point.x !== undefined && point.y !== undefined;

/** The control points of a picture as the user gathers them, and their fit. */
export class Placing {
  crs = $state.raw<Crs>({ kind: 'geographic' });
  points = $state.raw<DraftPoint[]>([]);
  /** The point that a click on the map places. */
  current = $state(-1);

  readonly placed = $derived(this.points.filter(isPlaced));
  readonly #fit: ControlFit | string = $derived.by(() => {
    try {
      return fitControlPoints(this.placed, this.crs);
    } catch (error) {
      return messageOf(error);
    }
  });
  readonly ready = $derived(typeof this.#fit !== 'string');
  readonly remark = $derived(
    typeof this.#fit === 'string'
      ? { text: this.#fit, doubtful: this.placed.length >= 3 }
      : describeFit(this.#fit),
  );

  constructor(crs: Crs, points: ControlPoint[] = []) {
    [this.crs, this.points] = [crs, points];
  }

  /** In metres; undefined until there is something to check the point against. */
  residual(point: DraftPoint): number | undefined {
    if (typeof this.#fit === 'string' || this.placed.length < 4 || !isPlaced(point))
      return undefined;
    return this.#fit.residuals[this.placed.indexOf(point)];
  }

  /** A new point, unless the last has no place yet: that one moves. */
  mark(column: number, row: number): void {
    const last = this.points.at(-1);
    const unused = last && last.x === undefined && last.y === undefined;
    this.points = [...(unused ? this.points.slice(0, -1) : this.points), { column, row }];
    this.current = this.points.length - 1;
  }

  change(index: number, change: Partial<ControlPoint>): void {
    this.points = this.points.with(index, { ...this.points[index], ...change });
  }

  remove(index: number): void {
    this.points = this.points.toSpliced(index, 1);
    this.current = -1;
  }

  async pick({ crs, x, y }: Cursor['place']): Promise<void> {
    const index = this.current;
    if (index < 0) return;
    const [east, north] = sameCrs(crs, this.crs)
      ? [x, y]
      : (await transformBetween(crs, this.crs))(x, y);
    if (Number.isFinite(east + north)) this.change(index, { x: east, y: north });
  }

  /** Points keep their places on the Earth. Local metres have none, so they keep their numbers. */
  async useSystem(crs: Crs): Promise<void> {
    const local = crs.kind === 'local' || this.crs.kind === 'local';
    const move = local ? undefined : await transformBetween(this.crs, crs);
    this.points = this.points.map((point) => {
      const [x, y] = move && isPlaced(point) ? move(point.x, point.y) : [];
      return x !== undefined && y !== undefined && Number.isFinite(x + y)
        ? { ...point, x, y }
        : point;
    });
    this.crs = crs;
  }
}
