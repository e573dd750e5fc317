import type { LinearOperator } from '../../numerics/linear-operator';
import { rowMatrix } from '../../numerics/row-matrix';
import { boxRowOperator } from './box-rows';
import {
  type Building,
  cornerSeconds,
  kernelAt,
  type Plan,
  type Scene,
  ENTRY_SECONDS,
  seenFrom,
  writeCells,
} from './kernel';

/** A larger matrix is kept in single precision. */
const MAX_DOUBLES = 8e6;

function writeRow(scene: Scene, station: number, out: Float64Array | Float32Array, at = 0): void {
  writeCells(kernelAt(scene, station).corner, seenFrom(scene, station, scene.edges), out, at);
}

function inDoubles(scene: Scene, { progress }: Building = {}): LinearOperator {
  const count = scene.stations[0].length;
  const entries = new Float64Array(count * scene.cells);
  for (let station = 0; station < count; station++) {
    progress?.(station / count);
    writeRow(scene, station, entries, station * scene.cells);
  }
  return rowMatrix(entries, scene.cells);
}

/** Each row is one box: a single line of all the cells. */
function inSingles(scene: Scene, building?: Building): LinearOperator {
  const { cells } = scene;
  return boxRowOperator(
    {
      stations: scene.stations[0].length,
      cells,
      rowsIn: (arena) => (station) => {
        const entries = arena.f32(cells);
        writeRow(scene, station, entries);
        return { layout: arena.i32([0, cells, 1, 1, cells, cells]), entries };
      },
      valuesIn: (arena) => ({ values: arena.f64(cells) }),
    },
    building,
  );
}

export function planStored(scene: Scene): Plan {
  const count = scene.stations[0].length;
  const entries = count * scene.cells;
  const large = entries > MAX_DOUBLES;
  return {
    form: 'stored',
    // Doubles are held twice: the kernels have a copy.
    bytes: entries * (large ? 4 : 16),
    setupSeconds: entries * cornerSeconds(scene),
    productSeconds: entries * ENTRY_SECONDS,
    build: (building) => (large ? inSingles : inDoubles)(scene, building),
  };
}
