import { makeGrid } from '../../src-common/data/grid';
import { layModel } from '../../src-common/data/laid-model';
import { cellCentres } from '../../src-common/data/lattice';
import { gripTop } from '../../src-common/data/section/horizon';
import { statisticsOf } from '../../src-common/data/statistics';
import { FieldChange } from '../../src-compute/forward/layers/change';
import { LayersOperator } from '../../src-compute/forward/layers/operator';

const [CELLS, MOVES] = [200, 40];
const lattice = { nx: CELLS, ny: CELLS, x0: 0, y0: 0, dx: 2000, dy: 2000 };
const frame = { crs: { kind: 'local' }, lattice };
const { x, y } = cellCentres(lattice);
const stations = { x, y, height: x.map(() => 10) };

function layer(name, depth, relief, density) {
  const heights = x.map((east, i) => relief * Math.sin(east / 4e4) * Math.cos(y[i] / 7e4) - depth);
  return { name, top: { surface: relief ? makeGrid(frame, name, 'height', heights) : 0 }, density };
}

const constant = (value) => ({ type: 'constant', value });
const layers = [
  layer('water', 0, 0, constant(1030)),
  layer('sediment', 2000, 1500, { type: 'burial', surface: 2100, deep: 2650, scale: 3000 }),
  layer('upper crust', 7000, 2500, constant(2750)),
  layer('lower crust', 16000, 3000, constant(2900)),
  layer('mantle', 28000, 5000, constant(3300)),
];
const model = { kind: 'layers', name: 'Margin', crs: frame.crs, layers };

function timeMoves(move) {
  const times = Array.from({ length: MOVES }, (_, k) => {
    const began = performance.now();
    move(-50 * (k + 1));
    return performance.now() - began;
  }).sort((a, b) => a - b);
  return {
    seconds: times[MOVES / 2] / 1000,
    detail: `median of ${MOVES} moves; 95% within ${times[0.95 * MOVES - 1].toFixed(1)} ms`,
  };
}

/** What the window works out for one move of the pointer, beside the whole forward. */
function dragCase(index, radius) {
  const start = () => {
    const laid = layModel(model, lattice);
    return { laid, raised: gripTop(model, laid, { index, x: 2e5, y: 2e5, radius }) };
  };
  return {
    name: `Layers: drag the top of the ${layers[index].name} within ${radius / 1000} km, five layers of 200 x 200`,
    target: { seconds: 0.05 },
    async run() {
      const { laid, raised } = start();
      const change = new FieldChange(frame, stations);
      const timed = timeMoves((rise) => change.between(laid.layers, raised(rise).layers));
      const [operator, moved] = [new LayersOperator(laid, stations), raised(-2000).layers];
      const [before, after] = [operator.forward(laid.layers), operator.forward(moved)];
      const quick = change.between(laid.layers, moved);
      const errors = quick.map((value, i) => Math.abs(value - after[i] + before[i]));
      return { ...timed, error: `${(1e5 * statisticsOf(errors).max).toPrecision(2)} mGal` };
    },
    peer: {
      name: 'The whole forward, already set up',
      async run() {
        const { laid, raised } = start();
        const operator = new LayersOperator(laid, stations);
        return timeMoves((rise) => operator.forward(raised(rise).layers));
      },
    },
  };
}

export default [
  dragCase(1, 40_000),
  dragCase(2, 40_000),
  dragCase(4, 40_000),
  dragCase(4, 100_000),
];
