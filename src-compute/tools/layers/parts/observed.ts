import { InputError } from '../../../../src-common/data/errors';
import type { Grid } from '../../../../src-common/data/grid';
import { type LaidLayer, bouguerLayers } from '../../../../src-common/data/laid-model';
import { stageOf } from '../../../../src-common/data/stage';
import { type Table, requireColumn } from '../../../../src-common/data/table';
import { DENSEST, checkDensity } from '../../kit/model-parameters';
import { dataset, measure } from '../../kit/parameters';

export const GRAVITY_INPUT = dataset({
  label: 'Gravity',
  help: 'A free-air anomaly or disturbance, on a grid or at stations; or a Bouguer anomaly, with its density.',
  kinds: ['grid', 'table'],
  quantities: ['gravity'],
  stages: ['free-air', 'disturbance', 'bouguer'],
});

/** Its key is `bouguerDensity`. */
export const BOUGUER_DENSITY = measure({
  label: 'Bouguer density',
  help: 'For a complete Bouguer anomaly, the density that it was reduced with. Without it, the gravity is free-air.',
  unset: 'free-air',
  quantity: 'density',
  positive: true,
  max: DENSEST,
}).optional();

/** From a model's layers to those whose field is what was observed. */
export function layersAsObserved(
  gravity: Grid | Table | undefined,
  bouguerDensity: number | undefined,
): (layers: LaidLayer[]) => LaidLayer[] {
  const stage =
    gravity && stageOf(gravity.kind === 'grid' ? gravity : requireColumn(gravity, 'gravity'));
  if (bouguerDensity === undefined) {
    if (stage !== 'bouguer') return (layers) => layers;
    throw new InputError(
      `"${gravity?.name}" is a Bouguer anomaly; give the density that it was reduced with.`,
      'bouguerDensity',
    );
  }
  checkDensity(bouguerDensity, 'bouguerDensity');
  return (layers) => bouguerLayers(layers, bouguerDensity);
}
