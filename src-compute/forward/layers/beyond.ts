import { cellSize, edgeRegion } from '../../../src-common/data/lattice';
import type { Frame, Region } from '../../../src-common/data/lattice';
import { chebyshevNodes, chebyshevRate, lagrangeWeights } from '../../numerics/chebyshev';
import { dot } from '../../numerics/dense';
import { extentOf } from '../../numerics/extent';
import { addTo } from '../../numerics/vectors';
import type { LinearComponent } from '../derivative';
import type { DepthBasis } from '../interface/depth-basis';
import type { Sites } from '../interface/geometry';
import { geometryOn } from '../interface/model';

/** Of each interpolation, as a share of the sharpest part of this field, which is a small part. */
const TOLERANCE = 1e-3;

/** On the plane the strips are this many metres long, which loses depth / 10¹⁰ of a slab's field. */
const ENDLESS = 1e10;

/** Nodes from which a smooth function is interpolated anywhere in a range. */
interface Axis {
  nodes: Float64Array;
  weights(at: number): Float64Array;
}

/** `distance` is from the range to the nearest singular point, in the range's own unit. */
function axisOver(min: number, max: number, distance: number, tolerance = TOLERANCE): Axis {
  const half = (max - min) / 2;
  const count = Math.ceil(Math.log(tolerance) / -Math.log(chebyshevRate(0, distance / half)));
  const nodes = chebyshevNodes(count > 1 ? count : 1).map((x) => min + half * (1 + x));
  return {
    nodes,
    weights(at) {
      const weights = new Float64Array(nodes.length);
      lagrangeWeights(weights, nodes, at);
      return weights;
    },
  };
}

/** A strip or a corner beyond the edge, and the edge cells whose mass it carries in some share. */
interface Piece {
  region: Region;
  cells: number[];
  shares: number[];
}

/** The strips at a few places along each side stand for those of all its cells. */
function piecesAround(frame: Frame, distance: number): Piece[] {
  const { nx, ny, x0, y0, dx, dy } = frame.lattice;
  const edge = edgeRegion(frame.lattice);
  const round = frame.crs.kind === 'geographic';
  const aside = round ? (360 - nx * dx) / 2 : ENDLESS;
  const [south, north] = round ? [-90, 90] : [-ENDLESS, ENDLESS];
  type Span = { from: number; to: number; indices: number[]; shares: number[] };
  const outside = (from: number, to: number, index: number): Span[] =>
    to - from > 1e-6 ? [{ from, to, indices: [index], shares: [1] }] : [];
  const inside = (count: number, start: number, step: number, metres: number): Span[] => {
    const axis = axisOver(0, count - 1, distance / metres);
    const indices = Array.from({ length: count }, (_, i) => i);
    const weights = indices.map((i) => axis.weights(i));
    return Array.from(axis.nodes, (node, j) => ({
      from: start + (node - 0.5) * step,
      to: start + (node + 0.5) * step,
      indices,
      shares: weights.map((each) => each[j]),
    }));
  };
  const { width, height } = cellSize(frame);
  const columns = [
    ...outside(edge.west - aside, edge.west, 0),
    ...outside(edge.east, edge.east + aside, nx - 1),
  ];
  const rows = [...outside(south, edge.south, 0), ...outside(edge.north, north, ny - 1)];
  const crossed = (across: Span[], up: Span[]): Piece[] =>
    across.flatMap((a) =>
      up.map((b) => ({
        region: { west: a.from, east: a.to, south: b.from, north: b.to },
        cells: b.indices.flatMap((row) => a.indices.map((column) => row * nx + column)),
        shares: b.shares.flatMap((share) => a.shares.map((each) => each * share)),
      })),
    );
  return [
    ...crossed(columns, [...rows, ...inside(ny, y0, dy, height)]),
    ...crossed(inside(nx, x0, dx, width), rows),
  ];
}

/** Takes the fields of sheets at an axis's depths to that of each unit moment, a row for each moment. */
function momentWeights({ count, depths, transform }: DepthBasis, axis: Axis): Float64Array[] {
  return Array.from({ length: count }, (_, k) => {
    const row = new Float64Array(axis.nodes.length);
    depths.forEach((depth, shell) => addTo(row, axis.weights(depth), transform[k * count + shell]));
    return row;
  });
}

/**
 * The field of a frame's edge cells carried on outwards: for ever on the plane, and to the poles
 * and the opposite meridian on the sphere. The stations are at least `distance` metres inside the
 * edge, so it is smooth in the place of both station and source, and is interpolated in both.
 */
export class Beyond {
  private readonly sites: Sites;
  private readonly pieces: Piece[];
  /** Of the stations' column, row and height. */
  private readonly axes: Axis[];
  /** The weights of each station along each axis. */
  private readonly weights: Float64Array[][];
  private readonly toMoments: Float64Array[];
  /** For each piece and each depth, the field of a unit sheet at the nodes of `axes`. */
  private readonly sheets: Float64Array[][];

