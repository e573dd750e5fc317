/** A layer's top and density in a few words. */
import { counted } from '../../src-common/data/format';
import { type LayerDensity, type Top, isGrid } from '../../src-common/data/layered-model';
import { formatMeasure } from '../../src-common/data/units';

export function describeTop({ surface, picks, wells, known, ceiling, floor }: Top): string {
  const parts = [
    isGrid(surface)
      ? surface.name.replace(/^Top of .*/, 'Surface')
      : surface !== undefined && formatMeasure(0 - surface, 'depth'),
    picks && counted(picks.length, 'pick'),
    wells && counted(wells.length, 'well'),
    known && 'known area',
    (ceiling ?? floor) !== undefined && 'limits',
  ];
  return parts.filter(Boolean).join(', ') || 'Between its neighbours';
}

/** Of a density that is more than one number. */
export function describeDensity(density: LayerDensity): string {
  if (density.type === 'velocity') return 'By velocity';
  if (density.type === 'constant') return 'Grid';
  const { surface, deep } = density;
  return isGrid(surface) || isGrid(deep)
    ? 'By burial'
    : `${Math.round(surface)} to ${Math.round(deep)}`;
}
