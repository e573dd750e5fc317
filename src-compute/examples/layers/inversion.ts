import { type Grid, sampleOnFrame } from '../../../src-common/data/grid';
import type { LayeredModel, Top } from '../../../src-common/data/layered-model';
import { metric } from '../../../src-common/data/run';
import { statisticsOf } from '../../../src-common/data/statistics';
import { plus, rms } from '../../numerics/vectors';
import type { Example, ExampleMetric } from '../example';
import { syntheticMargin } from './margins';

/** An inverted top's RMS error against true depths, and the percentage of them that its band holds. */
export async function scoreTop(
  { surface, band }: Top,
  truth: Grid,
): Promise<{ error: number; cover: number }> {
  if (typeof surface !== 'object' || !band) throw new TypeError('The top was not inverted.');
  const [found, lower, upper] = await Promise.all(
    [surface, band.lower, band.upper].map((grid) => sampleOnFrame(grid, truth)),
  );
  const held = truth.values.map((depth, i) => Number(-depth >= lower[i] && -depth <= upper[i]));
  return { error: rms(plus(found, truth.values)), cover: 100 * statisticsOf(held).mean };
}

export const marginInversionExample: Example = {
  name: 'invert-margin',
  title: 'Basement and Moho of a rifted margin',
  summary:
    'A synthetic margin with a few seismic lines, a wrong guess at the sediments’ density, uneven crust and a field from the mantle. Both surfaces are inverted together.',
  async run({ keep, run, progress }) {
    progress({ message: 'Making the synthetic margin' });
    const { model, gravity, truth } = syntheticMargin(2, 48);
    const result = await run('invert-layers', {}, { model: keep(model), gravity: keep(gravity) });
    const { layers } = result.outputs.model as LayeredModel;
    const scored = async (
      key: 'basement' | 'moho',
      name: string,
      top: Top,
    ): Promise<ExampleMetric[]> => {
      const { error, cover } = await scoreTop(top, keep(truth[key]));
      return [
        metric(`${key}Error`, `${name}: RMS error`, error, 'length'),
        metric(`${key}Coverage`, `${name}: within the 95% band, %`, cover),
      ];
    };
    const density = result.figures.filter(({ key }) => key === 'densitySediment');
    return [
      ...(await scored('basement', 'Basement', layers[2].top)),
      ...(await scored('moho', 'Moho', layers[3].top)),
      ...density.map((figure) => ({ ...figure, truth: truth.sediment })),
    ];
  },
};
