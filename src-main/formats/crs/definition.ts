import { areaCentre, shiftAt } from '../../../src-common/data/datum';
import type { EpsgSystem } from '../../../src-common/data/projection';
import { projectionOf } from './system';

/** A projection method as WKT 1 and GXF 3 name it, with its parameters by their PROJ names. */
interface Method {
  proj: string;
  wkt: string;
  gxf?: string;
  /** In the order of GXF, less the false easting and northing that end every list. */
  parameters: string[];
  /** Tells it from the next method of the same `proj`. */
  when?: RegExp;
}

const ORIGIN = ['lat_0', 'lon_0'];
const SCALED = [...ORIGIN, 'k'];
const CONIC = ['lat_1', 'lat_2', ...ORIGIN];
const OBLIQUE = ['lat_0', 'lonc', 'alpha', 'gamma', 'k'];

function method(proj: string, parameters: string[], wkt: string, gxf = '', when?: RegExp): Method {
  return { proj, parameters, wkt, gxf, when };
}

// prettier-ignore
export const METHODS: Method[] = [
  method('tmerc', SCALED, 'Transverse_Mercator_South_Orientated', 'Transverse Mercator (South Oriented)', /axis=wsu/),
  method('tmerc', SCALED, 'Transverse_Mercator', 'Transverse Mercator'),
  method('lcc', CONIC, 'Lambert_Conformal_Conic_2SP', 'Lambert Conic Conformal (2SP)', /^(?!.*k_0).*lat_2/),
  method('lcc', SCALED, 'Lambert_Conformal_Conic_1SP', 'Lambert Conic Conformal (1SP)', /^(?!.*lat_2)/),
  method('aea', CONIC, 'Albers_Conic_Equal_Area', '*Albers Conic'),
  method('merc', ['lat_ts', 'lon_0'], 'Mercator_2SP', 'Mercator (2SP)', /lat_ts=(?!0 )/),
  method('merc', SCALED, 'Mercator_1SP', 'Mercator (1SP)'),
  method('stere', SCALED, 'Polar_Stereographic', 'Polar Stereographic', /lat_0=-?90/),
  method('sterea', SCALED, 'Oblique_Stereographic', 'Oblique Stereographic'),
  method('omerc', OBLIQUE, 'Hotine_Oblique_Mercator', 'Hotine Oblique Mercator', /no_uoff/),
  method('omerc', OBLIQUE, 'Hotine_Oblique_Mercator_Azimuth_Center'),
  method('poly', SCALED, 'Polyconic', '*Polyconic'),
  method('nzmg', ORIGIN, 'New_Zealand_Map_Grid', 'New Zealand Map Grid'),
  method('laea', ORIGIN, 'Lambert_Azimuthal_Equal_Area'),
  method('cass', ORIGIN, 'Cassini_Soldner'),
];

/** An EPSG system taken apart, for the formats that spell one out. */
export interface Definition {
  datum: string;
  semiMajorAxis: number;
  eccentricitySquared: number;
  /** Radians east of Greenwich. */
  primeMeridian: number;
  /** The seven terms of the shift to WGS 84 in the middle of the system's area, with commas. */
  shift?: string;
  method?: Method;
  /** The method's parameters in degrees, then the false origin in the system's unit. */
  parameters: [name: string, value: number][];
}

function expandUtm(definition: string): string {
  const zone = /\+zone=(\d+)/.exec(definition)?.[1];
  if (!zone) return definition;
  const north = definition.includes('+south') ? 10_000_000 : 0;
  const terms = `tmerc +lon_0=${6 * Number(zone) - 183} +k=0.9996 +x_0=500000 +y_0=${north}`;
  return definition.replace('utm', terms);
}

export async function definitionOf(system: EpsgSystem): Promise<Definition> {
  const text = expandUtm(system.definition);
  const terms = new Map([...text.matchAll(/\+(\w+)=(\S+)/g)].map(([, key, value]) => [key, value]));
  const method = METHODS.find(
    ({ proj, when }) => proj === terms.get('proj') && (when?.test(text) ?? true),
  );
  const valueOf = (name: string): number => {
    if (name === 'k') return Number(terms.get('k') ?? terms.get('k_0') ?? 1);
    // A polar stereographic projection's latitude is that of true scale, where it has one.
    const trueScale = name === 'lat_0' && method?.proj === 'stere' && terms.get('lat_ts');
    const value = Number(trueScale || (terms.get(name) ?? 0));
    return /^[xy]_0/.test(name) ? value / system.unitLength : value;
  };
  // Read as geographic, because proj4 does not know every method.
  const shape = await projectionOf(text.replace(/\+proj=\S+/, '+proj=longlat'));
  if (!shape) throw new Error(`EPSG:${system.code} has no ellipsoid.`);
  return {
    datum: terms.get('datum') === 'WGS84' ? 'WGS 84' : system.name.split(' / ')[0],
    semiMajorAxis: shape.a,
    eccentricitySquared: shape.es,
    primeMeridian: shape.from_greenwich ?? 0,
    shift: shiftAt(system, ...areaCentre(system.area))?.terms.join(),
    method,
    parameters: method ? [...method.parameters, 'x_0', 'y_0'].map((n) => [n, valueOf(n)]) : [],
  };
}
