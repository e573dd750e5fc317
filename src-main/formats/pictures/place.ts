/** Gives a picture its place on the map, from its file or from control points. */
import { type Backdrop, type Pyramid, backdropRegion } from '../../../src-common/data/backdrop';
import { type Crs, crsLabel, sameCrs } from '../../../src-common/data/crs';
import { type Dataset, KIND_NAMES } from '../../../src-common/data/dataset';
import { InputError } from '../../../src-common/data/errors';
import {
  type Affine,
  type ControlPoint,
  describeFit,
  fitControlPoints,
  moveAffine,
  determinant,
} from '../../../src-common/data/georeference';
import { resolveCrs } from '../../../src-common/data/projection';
import type { ReadOptions } from '../../../src-common/data/reading';
import { formatNumber } from '../../../src-common/data/units';
import { decodeImage } from '../../figures/page/codecs';
import { unitLengthOf } from '../crs/assign';
import { identifySystem } from '../crs/identify';
import { settleSystem } from '../crs/settle';
import { type FileSystem, type StatedSystem, toHeld } from '../crs/system';
import type { Reading } from '../format';
import { damaged } from '../grids/checks';
import { assumeSystem, checkUnitKnown } from '../grids/import';
import { buildPyramid } from './pyramid';

/** Where a file says that its picture lies, in the file's own coordinates. */
export type StatedPlace = { system?: StatedSystem } & (
  { toMap: Affine } | { points: ControlPoint[] }
);

/** The file's own unit and axes hold for a system that the user supplies. */
async function systemFor(
  stated: StatedSystem,
  placed: Pick<Backdrop, 'extent' | 'toMap'>,
  { crs }: ReadOptions,
): Promise<FileSystem> {
  const known = await identifySystem(stated);
  if (!crs) {
    const { west, east, south, north } = backdropRegion(placed);
    const corners = { nx: 2, ny: 2, x0: west, y0: south, dx: east - west, dy: north - south };
    return known ?? assumeSystem(stated, corners, 'picture');
  }
  if (known && sameCrs(known.crs, crs)) return known;
  const coded = known && known.crs.kind !== 'local';
  const own = !coded && crs.kind === 'epsg' ? stated.unitLength : undefined;
  return {
    crs,
    unitLength: own ?? (await unitLengthOf(crs)),
    axes: 'en',
    note: coded
      ? `The file says ${crsLabel(known.crs)}; it is taken as ${crsLabel(crs)}.`
      : undefined,
  };
}

function checkLatitudes(backdrop: Backdrop): void {
  const { south, north } = backdropRegion(backdrop);
  // The margin of a scanned world map lies a little beyond the poles.
  if (backdrop.crs.kind !== 'geographic' || Math.max(-south, north) < 120) return;
  throw new InputError(
    `Its rows lie at ${formatNumber(south)} to ${formatNumber(north)}, which cannot be latitudes; give its EPSG code.`,
  );
}

export async function placePyramid(
  name: string,
  pyramid: Pyramid,
  { system: stated = {}, ...place }: StatedPlace,
  options: ReadOptions,
): Promise<Reading> {
  checkUnitKnown(stated, options);
  const inFile =
    'toMap' in place ? place.toMap : fitControlPoints(place.points, { kind: 'local' }).toMap;
  const { west, east, south, north } = backdropRegion({ ...pyramid, toMap: inFile });
  if (!Number.isFinite((east - west) * (north - south) + 1 / determinant(inFile))) {
    throw damaged('its origin or pixel size is zero, missing or not a number');
  }
  const system = await systemFor(stated, { ...pyramid, toMap: inFile }, options);
  const { crs, note } = system;
  const toMap = moveAffine(inFile, (x, y) => toHeld(system, [x, y]));
  const dataset: Backdrop = { kind: 'backdrop', name, crs, toMap, ...pyramid };
  const notes = note ? [note] : [];
  if ('points' in place) {
    dataset.points = place.points.map((point) => {
      const [x, y] = toHeld(system, [point.x, point.y]);
      return { ...point, x, y };
    });
    const fit = fitControlPoints(dataset.points, crs);
    dataset.toMap = fit.toMap;
    notes.push(`It is placed by its control points. ${describeFit(fit).text}`);
  }
  checkLatitudes(dataset);
  return { dataset, notes };
}

/** An image or a backdrop where the user's points put it. They are in metres or degrees. */
export async function placeByPoints(
  picture: Dataset,
  points: ControlPoint[],
  given: Crs,
): Promise<{ dataset: Dataset; notes: string[] }> {
  if (picture.kind !== 'picture' && picture.kind !== 'backdrop') {
    throw new InputError(`"${picture.name}" is ${KIND_NAMES[picture.kind]}, not an image.`);
  }
  const crs = await resolveCrs(given);
  const fit = fitControlPoints(points, crs);
  const pyramid =
    picture.kind === 'backdrop'
      ? picture
      : await buildPyramid(await decodeImage(picture.bytes, { upright: true }));
  const { name } = picture;
  const placed: Backdrop = { ...pyramid, kind: 'backdrop', name, crs, toMap: fit.toMap, points };
  checkLatitudes(placed);
  const notes = [describeFit(fit).text];
  return { dataset: await settleSystem(placed, notes), notes };
}
