import { type Grid, makeGrid } from '../../../src-common/data/grid';
import type { LayerDensity, LayeredModel } from '../../../src-common/data/layered-model';
import { BACKGROUND_DENSITY } from '../../forward/layers/operator';
import { COMPACTED_SHARE } from '../../inverse/basin/model';
import type { BasinResult } from '../../inverse/basin/result';
import { NORMAL_95 } from '../../numerics/normal';
import { minus } from '../../numerics/vectors';
import type { BasinJob } from './tables';

/** A law that the user gave becomes its mean. */
function fillDensity({ contrast, surfaceContrast, compactionDepth }: BasinResult): LayerDensity {
  const uncertainty = Math.max((contrast.upper - contrast.lower) / (2 * NORMAL_95), 1);
  const under = (lack: number): number => Math.max(BACKGROUND_DENSITY - lack, 0);
  if (!compactionDepth) return { type: 'constant', value: under(contrast.value), uncertainty };
  const [surface, deep] = [surfaceContrast, COMPACTED_SHARE * surfaceContrast].map(under);
  return { type: 'burial', surface, deep, scale: compactionDepth, uncertainty };
}

/** The basin as two layers: its fill, on bedrock of the usual density. */
export function basinLayers({ site, wells }: BasinJob, result: BasinResult): LayeredModel {
  const { frame, ground, outcrop } = site;
  const { thickness, lower, upper } = result.maps;
  const heights = (name: string, values: Float64Array): Grid =>
    makeGrid(frame, name, 'height', values);
  const drilled = wells
    .filter(({ collar }) => !Number.isNaN(collar))
    .map(({ name, collar, depth, error, reached, ...at }) => {
      const [x, y] = site.fromPlane(at.x, at.y);
      return { name, x, y, height: collar - depth, error, reached };
    });
  const bare = outcrop?.includes(1) && ground.map((height, cell) => (outcrop[cell] ? height : NaN));
  return {
    kind: 'layers',
    name: 'Layered model of the basin',
    crs: frame.crs,
    ...(frame.profile && { profile: true }),
    layers: [
      {
        name: 'fill',
        top: { surface: heights('Ground', ground) },
        density: fillDensity(result),
        thicknessBand: {
          lower: makeGrid(frame, 'Minimum thickness', 'thickness', lower),
          upper: makeGrid(frame, 'Maximum thickness', 'thickness', upper),
        },
      },
      {
        name: 'bedrock',
        top: {
          surface: heights('Basement', minus(ground, thickness)),
          free: true,
          band: {
            lower: heights('Deepest basement', minus(ground, upper)),
            upper: heights('Shallowest basement', minus(ground, lower)),
          },
          ...(bare && { known: heights('Outcrop', bare) }),
          ...(drilled.length > 0 && { wells: drilled }),
        },
        density: { type: 'constant', value: BACKGROUND_DENSITY },
      },
    ],
  };
}
