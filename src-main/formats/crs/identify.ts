import { DEGREE, WGS84_SEMI_MAJOR_AXIS } from '../../../src-common/data/constants';
import { GEOGRAPHIC, LOCAL } from '../../../src-common/data/crs';
import { areaCentre } from '../../../src-common/data/datum';
import { InputError } from '../../../src-common/data/errors';
import {
  DEGREES_PER_GRAD,
  type EpsgSystem,
  epsgSystem,
  searchEpsg,
} from '../../../src-common/data/projection';
import {
  type FileSystem,
  type Projection,
  type StatedSystem,
  fileSystemOf,
  parseWith,
  projectionOf,
} from './system';

/** Two definitions are one system when they place points within this many metres. */
const SAME_PLACE = 0.05;
/** The same for two prime meridians, in radians. */
const SAME_MERIDIAN = 1e-6;

/** Words alike in EPSG's and ESRI's spellings: `WGS_1984_UTM_Zone_35S`, `WGS 84 / UTM zone 35S`. */
function wordsOf(name = ''): string[] {
  const spelt = name
    .toLowerCase()
    .replace(/north.american(.datum)?/, 'nad')
    .replace(/^(d|gcs)_/, '');
  return (spelt.match(/[a-z]+|\d+/g) ?? []).map((word) => word.replace(/^19(?=\d\d$)/, ''));
}

function called(name: string | undefined, systems: EpsgSystem[]): EpsgSystem[] {
  const words = wordsOf(name).join(' ');
  const fits = (each: string): boolean => wordsOf(each).join(' ') === words;
  return words ? systems.filter((system) => fits(system.name) || fits(system.esriName)) : [];
}

/** Where a projection puts three points near a place, which is in degrees from Greenwich. */
function probe(projection: Projection, [longitude, latitude]: [number, number]): number[] {
  try {
    return [-1, 0.5, 2].flatMap((step) => {
      const x = (longitude + step) * DEGREE - (projection.from_greenwich ?? 0);
      const y = (Math.max(-80, Math.min(80, latitude)) + step * step) * DEGREE;
      const point = projection.forward({ x, y });
      return [point?.x ?? NaN, point?.y ?? NaN];
    });
  } catch {
    return [NaN];
  }
}

/** The systems that put points where `stated` does, whatever their datum. */
async function alike(stated: Projection, systems: EpsgSystem[]): Promise<EpsgSystem[]> {
  const { default: proj4 } = await import('proj4');
  return systems.filter(({ definition, geographic, area }) => {
    const other = parseWith(proj4, definition);
    if (!other || Math.abs(other.a - stated.a) > SAME_PLACE) return false;
    const meridians = (other.from_greenwich ?? 0) - (stated.from_greenwich ?? 0);
    if (Math.abs(meridians) > SAME_MERIDIAN) return false;
    if (geographic) return true;
    const [expected, found] = [stated, other].map((each) => probe(each, areaCentre(area)));
    return expected.every((value, i) => Math.abs(value - found[i]) < SAME_PLACE);
  });
}

/** Of systems that differ in datum or unit alone, the one that the file's names point to. */
function likeliest(
  stated: StatedSystem,
  systems: EpsgSystem[],
  datumKnown: boolean,
): EpsgSystem | undefined {
  const said = new Set([...wordsOf(stated.name), ...wordsOf(stated.datum)]);
  const datumFit = ({ name }: EpsgSystem): number => {
    const words = wordsOf(name.split(' / ')[0]);
    return words.filter((word) => said.has(word)).length / words.length;
  };
  const score = (system: EpsgSystem): number =>
    8 * datumFit(system) +
    (Math.abs(system.unitLength / (stated.unitLength ?? 1) - 1) < 1e-7 ? 1 : 0) +
    (system.definition.includes('+datum=WGS84') ? 0.5 : 0) +
    (system.unitLength === 1 ? 0.25 : 0) +
    (fileSystemOf(system).axes === (stated.axes ?? 'en') ? 0.125 : 0) +
    wordsOf(system.name).filter((word) => said.has(word)).length / 100;
  const best = systems.toSorted((a, b) => score(b) - score(a)).at(0);
  if (!best) return undefined;
  // Datums on these two ellipsoids agree to about a metre; older ones differ by hundreds.
  const modern = /=(WGS84|GRS80)/.test(best.definition);
  return datumKnown || modern || systems.length === 1 || datumFit(best) >= 0.5 ? best : undefined;
}

