import type { LinearOperator } from '../../numerics/linear-operator';
import { rowMatrix } from '../../numerics/row-matrix';
import { boxRowOperator } from './box-rows';
import {
  CORNER_SECONDS,
  type Plan,
  type Scene,
  ENTRY_SECONDS,
  seenFrom,
  writeCells,
} from './kernel';

/** A larger matrix is kept in single precision. */
const MAX_DOUBLES = 8e6;

type Progress = (fraction: number) => void;

function writeRow(scene: Scene, station: number, out: Float64Array | Float32Array, at = 0): void {
  writeCells(scene.corner, seenFrom(scene, station, scene.edges), out, at);
}

function inDoubles(scene: Scene, progress?: Progress): LinearOperator {
  const count = scene.stations[0].length;
  const entries = new Float64Array(count * scene.cells);
  for (let station = 0; station < count; station++) {
    progress?.(station / count);
    writeRow(scene, station, entries, station * scene.cells);
  }
  return rowMatrix(entries, scene.cells);
}

/** Each row is one box: a single line of all the cells. */
function inSingles(scene: Scene, progress?: Progress): LinearOperator {
  const { cells } = scene;
  return boxRowOperator(
    {
      stations: scene.stations[0].length,
      cells,
      rowFor(station, arena) {
        const entries = arena.f32(cells);
        writeRow(scene, station, entries);
        return { layout: arena.i32([0, cells, 1, 1, cells, cells]), entries };
      },
      valuesIn: (arena) => ({ values: arena.f64(cells) }),
    },
    progress,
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
    setupSeconds: entries * CORNER_SECONDS,
    productSeconds: entries * ENTRY_SECONDS,
    build: (progress) => (large ? inSingles : inDoubles)(scene, progress),
  };
}
