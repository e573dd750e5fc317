/** What a meter adds to gravity: its zero, its drift and the error of its scale. */
import { statisticsOf } from '../../../src-common/data/statistics';

/** One stay at a station: the mean of its readings, corrected for all but drift. */
export interface Visit {
  station: number;
  time: number;
  value: number;
  /** The meter, which has its own scale. */
  meter: number;
  /** A spell of work with one meter, which has its own drift. */
  loop: number;
  /** A loop or, after a tare, a part of one. It has its own zero. */
  segment: number;
}

export interface MeterTerms {
  /** Of each loop's polynomial in time. */
  degree: number;
  /**
   * Lets the drift bend as a cubic smoothing spline does. It is the variance that the drift's rate
   * gains over the longest loop, with that loop as the unit of time and a visit's error as that of gravity.
   */
  flexibility?: number;
  /** The meters whose scale is unknown, and the stations' gravity about which that is linearised. */
  scaled?: { meters: number[]; gravity: Float64Array };
}

/** A sparse row of the design matrix. */
export type Row = [unknown: number, coefficient: number][];

/** The spline is a series of sines, cut short where many loops would make the equations slow. */
const MAX_BENDS = { loop: 16, survey: 400 };

export function byNumber<T>(items: T[], key: (item: T) => number): T[][] {
  const groups: T[][] = [];
  for (const item of items) (groups[key(item)] ??= []).push(item);
  return groups;
}

/** A term of the drift as time runs from 0 to 1. High powers are too alike, so Chebyshev's serve. */
function driftShape(power: number, share: number): number {
  if (power <= 3) return share ** power;
  const x = Math.min(Math.max(2 * share - 1, -1), 1);
  return (Math.cos(power * Math.acos(x)) - (-1) ** power) / 2;
}

/** The unknowns: each segment's zero, each loop's drift one power after another, its bends, then the scales. */
export class MeterModel {
  readonly zeros: number;
  readonly size: number;
  readonly loops: { start: number; duration: number }[];
  /** The scales' unknowns are errors over this range of gravity. */
  readonly range: number;
  /** The unknowns from the first to before the second are bends, each expected to be about 1. */
  readonly bends: [number, number];
  private readonly degree: number;
  private readonly bendSizes: number[];
  private readonly scaled: NonNullable<MeterTerms['scaled']>;

  constructor(visits: Visit[], { degree, flexibility = 0, scaled }: MeterTerms) {
    this.degree = degree;
    this.scaled = scaled ?? { meters: [], gravity: new Float64Array(1) };
    const { min, max } = statisticsOf(this.scaled.gravity);
    this.range = max - min || 1;
    this.loops = byNumber(visits, ({ loop }) => loop).map((each) => ({
      start: each[0].time,
      duration: each[each.length - 1].time - each[0].time || 1,
    }));
    this.zeros = visits[visits.length - 1].segment + 1;
    const longest = Math.max(...this.loops.map(({ duration }) => duration));
    this.bendSizes = this.loops.map(({ duration }) =>
      Math.sqrt(2 * flexibility * (duration / longest) ** 3),
    );
    const each =
      flexibility && Math.min(MAX_BENDS.loop, Math.floor(MAX_BENDS.survey / this.loops.length));
    const start = this.zeros + degree * this.loops.length;
    this.bends = [start, start + each * this.loops.length];
    this.size = this.scaleTerm(this.scaled.meters.length);
  }

  driftTerms(loop: number): number[] {
    return Array.from({ length: this.degree }, (_, k) => this.zeros + k * this.loops.length + loop);
  }

  scaleTerm(index: number): number {
    return this.bends[1] + index;
  }

  private share(loop: number, time: number): number {
    return (time - this.loops[loop].start) / this.loops[loop].duration;
  }

  /** The drift's departure from the straight line between the ends of its loop. */
  bendRow({ loop }: Visit, time: number): Row {
    const [first, end] = this.bends;
    return Array.from({ length: (end - first) / this.loops.length }, (_, k) => {
      const wavenumber = (k + 1) * Math.PI;
      const shape = Math.sin(wavenumber * this.share(loop, time)) / wavenumber ** 2;
      return [first + k * this.loops.length + loop, this.bendSizes[loop] * shape];
    });
  }

  driftRow(loop: number, share: number): Row {
    return this.driftTerms(loop).map((at, k) => [at, driftShape(k + 1, share)]);
  }

  zeroRow(visit: Visit, time: number): Row {
    const { segment, loop } = visit;
    return [
      [segment, 1],
      ...this.driftRow(loop, this.share(loop, time)),
      ...this.bendRow(visit, time),
    ];
  }

  scaleRow({ meter, station }: Visit): Row {
    const { meters, gravity } = this.scaled;
    const index = meters.indexOf(meter);
    return index < 0 ? [] : [[this.scaleTerm(index), (gravity[station] - gravity[0]) / this.range]];
  }

  row(visit: Visit): Row {
    return [...this.zeroRow(visit, visit.time), ...this.scaleRow(visit)];
  }

  meanRow(visits: Visit[]): Row {
    const sums = new Map<number, number>();
    for (const [at, value] of visits.flatMap((visit) => this.row(visit))) {
      sums.set(at, (sums.get(at) ?? 0) + value / visits.length);
    }
    return [...sums];
  }
}