async function listed(geographic: boolean): Promise<EpsgSystem[]> {
  return (await searchEpsg('', Infinity)).filter((system) => system.geographic === geographic);
}

function takenFor({ code, name }: EpsgSystem): string {
  return `The file's coordinate system has the parameters of EPSG:${code}, ${name}, and is taken for it.`;
}

async function findProjected(stated: StatedSystem): Promise<FileSystem | undefined> {
  if (!stated.name && !stated.definition) return undefined;
  const systems = await listed(false);
  const named = called(stated.name, systems);
  const projection = stated.definition ? await projectionOf(stated.definition) : undefined;
  if (!projection) return named.length ? fileSystemOf(named[0]) : undefined;
  const axes = stated.axes ?? 'en';
  const confirmed = (await alike(projection, named)).at(0);
  if (confirmed) return { ...fileSystemOf(confirmed), axes };
  const datums = called(stated.datum, await listed(true)).map(({ datum }) => datum);
  const onDatum = systems.filter(({ datum }) => !datums.length || datums.includes(datum));
  const match = likeliest(stated, await alike(projection, onDatum), datums.length > 0);
  return match && { ...fileSystemOf(match), axes, note: takenFor(match) };
}

/** Longitude and latitude on the datum that the file names, or else on WGS 84. */
async function findGeographic(stated: StatedSystem, coded?: EpsgSystem): Promise<FileSystem> {
  const { name, datum, definition, unitAngle } = stated;
  const inUnit = (system?: EpsgSystem, note?: string): FileSystem => {
    const own = system?.definition.includes('=grad') ? DEGREES_PER_GRAD : 1;
    const scale = Number(((unitAngle ?? own) / own).toPrecision(9));
    const crs = system ? fileSystemOf(system).crs : GEOGRAPHIC;
    return { crs, unitLength: scale, axes: 'en', note };
  };
  if (coded?.geographic) return inUnit(coded);
  if (!name && !datum && !definition) return inUnit();
  const shape = definition ? await projectionOf(definition) : undefined;
  const systems = await listed(true);
  const byName = [...called(name, systems), ...called(datum, systems)];
  const named = (shape ? await alike(shape, byName) : byName).at(0);
  if (named) return inUnit(named);
  if (shape?.from_greenwich) {
    const match = (await alike(shape, systems)).at(0);
    if (match) return inUnit(match, takenFor(match));
    throw new InputError(
      "Its longitudes count from a meridian other than Greenwich's, in a system that is not known; give its EPSG code.",
    );
  }
  if (shape && Math.abs(shape.a - WGS84_SEMI_MAJOR_AXIS) < 2) return inUnit();
  const note = `The file's datum (${name ?? datum ?? 'unnamed'}) is not known, so it is taken for WGS 84, which may be some hundreds of metres out; give its EPSG code if it has one.`;
  return inUnit(undefined, note);
}

/** The system by its code, else its parameters, else its name; undefined if none is known. */
export async function identifySystem(stated: StatedSystem): Promise<FileSystem | undefined> {
  const coded = stated.code ? await epsgSystem(stated.code).catch(() => undefined) : undefined;
  if (stated.kind === 'geographic' || coded?.geographic) return findGeographic(stated, coded);
  const local = stated.kind === 'local' ? { crs: LOCAL, unitLength: 1, axes: 'en' } : undefined;
  const found = coded ? fileSystemOf(coded) : (local ?? (await findProjected(stated)));
  if (!found || !stated.unitLength) return found;
  const restated = Math.abs(stated.unitLength / found.unitLength - 1) > 1e-9;
  return restated ? { ...found, unitLength: stated.unitLength } : found;
}
