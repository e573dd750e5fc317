import { COMPARED, type Compared, isMapped } from '../../src-common/data/comparison';
import type { Dataset } from '../../src-common/data/dataset';
import type { LayerStyle } from '../../src-main/api/types';
import { heldScale } from '../../src-common/graphics/look';
import type { ShownLayer } from '../views/view';

export function asLayer(
  name: string,
  dataset: Dataset | undefined,
  style: LayerStyle,
): ShownLayer[] {
  if (!dataset || !isMapped(dataset)) return [];
  return [
    {
      dataset,
      layer: {
        id: 0,
        dataset: 0,
        name,
        visible: true,
        opacity: 1,
        style: { hillShade: false, contours: false, ...style },
      },
    },
  ];
}

/** One layer for each small map. Observed and predicted share a colour scale. */
export function comparisonMaps({ observed, predicted, residual }: Compared): ShownLayer[] {
  const shared = asLayer(COMPARED.observed, observed, {}).map(heldScale).at(0) ?? {};
  return [
    ...asLayer(COMPARED.observed, observed, shared),
    ...asLayer(COMPARED.predicted, predicted, shared),
    ...asLayer(COMPARED.residual, residual, { diverging: true }),
  ];
}
