/** What the files beside a picture say of its place. */
import { InputError } from '../../../src-common/data/errors';
import { type Affine, type ControlPoint, fromPixels } from '../../../src-common/data/georeference';
import { statedSystemOf } from '../crs/wkt';
import type { Source } from '../format';
import { readSidecars, readWorldFile, sidecarText } from '../grids/sidecars';
import { findAll, parseXml } from '../xml';
import type { StatedPlace } from './place';

/** From a place that is given for the centre of the first pixel. */
export function fromCentre(place: Affine): Affine {
  return { ...place, origin: fromPixels(place)(-0.5, -0.5) };
}

/** GDAL's .aux.xml gives x, its steps along and across, then the same for y. */
async function readGeoTransform(source: Source): Promise<Affine | undefined> {
  const xml = parseXml(await sidecarText(source, 'aux.xml'), ['GeoTransform']);
  const terms = findAll(xml, 'GeoTransform').at(0)?.text.split(',').map(Number);
  if (!terms) return undefined;
  const [x, a, b, y, d, e] = terms;
  return { origin: [x, y], along: [a, d], across: [b, e] };
}

/** The .points file of QGIS's georeferencer, whose rows count upwards from the top edge. */
async function readPointsFile(source: Source): Promise<StatedPlace | undefined> {
  const text = await sidecarText(source, 'points');
  const [header, ...rows] = text
    .split(/[\r\n]+/)
    .filter((line) => !/^\s*(#|$)/.test(line))
    .map((line) => line.split(',').map((cell) => cell.trim()));
  if (!header) return undefined;
  const order = /^mapX,mapY,(source|pixel)X,(source|pixel)Y(,enable|$)/i;
  const points = rows
    .filter((cells) => cells[4] !== '0')
    .map((cells): ControlPoint => {
      const [x, y, column, row] = [0, 1, 2, 3].map((i) => Number(cells[i] || NaN));
      return { x, y, column, row: Math.abs(row) };
    });
  if (!order.test(header.join()) || !points.flatMap(Object.values).every(Number.isFinite)) {
    throw new InputError(
      'Its .points file must have the header mapX,mapY,sourceX,sourceY and those four numbers on each line.',
    );
  }
  return { points, system: statedSystemOf(/^#CRS:(.*)/m.exec(text)?.[1].trim() ?? '') };
}

/** Undefined when nothing beside the picture places it. */
export async function placeBeside(source: Source): Promise<StatedPlace | undefined> {
  const world = await readWorldFile(source);
  const toMap = world ? fromCentre(world) : await readGeoTransform(source);
  const place = toMap ? { toMap } : await readPointsFile(source);
  return place && { ...place, system: place.system ?? (await readSidecars(source)).system };
}
