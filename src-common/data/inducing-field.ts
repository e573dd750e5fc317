import { isoDay, parseDayOrYear } from './calendar';
import { DEGREE } from './constants';

/** A direction in degrees: inclination below the horizontal, and declination east of north. */
export interface MagneticDirection {
  inclination: number;
  declination: number;
}

/** The Earth's main field over a survey. Its north is that of the data's own axes. */
export interface InducingField extends MagneticDirection {
  /** In tesla. */
  strength: number;
}

export type EastNorthDown = [east: number, north: number, down: number];

/** One nanotesla in tesla. */
export const NANOTESLA = 1e-9;

/** The main field is nowhere weaker or stronger than this at the Earth's surface, in tesla. */
export const MAIN_FIELD_RANGE = { min: 20e-6, max: 70e-6 };

export function directionCosines({ inclination, declination }: MagneticDirection): EastNorthDown {
  const horizontal = Math.cos(inclination * DEGREE);
  return [
    horizontal * Math.sin(declination * DEGREE),
    horizontal * Math.cos(declination * DEGREE),
    Math.sin(inclination * DEGREE),
  ];
}

export function fieldOfVector([east, north, down]: EastNorthDown): InducingField {
  return {
    strength: Math.hypot(east, north, down),
    inclination: Math.atan2(down, Math.hypot(east, north)) / DEGREE,
    declination: Math.atan2(east, north) / DEGREE,
  };
}

/** What magnetic data may know of the main field that they were measured in. */
export interface MagneticSetting {
  /** As a file stated it. */
  inducingField?: InducingField;
  /** The survey's middle, in seconds since 1970, in place of a column of dates. */
  date?: number;
}

/** The part of a dataset that a result of the same survey inherits. */
export function magneticSetting({ inducingField, date }: MagneticSetting): MagneticSetting {
  return { ...(inducingField && { inducingField }), ...(date !== undefined && { date }) };
}

/** For a file's metadata: the field as `48000,-35,12`, or else the date. */
export function settingText({ inducingField: field, date }: MagneticSetting): string | undefined {
  if (!field) return date === undefined ? undefined : isoDay(date);
  return [field.strength / NANOTESLA, field.inclination, field.declination]
    .map((value) => Number(value.toFixed(3)))
    .join();
}

export function parseSetting(text = ''): MagneticSetting {
  const [nanotesla, inclination, declination] = text.split(',').map(Number);
  if (Number.isFinite(nanotesla + inclination + declination)) {
    return { inducingField: { strength: nanotesla * NANOTESLA, inclination, declination } };
  }
  const date = parseDayOrYear(text);
  return Number.isNaN(date) ? {} : { date };
}
