import { GEOGRAPHIC } from '../../../src-common/data/crs';
import { fieldOfVector } from '../../../src-common/data/inducing-field';
import { metric } from '../../../src-common/data/run';
import type { NumberColumn } from '../../../src-common/data/table';
import { igrfVector } from '../../processing/magnetics/igrf';
import { IGRF, checkIgrfTime, fieldFigures, parseSurveyDate } from '../kit/inducing-field';
import { measure, text } from '../kit/parameters';
import { defineTool } from '../kit/tool';

export const igrf = defineTool({
  name: 'igrf',
  title: 'Main field (IGRF)',
  summary: 'Gives the strength and direction of the Earth’s magnetic field at a place and date.',
  group: 'airborne',
  keywords: 'geomagnetic reference field, DGRF, inclination, declination, inducing field',
  manual: 'main-field',
  method: () => [IGRF],
  parameters: {
    longitude: measure({
      label: 'Longitude',
      help: 'Degrees east, on WGS 84.',
      quantity: 'longitude',
      min: -360,
      max: 360,
    }),
    latitude: measure({
      label: 'Latitude',
      help: 'Degrees north, on WGS 84.',
      quantity: 'latitude',
      min: -90,
      max: 90,
    }),
    date: text({ label: 'Date', help: 'As 2024-01-10, or a decimal year such as 1978.3.' }),
    height: measure({
      label: 'Height',
      help: 'Above the WGS 84 ellipsoid. The field weakens by about 0.02 nT a metre.',
      quantity: 'height',
      min: -20_000,
    }).default(0),
  },
  outputs: { field: { label: 'Main field' } },
  run({ longitude, latitude, date, height }, context) {
    const time = parseSurveyDate(date);
    checkIgrfTime(time, context);
    const vector = igrfVector(longitude, latitude, height, time);
    const figures = [
      ...fieldFigures(fieldOfVector(vector)),
      metric('east', 'East component', vector[0], 'magnetic'),
      metric('north', 'North component', vector[1], 'magnetic'),
      metric('down', 'Down component', vector[2], 'magnetic'),
    ];
    const place = [
      metric('longitude', 'Longitude', longitude, 'longitude'),
      metric('latitude', 'Latitude', latitude, 'latitude'),
      metric('height', 'Height', height, 'height'),
      metric('date', 'Date', time, 'time'),
    ];
    const columns = [...place, ...figures].map(({ key, quantity, value }): NumberColumn => {
      return { name: key, quantity, values: Float64Array.of(Number(value)) };
    });
    return {
      outputs: {
        field: { kind: 'table', name: 'Main field', crs: GEOGRAPHIC, columns, main: 'strength' },
      },
      figures,
    };
  },
});