  constructor(
    frame: Frame,
    sites: Sites,
    { basis, component }: { basis: DepthBasis; component: LinearComponent },
    distance: number,
  ) {
    const { width, height } = cellSize(frame);
    const { x0, y0, dx, dy } = frame.lattice;
    const places = [sites.u, sites.v, sites.height];
    this.sites = sites;
    this.pieces = piecesAround(frame, distance);
    this.axes = [width, height, 1].map((metres, i) => {
      const { min, max } = extentOf(places[i]);
      return axisOver(min, max, distance / metres, i < 2 ? TOLERANCE : TOLERANCE ** 2);
    });
    this.weights = this.axes.map((axis, i) => {
      const known = new Map(Array.from(new Set(places[i]), (at) => [at, axis.weights(at)]));
      return Array.from(places[i], (at) => known.get(at) as Float64Array);
    });
    const depths = axisOver(basis.range.top, basis.range.bottom, distance, TOLERANCE ** 2);
    this.toMoments = momentWeights(basis, depths);
    const [us, vs, heights] = this.axes.map(({ nodes }) => [...nodes]);
    this.sheets = this.pieces.map(({ region: { west, east, south, north } }) => {
      const [x, y] = [(west + east) / 2, (south + north) / 2];
      const lattice = { nx: 1, ny: 1, x0: x, y0: y, dx: east - west, dy: north - south };
      const geometry = geometryOn({ crs: frame.crs, lattice }, component);
      const nodes = heights.flatMap((level) =>
        vs.flatMap((v) =>
          us.map((u) => ({
            u: (x0 + u * dx - x) / lattice.dx,
            v: (y0 + v * dy - y) / lattice.dy,
            height: level,
          })),
        ),
      );
      return Array.from(depths.nodes, (depth) =>
        Float64Array.from(nodes, (at) => geometry.sheet(at, 0, 0, depth)),
      );
    });
  }

  /** Adds the field for these moments of the frame's cells. */
  addField(field: Float64Array, moments: Float64Array): void {
    const { toMoments } = this;
    const count = toMoments.length;
    const atNodes = this.noNodes();
    this.pieces.forEach(({ cells, shares }, piece) => {
      const masses = new Float64Array(toMoments[0].length);
      toMoments.forEach((row, k) => {
        const moment = cells.reduce(
          (sum, cell, i) => sum + shares[i] * moments[cell * count + k],
          0,
        );
        addTo(masses, row, moment);
      });
      masses.forEach((mass, depth) => addTo(atNodes, this.sheets[piece][depth], mass));
    });
    const [across] = this.weights;
    this.eachRun(atNodes, (from, to, lines, factors) => {
      const line = new Float64Array(lines[0].length);
      lines.forEach((each, i) => addTo(line, each, factors[i]));
      for (let station = from; station < to; station++)
        field[station] += dot(line, across[station]);
    });
  }

  /** The transpose of `addField`. */
  addMoments(moments: Float64Array, field: Float64Array): void {
    const { toMoments } = this;
    const count = toMoments.length;
    const atNodes = this.noNodes();
    const [across] = this.weights;
    this.eachRun(atNodes, (from, to, lines, factors) => {
      const line = new Float64Array(lines[0].length);
      for (let station = from; station < to; station++)
        addTo(line, across[station], field[station]);
      lines.forEach((each, i) => addTo(each, line, factors[i]));
    });
    this.pieces.forEach(({ cells, shares }, piece) => {
      const masses = Float64Array.from(this.sheets[piece], (sheet) => dot(sheet, atNodes));
      toMoments.forEach((row, k) => {
        const moment = dot(row, masses);
        cells.forEach((cell, i) => (moments[cell * count + k] += shares[i] * moment));
      });
    });
  }

  private noNodes(): Float64Array {
    return new Float64Array(this.axes.reduce((count, { nodes }) => count * nodes.length, 1));
  }

  /** Visits each run of stations in one row at one height, with the lines of nodes and their weights there. */
  private eachRun(
    atNodes: Float64Array,
    visit: (from: number, to: number, lines: Float64Array[], factors: Float64Array) => void,
  ): void {
    const { v, height } = this.sites;
    const [, up, levels] = this.weights;
    const [columns, rows] = this.axes.map(({ nodes }) => nodes.length);
    const lines = Array.from({ length: atNodes.length / columns }, (_, i) =>
      atNodes.subarray(i * columns, (i + 1) * columns),
    );
    const factors = new Float64Array(lines.length);
    for (let from = 0, to = 1; from < v.length; from = to++) {
      while (v[to] === v[from] && height[to] === height[from]) to++;
      for (let i = 0; i < factors.length; i++)
        factors[i] = up[from][i % rows] * levels[from][Math.floor(i / rows)];
      visit(from, to, lines, factors);
    }
  }
}
