import { meshSize } from '../../../src-common/data/mesh';
import { type Metric, metric } from '../../../src-common/data/run';
import { formatMeasure } from '../../../src-common/data/units';
import { type Plan, formatBytes } from '../../forward/mesh/operator';
import { type MeshLayout, BYTES_PER_CELL } from '../../inverse/density/mesh-design';
import { rms } from '../../numerics/vectors';
import type { DataSet } from './data-sets';

/** About how many products with the sensitivities a run makes, when its data are as large as their noise. */
const PRODUCTS = 250;

/** They grow as this power of the data over their noise, up to a limit on that ratio. */
const GROWTH = { power: 1 / 3, maxRatio: 300 };

/** The iterations that a run usually takes. */
const ITERATIONS = { compact: 10, focusing: 8, smooth: 3 };

/** For reading the data and compiling the code. */
const START_SECONDS = 0.5;

/** The time for each cell that the solver adds to a product, in seconds. */
const CELL_SECONDS = 8e-9;

/** And for each datum, which is made orthogonal to the Krylov basis. */
const DATUM_SECONDS = 1e-7;

/** Two Krylov bases at their largest. */
const BYTES_PER_STATION = 6400;

const FORMS: Record<Plan['form'], string> = {
  stored: 'stored as a matrix',
  convolution: 'applied by FFT',
  interpolated: 'applied by FFT and interpolation',
  compressed: 'compressed',
};

function formatSeconds(seconds: number): string {
  if (seconds < 1.5) return 'a second or less';
  const [value, unit] = seconds < 90 ? [seconds, 'seconds'] : [seconds / 60, 'minutes'];
  return `about ${Number(value.toPrecision(value < 10 ? 1 : 2))} ${unit}`;
}

export interface RunEstimate {
  sentence: string;
  figures: Metric[];
  /** Starts a clock. Each call is told of an iteration, and gives a clause on the time that is left. */
  countdown(): () => string;
}

/** The RMS of the data over their noise, which if unknown is taken to be a hundredth of it. */
function signalRatio(sets: DataSet[]): number {
  const ratios = sets
    .flatMap(({ channels }) => channels)
    .map(({ values, errors }) => (errors ? rms(values.map((value, i) => value / errors[i])) : 100));
  return Math.min(Math.max(...ratios, 1), GROWTH.maxRatio);
}

/** Later iterations take as long as the recent ones, and two more are always expected. */
function countdown(iterations: number): () => string {
  const times = [performance.now()];
  return () => {
    const done = times.push(performance.now()) - 1;
    // The first fit starts from nothing, and takes about as long as five others.
    const recent = Math.min(done - 1, 3);
    const each = recent ? (times[done] - times[done - recent]) / recent : (times[1] - times[0]) / 5;
    const seconds = (each / 1000) * Math.max(iterations - done, 2);
    return seconds < 1.5 ? '' : `; ${formatSeconds(seconds)} to go`;
  };
}

export function estimateRun(
  { geometry, blank }: MeshLayout,
  properties: { sets: DataSet[]; plan: Plan }[],
  method: keyof typeof ITERATIONS,
): RunEstimate {
  const { nx, ny, nz } = meshSize(geometry);
  let [seconds, bytes, stations] = [START_SECONDS, 0, 0];
  for (const { sets, plan } of properties) {
    const data = sets.reduce(
      (sum, { channels, indices }) => sum + channels.length * indices.length,
      0,
    );
    const products = PRODUCTS * signalRatio(sets) ** GROWTH.power;
    seconds +=
      plan.setupSeconds +
      products * (plan.productSeconds + CELL_SECONDS * blank.length + DATUM_SECONDS * data);
    bytes += plan.bytes + BYTES_PER_CELL * blank.length + BYTES_PER_STATION * data;
    stations += sets.reduce((sum, { indices }) => sum + indices.length, 0);
  }
  const size = (geometry.y ? [nx, ny, nz] : [nx, nz]).join(' × ');
  const [bottom, top] = [0, nz].map((k) => formatMeasure(geometry.z[k], 'height'));
  return {
    sentence: `Expect ${formatSeconds(seconds)} and ${formatBytes(bytes)} for ${stations} stations over ${size} cells, from a height of ${top} down to ${bottom}, with the sensitivities ${FORMS[properties[0].plan.form]}.`,
    figures: [
      metric('stations', 'Stations', stations),
      metric('cells', 'Cells', blank.length),
      metric('estimatedSeconds', 'Estimated seconds', Number(seconds.toPrecision(2))),
      metric('estimatedMegabytes', 'Estimated megabytes', Math.ceil(bytes / 1e6)),
    ],
    countdown: () => countdown(ITERATIONS[method]),
  };
}
