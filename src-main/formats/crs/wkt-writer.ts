import { DEGREE } from '../../../src-common/data/constants';
import type { EpsgSystem } from '../../../src-common/data/projection';
import { type Definition, definitionOf } from './definition';
import { fileSystemOf } from './system';

const PARAMETER_NAMES: Record<string, string> = {
  lat_0: 'latitude_of_origin',
  lon_0: 'central_meridian',
  lonc: 'longitude_of_center',
  lat_1: 'standard_parallel_1',
  lat_ts: 'standard_parallel_1',
  lat_2: 'standard_parallel_2',
  alpha: 'azimuth',
  gamma: 'rectified_grid_angle',
  k: 'scale_factor',
  x_0: 'false_easting',
  y_0: 'false_northing',
};

/** The methods whose origin WKT calls a centre. */
const CENTRED = ['aea', 'laea', 'omerc'];
const CENTRE_NAMES: Record<string, string | undefined> = {
  lat_0: 'latitude_of_center',
  lon_0: 'longitude_of_center',
};

const AXES: Record<string, string> = {
  e: '"Easting",EAST',
  n: '"Northing",NORTH',
  w: '"Westing",WEST',
  s: '"Southing",SOUTH',
};

/** Codes from here up are ESRI's. */
const FIRST_ESRI_CODE = 32768;

export function authorityOf({ code }: EpsgSystem): string {
  return code < FIRST_ESRI_CODE ? 'EPSG' : 'ESRI';
}

function geographicParts(definition: Definition): string {
  const { datum, semiMajorAxis, eccentricitySquared: e2, primeMeridian, shift } = definition;
  const inverseFlattening = e2 && Number(((1 + Math.sqrt(1 - e2)) / e2).toPrecision(12));
  const spheroid = `SPHEROID["${datum}",${semiMajorAxis},${inverseFlattening}]`;
  const moved = shift && /[1-9]/.test(shift) ? `,TOWGS84[${shift}]` : '';
  return [
    `"${datum}"`,
    `DATUM["${datum === 'WGS 84' ? 'WGS_1984' : datum}",${spheroid}${moved}]`,
    `PRIMEM["${primeMeridian ? 'unnamed' : 'Greenwich'}",${primeMeridian / DEGREE}]`,
    'UNIT["degree",0.0174532925199433]',
  ].join(',');
}

/** OGC WKT 1 with the system's code, as a .prj file holds it. No system means local metres. */
export async function wktOf(system: EpsgSystem | undefined): Promise<string> {
  if (!system) return `LOCAL_CS["Local metres",UNIT["metre",1],AXIS[${AXES.e}],AXIS[${AXES.n}]]`;
  const definition = await definitionOf(system);
  const { method, parameters } = definition;
  const authority = `AUTHORITY["${authorityOf(system)}","${system.code}"]`;
  if (system.geographic) return `GEOGCS[${geographicParts(definition)},${authority}]`;
  const nameOf = (key: string): string =>
    (CENTRED.includes(method?.proj ?? '') && CENTRE_NAMES[key]) || PARAMETER_NAMES[key];
  const parts = [
    `GEOGCS[${geographicParts(definition)}]`,
    `PROJECTION["${method?.wkt ?? 'custom_proj4'}"]`,
    ...parameters.map(([key, value]) => `PARAMETER["${nameOf(key)}",${value}]`),
    `UNIT["${unitName(system)}",${system.unitLength}]`,
    ...[...fileSystemOf(system).axes].map((letter) => `AXIS[${AXES[letter]}]`),
    // GDAL's way to state what WKT 1 cannot: a rare method, or the web's spherical Mercator.
    ...(!method || system.definition.includes('@null')
      ? [`EXTENSION["PROJ4","${system.definition}"]`]
      : []),
    authority,
  ];
  return `PROJCS["${system.name}",${parts.join(',')}]`;
}

export function unitName({ definition }: EpsgSystem): string {
  const names: Record<string, string> = { m: 'metre', ft: 'foot', 'us-ft': 'US survey foot' };
  const unit = /\+units=(\S+)/.exec(definition)?.[1] ?? 'unknown';
  return names[unit] ?? unit;
}
