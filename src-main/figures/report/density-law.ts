import { type DensityLaw, mapCoefficients } from '../../../src-common/data/density';
import { formatRange } from '../../../src-common/data/format';
import { statisticsOf } from '../../../src-common/data/statistics';
import { type Quantity, formatMeasure } from '../../../src-common/data/units';
import { signed } from './record';
import type { Output } from './subject';
import { facts } from './table';
import type { Writer } from './writer';

/** Labels and values. A coefficient that varies sideways is given by its range. */
function lawRows(given: DensityLaw): string[][] {
  const law = mapCoefficients(given, (each) =>
    statisticsOf(typeof each === 'number' ? [each] : each.values),
  );
  const text = (
    { min, max }: { min: number; max: number },
    quantity: Quantity = 'density',
  ): string => signed(formatRange(min, max, quantity));
  switch (law.type) {
    case 'constant':
      return [['Contrast', text(law.contrast)]];
    case 'linear':
      return [
        ['Contrast at sea level', text(law.surface)],
        ['Change with depth', text(law.gradient, 'densityGradient')],
      ];
    case 'exponential':
      return [
        ['Contrast at sea level', text(law.surface)],
        ['Contrast at great depth', text(law.deep)],
        ['Decay depth', formatMeasure(law.scale, 'length')],
      ];
    case 'tabulated':
      return [
        ...law.depths.map((depth, i) => [
          signed(`Contrast at ${formatMeasure(depth, 'depth')}`),
          signed(formatMeasure(law.contrasts[i], 'density')),
        ]),
        ['Added at every depth', text(law.offset)],
      ];
  }
}

export function showLaw(writer: Writer, { layer, dataset }: Output): void {
  if (dataset.kind !== 'density') return;
  const caption = `${layer.name}: the density below the interface less that above.`;
  writer.table(caption, facts(lawRows(dataset.law)));
}
