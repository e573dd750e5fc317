/** What moving a horizon does to the field, from the cells that moved alone, so that it follows a drag. */
import { DEGREE, EARTH_RADIUS } from '../../../src-common/data/constants';
import { type LaidLayer, densityAt } from '../../../src-common/data/laid-model';
import { type Frame, columnsAround } from '../../../src-common/data/lattice';
import type { Positions } from '../../../src-common/data/projection';
import { statisticsOf } from '../../../src-common/data/statistics';
import { type Block, BlockTree, type Vector } from './block-tree';

type Range = [from: number, to: number];

/** Part of a column, with its change of density. */
interface Slab {
  top: number;
  bottom: number;
  density: number;
}

/** A last layer that compacts is followed down for this many of its scales. */
const SCALES_FOLLOWED = 5;

/** A slab is no thicker than its cell is wide, or than this share of its depth under the stations. */
const THICKEST = 0.5;

/** Edge cells go on outwards for this many times the model's length, or degrees on the sphere. */
const BEYOND = { lengths: 8, degrees: 30 };

/** Gauss's two points lie this share of a range either side of its middle. */
const GAUSS = Math.sqrt(1 / 12);

const LEVEL_AXES: Block['axes'] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

function densityIn(layers: LaidLayer[], cell: number, height: number): number {
  const layer = layers.findLast(({ top }) => top[cell] > height);
  return layer ? densityAt(layer.density, cell, layer.top[cell] - height) : 0;
}

/** A slab with the mass of a density that varies, moved so as to have its centre of mass too. */
function uniformSlab(top: number, bottom: number, density: (height: number) => number): Slab {
  const [middle, off] = [(top + bottom) / 2, GAUSS * (top - bottom)];
  const [upper, lower] = [density(middle + off), density(middle - off)];
  const rise = upper * lower > 0 ? (off * (upper - lower)) / (upper + lower) : 0;
  return { top: top + rise, bottom: bottom + rise, density: (upper + lower) / 2 };
}

/** A cell's range along an axis and, at an edge, ranges of doubling length out to `ends`. */
function rangesOf(index: number, count: number, start: number, step: number, ends: Range): Range[] {
  const ranges: Range[] = [[start + (index - 0.5) * step, start + (index + 0.5) * step]];
  for (let at = ranges[0][0], size = step; index === 0 && at > ends[0]; at -= size, size *= 2)
    ranges.push([Math.max(at - size, ends[0]), at]);
  for (
    let at = ranges[0][1], size = step;
    index === count - 1 && at < ends[1];
    at += size, size *= 2
  )
    ranges.push([at, Math.min(at + size, ends[1])]);
  return ranges;
}

export class FieldChange {
  private readonly round: boolean;
  private readonly stations: Pick<Block, 'centre' | 'axes'>[];
  private readonly lowest: number;
  /** How far the edges go on, in x and in y. */
  private readonly ends: [Range, Range];

  /** The stations are in the frame's system, with heights above sea level. */
  constructor(
    private readonly frame: Frame,
    { x, y, height }: Positions & { height: Float64Array },
  ) {
    this.round = frame.crs.kind === 'geographic';
    this.stations = Array.from(x, (east, i) => this.place(east, y[i], height[i]));
    this.lowest = statisticsOf(height).min;
    const { nx, ny, x0, y0, dx, dy } = frame.lattice;
    const reach = this.round ? BEYOND.degrees : BEYOND.lengths * Math.max(nx * dx, ny * dy);
    const aside = this.round ? Math.min(reach, (360 - nx * dx) / 2) : reach;
    const pole = this.round ? 90 : Infinity;
    this.ends = [
      [x0 - dx / 2 - aside, x0 + (nx - 0.5) * dx + aside],
      [Math.max(y0 - reach, -pole), Math.min(y0 + ny * dy + reach, pole)],
    ];
  }

  /** The field of `after` less that of `before` at each station. Only their tops may differ. */
  between(before: LaidLayer[], after: LaidLayer[]): Float64Array {
    const { nx, ny, x0, y0, dx, dy } = this.frame.lattice;
    const moved = [...before.keys()].filter((i) => before[i].top !== after[i].top);
    const columns = columnsAround(this.frame) ?? nx;
    const blocks: Block[] = [];
    for (let cell = 0; cell < nx * ny; cell++) {
      if (cell % nx >= columns || moved.every((i) => before[i].top[cell] === after[i].top[cell]))
        continue;
      const slabs = this.slabs(before, after, cell);
      for (const across of rangesOf(cell % nx, nx, x0, dx, this.ends[0])) {
        for (const along of rangesOf(Math.floor(cell / nx), ny, y0, dy, this.ends[1]))
          blocks.push(...slabs.map((slab) => this.block(across, along, slab)));
      }
    }
    const tree = new BlockTree(blocks);
    return new Float64Array(this.stations.length).map((_, i) =>
      tree.fieldAt(this.stations[i].centre, this.stations[i].axes[2]),
    );
  }

  /** A law of burial moves with its top, so the change may reach through the whole layer. */
  private slabs(before: LaidLayer[], after: LaidLayer[], cell: number): Slab[] {
    const levels = [...before, ...after].map(({ top }) => top[cell]).sort((a, b) => b - a);
    const scales = before.map(({ density }) => density.compaction?.scale);
    levels.push(levels[levels.length - 1] - SCALES_FOLLOWED * (scales.at(-1) ?? 0));
    const change = (height: number): number =>
      densityIn(after, cell, height) - densityIn(before, cell, height);
    const width = this.frame.lattice.dy * (this.round ? DEGREE * EARTH_RADIUS : 1);
    const shortest = Math.min(...scales.map((scale) => scale ?? Infinity));
    const slabs: Slab[] = [];
    for (let i = 1; i < levels.length; i++) {
      if (change((levels[i - 1] + levels[i]) / 2) === 0) continue;
      for (let top = levels[i - 1], bottom; top > levels[i]; top = bottom) {
        const depth = Math.abs(this.lowest - top);
        bottom = Math.max(top - Math.max(Math.min(width, shortest), THICKEST * depth), levels[i]);
        slabs.push(uniformSlab(top, bottom, change));
      }
    }
    return slabs;
  }

  private place(x: number, y: number, height: number): Pick<Block, 'centre' | 'axes'> {
    if (!this.round) return { centre: [x, y, height], axes: LEVEL_AXES };
    const [sinX, cosX] = [Math.sin(x * DEGREE), Math.cos(x * DEGREE)];
    const [sinY, cosY] = [Math.sin(y * DEGREE), Math.cos(y * DEGREE)];
    const up: Vector = [cosY * cosX, cosY * sinX, sinY];
    return {
      centre: up.map((share) => share * (EARTH_RADIUS + height)) as Vector,
      axes: [[-sinX, cosX, 0], [-sinY * cosX, -sinY * sinX, cosY], up],
    };
  }

  private block([west, east]: Range, [south, north]: Range, { top, bottom, density }: Slab): Block {
    const [y, height] = [(south + north) / 2, (top + bottom) / 2];
    const { centre, axes } = this.place((west + east) / 2, y, height);
    const metres = this.round ? DEGREE * (EARTH_RADIUS + height) : 1;
    const width = (east - west) * metres * (this.round ? Math.cos(y * DEGREE) : 1);
    return {
      centre,
      axes,
      half: [width / 2, ((north - south) * metres) / 2, (top - bottom) / 2],
      density,
    };
  }
}
