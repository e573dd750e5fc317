import type { Chart } from '../data/chart';
import { type DensityLaw, contrastAt, gridsOf, mapCoefficients } from '../data/density';
import { statisticsOf } from '../data/statistics';

/** Metres. A law with no depth scale of its own is drawn through the thickest crust. */
const CRUST = 70_000;
const STEPS = 100;

function depthToShow(law: DensityLaw<number>): number {
  if (law.type === 'exponential') return 4 * law.scale;
  return law.type === 'tabulated' ? 1.1 * Math.max(...law.depths) || CRUST : CRUST;
}

/** Contrast against depth. Where the law varies sideways, each coefficient is its grid's mean. */
export function densityChart(law: DensityLaw, span?: { min: number; max: number }): Chart {
  const mean = mapCoefficients(law, (each) =>
    typeof each === 'number' ? each : statisticsOf(each.values).mean,
  );
  const top = Math.min(0, span?.min ?? 0, ...(mean.type === 'tabulated' ? mean.depths : []));
  const bottom = span?.max ?? depthToShow(mean);
  const y = Array.from({ length: STEPS + 1 }, (_, i) => top + ((bottom - top) * i) / STEPS);
  return {
    title:
      gridsOf(law).length > 0 ? 'Contrast, for the mean coefficients' : 'Contrast against depth',
    x: { label: 'Contrast', quantity: 'density' },
    y: { label: 'Depth', quantity: 'depth', reversed: true },
    series: [{ label: 'Contrast', mark: 'line', x: y.map((depth) => contrastAt(mean, depth)), y }],
  };
}
