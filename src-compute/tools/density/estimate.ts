import { meshSize } from '../../../src-common/data/mesh';
import { type Metric, metric } from '../../../src-common/data/run';
import { formatMeasure } from '../../../src-common/data/units';
import { type Plan, formatBytes } from '../../forward/mesh/operator';
import { type MeshLayout, BYTES_PER_CELL } from '../../inverse/density/mesh-design';

/** About how many products with the sensitivities a run makes. */
const PRODUCTS = { compact: 1500, focusing: 1000, smooth: 800 };

/** The time for each cell that the solver adds to a product, in seconds. */
const CELL_SECONDS = 4e-9;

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

/** What a run will take, as a sentence and as figures. The time is good to a factor of about three. */
export function estimateRun(
  { geometry, blank }: MeshLayout,
  stations: number,
  plan: Plan,
  method: keyof typeof PRODUCTS,
): { sentence: string; figures: Metric[] } {
  const { nx, ny, nz } = meshSize(geometry);
  const product = plan.productSeconds + CELL_SECONDS * blank.length;
  const seconds = plan.setupSeconds + PRODUCTS[method] * product;
  const bytes = plan.bytes + BYTES_PER_CELL * blank.length + BYTES_PER_STATION * stations;
  const size = (geometry.y ? [nx, ny, nz] : [nx, nz]).join(' × ');
  const [bottom, top] = [0, nz].map((k) => formatMeasure(geometry.z[k], 'height'));
  return {
    sentence: `Expect ${formatSeconds(seconds)} and ${formatBytes(bytes)} for ${stations} stations over ${size} cells, from a height of ${top} down to ${bottom}, with the sensitivities ${FORMS[plan.form]}.`,
    figures: [
      metric('stations', 'Stations', stations),
      metric('cells', 'Cells', blank.length),
      metric('estimatedSeconds', 'Estimated seconds', Number(seconds.toPrecision(2))),
      metric('estimatedMegabytes', 'Estimated megabytes', Math.ceil(bytes / 1e6)),
    ],
  };
}
