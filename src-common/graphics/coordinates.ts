import { type Crs, longitudeNear } from '../data/crs';
import { displayUnit } from '../data/units';
import { type Tick, formatToStep, measureTicks, multiplesBetween } from './ticks';

export type Axis = 'x' | 'y';

const SEXAGESIMAL = [1, 2, 5, 10, 15, 30];

/** Graticule spacings, in seconds of arc. */
const STEPS = [1, 60, 3600]
  .flatMap((unit) => SEXAGESIMAL.map((count) => count * unit))
  .concat(60 * 3600);

/** An angle's size and its letter. The equator and the 0° and 180° meridians have none. */
function hemisphere(axis: Axis, degrees: number): [size: number, letter: string] {
  const angle = axis === 'x' ? longitudeNear(degrees, 0) : degrees;
  const size = Math.abs(angle);
  const letters = axis === 'x' ? 'WE' : 'SN';
  return [size, size < 1e-9 || size > 180 - 1e-9 ? '' : letters[angle < 0 ? 0 : 1]];
}

/** `60°W` or `23°30′S`, as finely as multiples of `step` seconds need. */
export function formatDegrees(axis: Axis, degrees: number, step = 3600): string {
  const [size, letter] = hemisphere(axis, degrees);
  const seconds = Math.round(size * 3600);
  const two = (part: number): string => String(Math.floor(part) % 60).padStart(2, '0');
  const minutes = step < 3600 ? `${two(seconds / 60)}′` : '';
  return `${Math.floor(seconds / 3600)}°${minutes}${step < 60 ? `${two(seconds)}″` : ''}${letter}`;
}

/** Round ticks about `spacing` (degrees or metres) apart along an axis, with its title and unit. */
export function axisTicks(
  crs: Crs,
  axis: Axis,
  [low, high]: readonly [number, number],
  spacing: number,
): { title: string; unit: string; ticks: Tick[] } {
  if (crs.kind === 'geographic') {
    const step = STEPS.find((each) => each >= 0.6 * spacing * 3600) ?? 90 * 3600;
    const ticks = multiplesBetween(step / 3600, low, high).map((value) => ({
      value,
      label: formatDegrees(axis, value, step),
    }));
    return { title: axis === 'x' ? 'Longitude' : 'Latitude', unit: '', ticks };
  }
  const unit = displayUnit('length', 10 * spacing);
  const title = `${axis === 'x' ? 'Easting' : 'Northing'} (${unit.symbol})`;
  return { title, ...measureTicks('length', [low, high], (high - low) / spacing, unit) };
}

/** A position for reading, no finer than `resolution` (degrees or metres): `64.25°W  17.50°S`. */
export function formatPosition(crs: Crs, x: number, y: number, resolution: number): string {
  const step = 10 ** Math.floor(Math.log10(resolution));
  if (crs.kind !== 'geographic') {
    const metres = (value: number): string => `${formatToStep(value, Math.min(step, 1))} m`;
    return `E ${metres(x)}  N ${metres(y)}`;
  }
  const degrees = ([size, letter]: [number, string]): string =>
    `${formatToStep(size, Math.min(Math.max(step, 1e-6), 0.01))}°${letter}`;
  return `${degrees(hemisphere('x', x))}  ${degrees(hemisphere('y', y))}`;
}
