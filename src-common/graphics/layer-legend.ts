import type { Legend } from './legend';
import { type StyledData, colouredValues, layerLook, layerScale, layerUnit } from './look';
import { keyName, wellMarks } from './well-marks';

export function layerLegend(shown: StyledData): Legend {
  const scale = layerScale(shown);
  const name = keyName(shown);
  if (!scale) return { title: name, unit: '', key: layerLook(shown).colour };
  const column = shown.dataset.kind === 'table' && colouredValues(shown)?.name;
  const wells = shown.dataset.kind === 'table' ? wellMarks(shown.dataset) : undefined;
  return {
    title: column ? `${name} · ${column}` : name,
    unit: layerUnit(shown).symbol,
    key: scale,
    ...(wells?.some(({ reached }) => !reached) && {
      note: 'Triangles stopped short: lower limits',
    }),
  };
}
