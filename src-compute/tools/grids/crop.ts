import { summarise } from '../../../src-common/data/dataset';
import { InputError } from '../../../src-common/data/errors';
import { metric } from '../../../src-common/data/run';
import { rowCount } from '../../../src-common/data/table';
import { formatNumber } from '../../../src-common/data/units';
import { cropGrid, cropTable } from '../../processing/editing/crop';
import { dataset, region } from '../kit/parameters';
import { defineTool } from '../kit/tool';
import { sizeFigures } from '../kit/grids';

export const crop = defineTool({
  name: 'crop',
  title: 'Crop',
  summary: 'Keeps the cells or the stations within a region.',
  group: 'grid',
  keywords: 'clip, cut, window, subset',
  manual: 'grid-editing',
  parameters: {
    data: dataset({
      label: 'Data',
      help: 'A grid, or a table with positions.',
      kinds: ['grid', 'table'],
    }),
    region: region({
      label: 'Region',
      help: 'Its edges are included. Longitudes may be written either way, and cross the seam.',
    }),
  },
  outputs: { cropped: { label: 'Cropped' } },
  suggest: ({ data }) => ({ region: data && summarise(data).region }),
  run({ data, region }) {
    const kept = data.kind === 'grid' ? cropGrid(data, region) : cropTable(data, region);
    if (!kept || (kept.kind === 'table' && rowCount(kept) === 0)) {
      const own = summarise(data).region;
      const edges = own
        ? [own.west, own.east, own.south, own.north].map((edge) => formatNumber(edge, 6))
        : ['nothing'];
      throw new InputError(
        `The region holds no part of "${data.name}", which covers ${edges.join('/')}.`,
        'region',
      );
    }
    return {
      outputs: { cropped: { ...kept, name: `${data.name} cropped` } },
      figures: kept.kind === 'grid' ? sizeFigures(kept) : [metric('rows', 'Rows', rowCount(kept))],
    };
  },
});
