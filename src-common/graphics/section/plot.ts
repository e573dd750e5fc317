import { statisticsOf } from '../../data/statistics';
import { type Table, mainColumn } from '../../data/table';
import { type SectionContent, columnCurve, profileStations } from './content';
import type { FieldPlot, Plot } from './figure';

/** An output of a run as it lies along the section. */
type OutputAlong = (key: string) => { table: Table; gridded: boolean } | undefined;

export const LOOKS = {
  observed: { label: 'Observed', mark: 'points' },
  predicted: { label: 'Predicted', mark: 'line', colour: '#e03131' },
  residual: { label: 'Residual', mark: 'line', colour: '#1c7ed6' },
} as const;

/** `keys` name the outputs that are observed, predicted and left over. */
function fieldOfRun(output: OutputAlong, keys: string[]): FieldPlot {
  const [observed, predicted, residual] = (['observed', 'predicted', 'residual'] as const).map(
    (key, i) => {
      const { table, gridded } = output(keys[i]) ?? {};
      const column = table && mainColumn(table);
      return (
        column && columnCurve(table, column, { ...LOOKS[key], ...(gridded && { mark: 'line' }) })
      );
    },
  );
  const rms = statisticsOf(residual?.values ?? []).rms;
  return {
    curves: [observed ?? [], predicted ?? []].flat(),
    residual,
    rms: Number.isNaN(rms) ? undefined : rms,
  };
}

export function plotOfRun(output: OutputAlong): Plot {
  const source = output('observed') ?? output('predicted') ?? output('magneticObserved');
  return {
    ...fieldOfRun(output, ['observed', 'predicted', 'residual']),
    magnetic: fieldOfRun(output, ['magneticObserved', 'magneticPredicted', 'magneticResidual']),
    stations: source && profileStations(source.table),
  };
}

export function plotOfLayers({ curves, stations }: SectionContent): Plot {
  const shown = curves.find(({ quantity }) => quantity === 'gravity') ?? curves.at(0);
  return { curves: curves.filter(({ quantity }) => quantity === shown?.quantity), stations };
}
