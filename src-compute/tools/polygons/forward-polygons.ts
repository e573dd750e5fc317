import { metric } from '../../../src-common/data/run';
import { Anomaly } from '../../forward/polygons/anomaly';
import { tangleWarning, tangledBodies } from '../../../src-common/data/section/outline';
import { statisticsOf } from '../../../src-common/data/statistics';
import { columnsOf, requireColumn } from '../../../src-common/data/table';
import { POLYGONS } from '../kit/methods';
import { dataset } from '../kit/parameters';
import { defineTool } from '../kit/tool';
import {
  COMPARED_OUTPUTS,
  checkModel,
  compared,
  gravityTable,
  modelInput,
  stationsIn,
} from './common';

export const forwardPolygons = defineTool({
  name: 'forward-polygons',
  title: 'Forward model polygons',
  summary: 'Calculates the gravity of bodies in a section at the stations of a profile.',
  group: 'forward',
  keywords: 'Talwani, GM-SYS, 2D, 2.5D',
  manual: 'polygon-modelling',
  method: () => [POLYGONS],
  parameters: {
    model: modelInput,
    stations: dataset({
      label: 'Stations',
      help: 'A table of distances, with heights if they are not at sea level. Any gravity in it is compared with the result.',
      kinds: ['table'],
    }),
  },
  outputs: COMPARED_OUTPUTS,
  run({ model, stations }, context) {
    const observed =
      columnsOf(stations, 'gravity').length > 0 ? requireColumn(stations, 'gravity') : undefined;
    const profile = stationsIn(stations, observed, 'stations', context);
    checkModel(model, profile, context);
    for (const body of tangledBodies(model)) context.warn(tangleWarning(body));
    if (observed) return compared(model, stations, profile);
    const { level = 0 } = model;
    if (level === 'auto')
      context.note('There is no observed gravity to take a level from, so none is added.');
    const values = new Anomaly(profile)
      .of(model)
      .map((value) => value + (level === 'auto' ? 0 : level));
    const { min, max } = statisticsOf(values);
    return {
      outputs: { predicted: gravityTable(stations, profile, 'Predicted gravity', values) },
      figures: [metric('min', 'Minimum', min, 'gravity'), metric('max', 'Maximum', max, 'gravity')],
    };
  },
});
