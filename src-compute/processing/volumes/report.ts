/** A body's measures as figures and as rows. Depths are below sea level. */
import type { BodyMeasures } from '../../../src-common/data/body';
import type { Mesh } from '../../../src-common/data/mesh';
import { type Metric, metric } from '../../../src-common/data/run';
import type { Table } from '../../../src-common/data/table';

/** Under a profile, the volume is an area of section and the mass is for a metre along strike. */
export function bodyFigures(
  { y, quantity = 'density' }: Partial<Pick<Mesh, 'y' | 'quantity'>>,
  body: BodyMeasures,
  contrast = body.mass / body.volume,
): Metric[] {
  const { volume, mass, centroid, top, base, cells } = body;
  const size = y
    ? [
        metric('volume', 'Volume', volume, 'volume'),
        metric('mass', 'Excess mass', mass, 'mass'),
        metric('easting', 'Easting of the centroid', centroid.x, 'easting'),
        metric('northing', 'Northing of the centroid', centroid.y, 'northing'),
      ]
    : [
        metric('area', 'Area of section', volume, 'area'),
        metric('massPerLength', 'Excess mass along strike', mass, 'massPerLength'),
        metric('distance', 'Distance of the centroid', centroid.x, 'distance'),
      ];
  return [
    ...size.filter((each) => quantity === 'density' || !each.key.startsWith('mass')),
    metric('depth', 'Depth of the centroid', 0 - centroid.z, 'depth'),
    metric('top', 'Depth to top', 0 - top, 'depth'),
    metric('base', 'Depth to base', 0 - base, 'depth'),
    metric('contrast', 'Mean contrast', contrast, quantity),
    metric('cells', 'Cells', cells),
  ];
}

/** One row for each of one or more bodies, with the columns of `bodyFigures`. */
export function bodyTable(mesh: Mesh, name: string, bodies: BodyMeasures[]): Table {
  const rows = bodies.map((body) => bodyFigures(mesh, body));
  const columns = rows[0].map(({ key, quantity }, i) => ({
    name: key,
    quantity,
    values: Float64Array.from(rows, (row) => Number(row[i].value)),
  }));
  return { kind: 'table', name, crs: mesh.crs, columns, main: columns[0].name };
}
