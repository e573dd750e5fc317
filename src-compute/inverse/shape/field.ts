import type { AttractionComponent } from '../../../src-common/data/component';
import {
  type MeshStations,
  type Scene,
  sceneOf,
  seenFrom,
  writeCells,
} from '../../forward/mesh/kernel';
import { G } from '../../../src-common/data/constants';
import { InputError } from '../../../src-common/data/errors';
import type { Simulation } from '../core/simulation';
import type { Domain } from './domain';
import { fillOf } from './front';

/** Beyond this many cells a cube or a square attracts like its centre, to about 1 part in 1000. */
const NEAR = 3;

const MEMORY_BUDGET = 1e9;

/** A cell's attraction at 1 kg/m³: each component at every station in turn. */
interface Column {
  values: Float32Array;
  norm: number;
}

/**
 * The body's gravity, kept up to date as cells fill and empty. Only cells near its surface
 * change, so only their sensitivities are held, and a step costs no more on a larger mesh.
 * Its Jacobian is `Motion`'s, by the few unknowns of one step.
 */
export class BodyField implements Pick<Simulation, 'forward'> {
  private readonly scenes: Scene[];
  private readonly count: number;
  private readonly attraction: Float64Array;
  private readonly projected: Float32Array;
  private readonly filled: Float64Array;
  private readonly columns: (Column | undefined)[];

  constructor(
    private readonly domain: Domain,
    stations: MeshStations,
    private readonly component: 'g_z' | 'g_modulus',
    /** Each station's field is multiplied by its weight. */
    private readonly weights: Float64Array = stations.x.map(() => 1),
  ) {
    const all: AttractionComponent[] = stations.y ? ['g_z', 'g_e', 'g_n'] : ['g_z', 'g_e'];
    const components = component === 'g_modulus' ? all : all.slice(0, 1);
    this.scenes = components.map((axis) => sceneOf(domain.geometry, [{ stations, field: axis }]));
    this.count = stations.x.length;
    this.attraction = new Float64Array(this.count * components.length);
    this.projected = new Float32Array(this.count);
    this.filled = new Float64Array(domain.room.length);
    this.columns = Array.from(this.filled, () => undefined);
  }

  private columnOf(cell: number): Column {
    const { scenes, count, domain, weights } = this;
    const { profile, stations } = scenes[0];
    const [xs, ys, zs] = stations;
    const centre = domain.centre(cell);
    const [x, y, z] = profile ? [centre[0], 0, centre[1]] : centre;
    const strength = G * (profile ? 2 * domain.cell ** 2 : domain.cell ** 3);
    const near = (NEAR * domain.cell) ** 2;
    const values = new Float32Array(this.attraction.length);
    for (let i = 0; i < count; i++) {
      const east = x - xs[i],
        north = y - ys[i],
        down = zs[i] - z;
      const square = east * east + north * north + down * down;
      if (square < near) {
        this.writeExactly(values, i, [x, y, z]);
        continue;
      }
      const scale = strength / (profile ? square : square * Math.sqrt(square));
      values[i] = scale * down;
      if (scenes.length > 1) values[count + i] = scale * east;
      if (scenes.length > 2) values[2 * count + i] = scale * north;
    }
    let square = 0;
    for (let k = 0; k < values.length; k += count) {
      for (let i = 0; i < count; i++) square += (values[k + i] *= weights[i]) ** 2;
    }
    return { values, norm: Math.sqrt(square) };
  }

  private writeExactly(values: Float32Array, station: number, centre: number[]): void {
    const half = this.domain.cell / 2;
    const [x, y, z] = centre.map((at) => Float64Array.of(at - half, at + half));
    const [first] = this.scenes;
    const edges = seenFrom(first, station, [x, first.profile ? first.edges[1] : y, z]);
    this.scenes.forEach(({ kernels }, k) =>
      writeCells(kernels[0].corner, edges, values, k * this.count + station),
    );
  }

  private fill(cell: number, share: number): void {
    const change = (share - this.filled[cell]) * this.domain.contrast[cell];
    this.filled[cell] = share;
    if (change === 0) return;
    const { attraction } = this;
    const { values } = this.columns[cell] ?? this.columnOf(cell);
    for (let i = 0; i < values.length; i++) attraction[i] += change * values[i];
  }

  /** The data of the body inside a level set, which differs from the last only in `changed`. */
  forward(phi: Float64Array, changed = this.domain.inner): Float64Array {
    for (const cell of changed) this.fill(cell, fillOf(phi[cell]));
    return this.predicted();
  }

  /** Lets go of the sensitivities of all cells but these. */
  keepOnly(cells: Int32Array): void {
    if (4 * cells.length * this.attraction.length > MEMORY_BUDGET) {
      const message = `A surface of ${cells.length} cells under ${this.count} stations would need over 1 GB of memory; use larger cells.`;
      throw new InputError(message, 'cell');
    }
    const kept = Array.from(cells, (cell) => this.columns[cell]);
    this.columns.fill(undefined);
    cells.forEach((cell, k) => (this.columns[cell] = kept[k]));
  }

  /** What the stations would measure, in m/s². */
  predicted(): Float64Array {
    const { attraction, count } = this;
    if (this.component === 'g_z') return attraction.slice();
    const squares = new Float64Array(count);
    for (let i = 0; i < attraction.length; i++) squares[i % count] += attraction[i] ** 2;
    return squares.map(Math.sqrt);
  }

  /** The derivative of the data by a cell's density (eq. 33), and the norm of its attraction. */
  sensitivity(cell: number, predicted: Float64Array): Column {
    const column = (this.columns[cell] ??= this.columnOf(cell));
    if (this.component === 'g_z') return column;
    const { attraction, count, projected } = this;
    for (let i = 0; i < count; i++) {
      let sum = 0;
      for (let k = i; k < attraction.length; k += count) sum += attraction[k] * column.values[k];
      projected[i] = predicted[i] > 0 ? sum / predicted[i] : 0;
    }
    return { values: projected, norm: column.norm };
  }
}
