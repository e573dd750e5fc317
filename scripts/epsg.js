// Boils the 8 MB EPSG index down to the names and projections that the program uses. Its datum
// shifts are left out, since many have rotations of the wrong sign or unit, or need a grid; those of
// datum-shifts.csv take their place.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';

const WGS84 = 4326;
/** A datum is taken for WGS 84 when no shift of it is longer than this, in metres. */
const NEGLIGIBLE_SHIFT = 5;
const METRES_PER_ARC_SECOND = 31;
const METRES_PER_PPM = 6.4;
const ELLIPSOIDS = { NAD27: 'clrk66', NAD83: 'GRS80' };
/** Systems whose axes the index leaves out. */
const AXES = { 8044: 'swu', 8045: 'swu' };

const require = createRequire(import.meta.url);
const index = require('epsg-index/all.json');
const esriNames = new Map(
  [
    ...require('@esri/proj-codes/pe_list_geogcs.json').GeographicCoordinateSystems,
    ...require('@esri/proj-codes/pe_list_projcs.json').ProjectedCoordinateSystems,
  ].map(({ latestWkid, name }) => [String(latestWkid), name]),
);
const listed = Object.values(index).filter(
  ({ kind, proj4 }) => proj4 && ['CRS-PROJCRS', 'CRS-GEOGCRS'].includes(kind),
);
const geographic = listed.filter(({ kind }) => kind === 'CRS-GEOGCRS');
const byName = new Map(geographic.toReversed().map((system) => [system.name, system]));

function readShifts() {
  const text = readFileSync(new URL('datum-shifts.csv', import.meta.url), 'utf8');
  const shifts = {};
  for (const line of text.trim().split(/\r?\n/).slice(1)) {
    const [system, accuracy, west, south, east, north, ...terms] = line.split(',');
    (shifts[system] ??= []).push({
      accuracy: accuracy ? Number(accuracy) : undefined,
      area: [west, south, east, north].map(Number),
      terms: terms.map(Number),
    });
  }
  return shifts;
}

const shifts = readShifts();

/** The geographic system that a system is built on; that from Greenwich, if its shifts are the same. */
function baseSystem({ code, kind, name, wkt }) {
  const coded = /AUTHORITY\["\w+","(\d+)"\]\],PROJECTION/.exec(wkt)?.[1];
  const own =
    kind === 'CRS-GEOGCRS' ? index[code] : (index[coded] ?? byName.get(name.split(' / ')[0]));
  if (!own?.proj4?.includes('+pm=')) return own;
  const twin = byName.get(own.name.replace(/ \(\w+\)$/, ''));
  const termsOf = ({ code }) => shifts[code]?.map(({ terms }) => terms).join();
  return twin && termsOf(twin) === termsOf(own) ? twin : own;
}

function isNegligible({ terms: [x, y, z, rx, ry, rz, s] }) {
  const turn = Math.hypot(rx, ry, rz) * METRES_PER_ARC_SECOND;
  return Math.hypot(x, y, z) + turn + Math.abs(s) * METRES_PER_PPM < NEGLIGIBLE_SHIFT;
}

/** The code under which the shifts of the system's datum are listed; 0 if it has none. */
function datumCode(system) {
  const base = baseSystem(system);
  const modern = /=(WGS84|GRS80|NAD83)|@null|\+a=6378137 /.test(system.proj4);
  if (modern && (shifts[base?.code] ?? []).every(isNegligible)) return WGS84;
  return Number(base?.code ?? 0);
}

function definitionOf({ code, kind, proj4, unit, wkt }) {
  const terms = proj4
    .replace(/ \+(no_defs|type=crs|towgs84=\S+|nadgrids=[^@]\S*)/g, '')
    .replace(/datum=(NAD\d\d)/, (_, datum) => `ellps=${ELLIPSOIDS[datum]}`);
  const grads = kind === 'CRS-GEOGCRS' && (unit === 'grad' || /UNIT\["grad"/.test(wkt));
  return [terms, grads && '+units=grad', AXES[code] && `+axis=${AXES[code]}`]
    .filter(Boolean)
    .join(' ');
}

const systems = {};
const datums = {};
for (const system of listed) {
  const { code, name, bbox } = system;
  const [north, west, south, east] = bbox;
  const datum = datumCode(system);
  const names = [name, esriNames.get(code) ?? ''];
  systems[code] = [...names, definitionOf(system), [west, south, east, north], datum];
  if (datum !== WGS84) datums[datum] = shifts[datum];
}

const folder = new URL('../generated/', import.meta.url);
mkdirSync(folder, { recursive: true });
writeFileSync(
  new URL('epsg.js', folder),
  `export default JSON.parse(${JSON.stringify(JSON.stringify({ systems, datums }))});\n`,
);
