import { EARTH_RADIUS } from '../../../../src-common/data/constants';
import { dataset, measure } from '../../kit/parameters';
import type { ValuesOf } from '../../kit/tool';

/** No rock is denser than this, in kg/m³. */
export const DENSEST = 25_000;

/** Depths of the model lie between the highest summit and halfway to the Earth's centre. */
export const DEPTH_LIMITS = { min: -10_000, max: EARTH_RADIUS / 2 };

/** What every tool that models an interface asks about it. */
export const INTERFACE_PARAMETERS = {
  referenceDepth: measure({
    label: 'Reference depth',
    help: 'The depth below sea level at which a flat interface gives no anomaly: the normal Moho. For a basin give 0, and the ground as the reference surface.',
    quantity: 'depth',
    unit: 'km',
    live: true,
    ...DEPTH_LIMITS,
  }),
  contrast: measure({
    label: 'Density contrast',
    help: 'Density below the interface minus density above: positive for a Moho or a basement. With a gradient, its value at sea level. Leave it out to use a density model.',
    quantity: 'density',
    min: -DENSEST,
    max: DENSEST,
    live: true,
  }).optional(),
  densityModel: dataset({
    label: 'Density model',
    help: 'A contrast that varies with depth or from place to place, used instead of a single value.',
    kinds: ['density'],
  }).optional(),
  contrastGradient: measure({
    label: 'Contrast gradient',
    unset: '0',
    help: 'How the contrast changes with each kilometre of depth. Without it the contrast is constant.',
    quantity: 'densityGradient',
    advanced: true,
  }).optional(),
  surface: dataset({
    label: 'Reference surface',
    help: 'Ground or sea floor from which the reference depth is measured, instead of sea level: a grid, or a profile. Results are still depths below sea level.',
    kinds: ['grid', 'table'],
    quantities: ['height', 'depth'],
  }).optional(),
};

export type InterfaceValues = ValuesOf<typeof INTERFACE_PARAMETERS>;

export const STATION_HEIGHT = measure({
  label: 'Station height',
  help: 'One height above sea level for all stations. Without it, the heights that come with the data are used, or else sea level.',
  quantity: 'height',
  unit: 'km',
  min: -DEPTH_LIMITS.max,
}).optional();

export const MAGNETISATION = {
  label: 'Magnetisation contrast',
  help: 'Downward magnetisation below the interface minus that above.',
  quantity: 'magnetisation',
  min: -1000,
  max: 1000,
  live: true,
} as const;
