import { existsSync } from 'node:fs';
import { statisticsOf } from '../../src-common/data/statistics';
import { closedLoop } from '../../src-compute/examples/global-moho/closed-loop';
import { earthOf } from '../../src-compute/inverse/global-moho/earth';
import { minus } from '../../src-compute/numerics/vectors';
import { compareWithControl } from '../../src-compute/tools/kit/control-report';
import { readDataset } from '../../src-main/formats';
import { runTool } from '../../test/support/tools.js';

const DATA = '../shared/data';
const MANTLE = { gradient: 0, base: 100_000 };

const read = async (name, options) => (await readDataset(`${DATA}/${name}`, options)).dataset;
const km = (metres) => `${(metres / 1000).toFixed(2)} km`;
const milliEotvos = (gradient) => `${(gradient * 1e12).toFixed(2)} mE`;

async function timed(values) {
  const start = performance.now();
  const result = await runTool('invert-global-moho', values);
  return { ...result, seconds: (performance.now() - start) / 1000 };
}

function withCrust(name, run) {
  return {
    name,
    target: { seconds: 120, megabytes: 2000 },
    run: async () =>
      existsSync(DATA)
        ? run(await read('crust1/crust1.bnds.gz', { as: 'table' }))
        : { skipped: '../shared is absent' },
  };
}

/** Rossi et al. (2022), sections 6 to 9. The time is that of one inversion, in scenario 2. */
async function paperLoop(crust1) {
  const loop = closedLoop(earthOf(crust1, 180, MANTLE), 250_000);
  const invert = (scenario, options) =>
    timed({ ...loop.inputs, crust1: loop.crustModel(scenario), ...options });
  const runs = [await invert(1), await invert(2), await invert(3)];
  const [fromTruth, uncorrected] = [
    await invert(2, { startDepth: loop.truth }),
    await invert(2, { uncorrected: true }),
  ];
  const depths = runs.map(({ outputs }) => outputs.depth.values);
  const errors = depths.map((each) => statisticsOf(minus(each, loop.truth.values)));
  const { min, max } = statisticsOf(minus(fromTruth.outputs.depth.values, depths[1]));
  const detail = [
    `${runs[0].figure.provinceCount} provinces`,
    `error by cell ${errors.map((each) => km(each.standardDeviation)).join(', ')}`,
    `by area ${depths.map((each) => km(loop.errorOf(each))).join(', ')}`,
    `estimated ${runs.map(({ figure }) => km(figure.meanError)).join(', ')}`,
    `largest ${errors.map((each) => km(Math.max(each.max, -each.min))).join(', ')}`,
    `${[...runs, fromTruth].map(({ figure }) => figure.iterations).join(', ')} iterations`,
    `starts differ by ${Math.round(Math.max(max, -min))} m`,
    `residual ${milliEotvos(runs[1].figure.rms)}, uncorrected ${milliEotvos(uncorrected.figure.rms)}`,
  ];
  return { seconds: runs[1].seconds, detail: detail.join('; ') };
}

/** The same loop with 3,000 depths in networks on land. */
async function clusteredLoop(crust1) {
  const loop = closedLoop(earthOf(crust1, 180, MANTLE), 250_000);
  const inputs = { ...loop.inputs, seismic: loop.clustered(3000) };
  const runs = [];
  for (const scenario of [1, 2, 3])
    runs.push(await timed({ ...inputs, crust1: loop.crustModel(scenario) }));
  const errors = runs.map(({ outputs }) =>
    statisticsOf(minus(outputs.depth.values, loop.truth.values)),
  );
  const detail = [
    `error by cell ${errors.map((each) => km(each.standardDeviation)).join(', ')}`,
    `by area ${runs.map(({ outputs }) => km(loop.errorOf(outputs.depth.values))).join(', ')}`,
    `estimated ${runs.map(({ figure }) => km(figure.meanError)).join(', ')}`,
  ];
  return { seconds: runs[1].seconds, detail: detail.join('; ') };
}

const realData = (model, settings) => async (crust1) => {
  const gravity = await read(`gravity-models/${model}`);
  const control = await read('south-america-moho/seismic-moho-depth.csv');
  const { seconds, figure } = await timed({ gravity, crust1, control, ...settings });
  const { lattice, moho } = earthOf(crust1, 180, MANTLE);
  const own = await compareWithControl({ crs: crust1.crs, lattice, values: moho }, control);
  const [, mean, deviation] = own.figures.map(({ value }) => km(value));
  const detail = [
    `${figure.iterations} iterations`,
    `residual ${milliEotvos(figure.rms)}`,
    `mantle factor ${figure.mantleScale.toFixed(2)}`,
    `estimated error ${km(figure.meanError)}`,
    `less CRUST1.0 ${km(figure.modelMean)} ± ${km(figure.modelStandardDeviation)}`,
    `seismic less model ${km(figure.controlMean)} ± ${km(figure.controlStandardDeviation)}`,
    `seismic less CRUST1.0 ${mean} ± ${deviation}`,
  ];
  return { seconds, detail: detail.join('; ') };
};

export default [
  withCrust('Global Moho, closed loop at 1°', paperLoop),
  withCrust('Global Moho, closed loop with clustered depths', clusteredLoop),
  withCrust(
    'Global Moho from GGM05S, with no other sources',
    realData('GGM05S.gfc.gz', { otherSources: 'off' }),
  ),
  withCrust('Global Moho from GOCE TIM R6', realData('GOCE_TIM_R6_nmCS.dat.gz')),
  withCrust('Global Moho from GGM05S', realData('GGM05S.gfc.gz')),
];
