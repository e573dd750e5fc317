import type { Harmonics } from '../../../src-common/data/harmonics';
import type { GridSeries } from '../../../src-common/data/series';
import type { Reader, Writer } from '../format';
import * as signs from './signatures';

function reader(
  name: string,
  recognises: Reader['recognises'],
  load: () => Promise<Reader['read']>,
): Reader {
  return { name, recognises, read: async (source, options) => (await load())(source, options) };
}

export const HARMONIC_READERS: Reader[] = [
  reader('ICGEM model', signs.isGfc, async () => (await import('./gfc')).readGfc),
  reader('GRACE TN-13', signs.isTn13, async () => (await import('./grace')).readTn13),
  reader('GRACE TN-14', signs.isTn14, async () => (await import('./grace')).readTn14),
  reader('GRACE solution', signs.isGsm, async () => (await import('./grace')).readGsm),
  reader(
    'Coefficient table',
    signs.isCoefficientTable,
    async () => (await import('./table')).readCoefficientTable,
  ),
];

export const HARMONIC_WRITERS: Writer[] = [
  {
    name: 'ICGEM model',
    extensions: ['gfc'],
    kinds: ['harmonics'],
    write: async (model) => (await import('./gfc-writer')).writeGfc(model as Harmonics),
  },
  {
    name: 'netCDF',
    extensions: ['nc'],
    kinds: ['series'],
    write: async (series) => (await import('./series')).writeSeriesNetcdf(series as GridSeries),
  },
  {
    name: 'CSV',
    extensions: ['csv'],
    kinds: ['series'],
    write: async (series) => (await import('./series')).writeSeriesCsv(series as GridSeries),
  },
];
