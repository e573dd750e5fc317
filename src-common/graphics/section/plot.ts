import { statisticsOf } from '../../data/statistics';
import { type Table, mainColumn } from '../../data/table';
import { type SectionContent, columnCurve, profileStations } from './content';
import type { Plot } from './figure';

/** An output of a run as it lies along the section. */
type OutputAlong = (key: string) => { table: Table; gridded: boolean } | undefined;

export const LOOKS = {
  observed: { label: 'Observed', mark: 'points' },
  predicted: { label: 'Predicted', mark: 'line', colour: '#e03131' },
  residual: { label: 'Residual', mark: 'line', colour: '#1c7ed6' },
} as const;

export function plotOfRun(output: OutputAlong): Plot {
  const [observed, predicted, residual] = (['observed', 'predicted', 'residual'] as const).map(
    (key) => {
      const { table, gridded } = output(key) ?? {};
      const column = table && mainColumn(table);
      return (
        column && columnCurve(table, column, { ...LOOKS[key], ...(gridded && { mark: 'line' }) })
      );
    },
  );
  const source = output('observed') ?? output('predicted');
  const rms = statisticsOf(residual?.values ?? []).rms;
  return {
    curves: [observed ?? [], predicted ?? []].flat(),
    residual,
    rms: Number.isNaN(rms) ? undefined : rms,
    stations: source && profileStations(source.table),
  };
}

export function plotOfLayers({ curves, stations }: SectionContent): Plot {
  const shown = curves.find(({ quantity }) => quantity === 'gravity') ?? curves.at(0);
  return { curves: curves.filter(({ quantity }) => quantity === shown?.quantity), stations };
}
