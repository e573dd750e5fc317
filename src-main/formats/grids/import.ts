import { DEGREE } from '../../../src-common/data/constants';
import { GEOGRAPHIC, LOCAL } from '../../../src-common/data/crs';
import { InputError } from '../../../src-common/data/errors';
import { type Grid, makeGrid } from '../../../src-common/data/grid';
import { type Lattice, centreRegion } from '../../../src-common/data/lattice';
import type { ReadOptions } from '../../../src-common/data/reading';
import { parseSetting } from '../../../src-common/data/inducing-field';
import { parseStage, stageOfName } from '../../../src-common/data/stage';
import { formatNumber } from '../../../src-common/data/units';
import type { Reading, Source } from '../format';
import { Question } from '../question';
import { type Description, meaningOf } from './meaning';
import { type Raster, blankDummies, isRotated, mapRaster, upright } from './raster';
import { type FileSystem, type StatedSystem, toHeld } from '../crs/system';
import { identifySystem } from '../crs/identify';

/** What a format's reader found, in the file's own order, coordinates and unit. */
export interface Contents extends Description, Pick<Reading, 'variables' | 'variable'> {
  raster: Raster;
  system?: StatedSystem;
  notes?: string[];
}

function fitsGlobe(lattice: Lattice): boolean {
  const { west, east, south, north } = centreRegion(lattice);
  // Rounded spacings carry a pole or the last meridian a little way past its place.
  const [slackX, slackY] = [lattice.dx, lattice.dy].map((step) => Math.min(step / 2, 1));
  const inside = west >= -360 - slackX && east <= 360 + slackX && east - west <= 360 + slackX;
  return inside && south >= -90 - slackY && north <= 90 + slackY;
}

/** The system of a file that states none, or one that we do not know. */
export function assumeSystem(stated: StatedSystem, lattice: Lattice, noun = 'grid'): FileSystem {
  const plain = { crs: LOCAL, unitLength: stated.unitLength ?? 1, axes: 'en' };
  const advice = 'give its EPSG code if it has one';
  if (stated.name ?? stated.code ?? stated.definition) {
    const name = stated.name ?? (stated.code ? `EPSG:${stated.code}` : 'user-defined');
    const note = `The file's coordinate system (${name}) matches no known one, so the ${noun} is placed in local metres; ${advice}.`;
    return { ...plain, note };
  }
  const start = 'The file states no coordinate system';
  if (!stated.unitLength && fitsGlobe(lattice)) {
    const note = `${start}; its extent fits longitude and latitude, so it is taken for those.`;
    return { ...plain, crs: GEOGRAPHIC, note };
  }
  return { ...plain, note: `${start}, so the ${noun} is placed in local metres; ${advice}.` };
}

export function checkUnitKnown(stated: StatedSystem, options: ReadOptions): void {
  if (stated.unknownUnit && !options.crs) {
    throw new Question(
      `The unit of its coordinates, "${stated.unknownUnit}", is not known; give its coordinate system`,
      ' with --crs',
    );
  }
}

function rotationNote({ along }: Raster): string {
  const angle = Math.atan2(along[1], along[0]) / DEGREE;
  const turn = formatNumber(angle - 90 * Math.round(angle / 90));
  return `The grid is rotated by ${turn}° (anticlockwise), so it was resampled onto a north-up lattice of the same spacing by cubic interpolation.`;
}

/** A note names at most this many variables. */
const MAX_NAMED = 8;

function othersNote({ variables = [], variable }: Contents): string | undefined {
  const others = variables.filter((name) => name !== variable);
  if (others.length === 0) return undefined;
  const more = others.length > MAX_NAMED ? ` and ${others.length - MAX_NAMED} more` : '';
  return `The variable read is ${variable}; the file also holds ${others.slice(0, MAX_NAMED).join(', ')}${more}.`;
}

/** Values past this are dummies that the file forgot to declare, such as the largest float. */
const LARGEST_VALUE = 1e30;

/** Takes values to SI in place, and counts those that had to be blanked. */
function convert(values: Float64Array, factor: number): number {
  let wild = 0;
  for (let i = 0; i < values.length; i++) {
    const isWild = Math.abs(values[i]) >= LARGEST_VALUE;
    values[i] = isWild ? NaN : values[i] * factor;
    if (isWild) wild++;
  }
  return wild;
}

/** Turns what a file holds into a grid: south row first, in metres or degrees, and in SI. */
export async function importGrid(
  source: Source,
  options: ReadOptions,
  contents: Contents,
): Promise<Reading> {
  const { raster, height, variables, variable, system: stated = {} } = contents;
  checkUnitKnown(stated, options);
  const meaning = meaningOf(contents);
  const wild = convert(blankDummies(raster.values, options.dummy), meaning.factor);
  const asStored = upright(raster);
  const system = (await identifySystem(stated)) ?? assumeSystem(stated, asStored.lattice);
  // The file's own unit holds for a system that the user supplies, so it is not converted twice.
  const supplied = system.crs.kind === 'local' && stated.unitLength && options.crs?.kind === 'epsg';
  const crs = (supplied && options.crs) || system.crs;
  const { lattice, values } =
    system.unitLength === 1 && system.axes === 'en'
      ? asStored
      : upright(mapRaster(raster, (vector) => toHeld(system, vector)));
  const { south, north } = centreRegion(lattice);
  if (!options.crs && system.crs.kind === 'geographic' && Math.max(-south, north) > 91) {
    throw new InputError(
      `The file says it is in degrees, but its y runs from ${formatNumber(south)} to ${formatNumber(north)}; give its true coordinate system.`,
    );
  }
  const stage = contents.stage
    ? parseStage(contents.stage)
    : stageOfName(...(contents.labels ?? []), source.name);
  const dataset: Grid = {
    ...makeGrid({ crs, lattice }, source.name, meaning.quantity, values),
    ...(meaning.quantity === 'number' && meaning.unit && { unit: meaning.unit }),
    ...(Number.isFinite(height) && { height }),
    ...(stage && { stage }),
    ...parseSetting(contents.mainField),
  };
  const upsideDown =
    meaning.quantity === 'depth' &&
    !options.quantity &&
    !values.some((value) => value > 0) &&
    values.some((value) => value < 0);
  const notes = [
    ...(contents.notes ?? []),
    options.variable === undefined && othersNote(contents),
    !options.crs && system.note,
    !options.unit && meaning.note,
    upsideDown &&
      'No depth is positive, though depth is positive down; if these are heights, say so.',
    isRotated(raster) && rotationNote(raster),
    wild > 0 && `Values of 1e30 or more in size are taken for blanks; there are ${wild}.`,
  ].filter((note) => typeof note === 'string');
  return { dataset, notes, variables, variable, fileUnit: meaning.unit };
}
