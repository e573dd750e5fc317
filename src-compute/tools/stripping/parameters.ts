import { DEPTH_LIMITS } from '../../../src-common/data/limits';
import { REDUCED } from '../../../src-common/data/stage';
import { DENSEST } from '../kit/model-parameters';
import { choice, dataset, measure } from '../kit/parameters';
import type { ValuesOf } from '../kit/tool';
import { byTarget } from './targets';

const LENGTH = { quantity: 'length', unit: 'km', min: 0 } as const;
const DEPTH = { quantity: 'depth', unit: 'km', ...DEPTH_LIMITS } as const;
const DENSITY = { quantity: 'density', positive: true, max: DENSEST } as const;
const CONTRAST = { quantity: 'density', min: -DENSEST, max: DENSEST } as const;
const MOHO_KNOWN = { target: ['sediment', 'lithosphere'] };

const boundary = (
  spec: Omit<Parameters<typeof dataset>[0], 'kinds'>,
): ReturnType<typeof dataset<'grid'>> =>
  dataset({ quantities: ['depth', 'height'], ...spec, kinds: ['grid'] });

export const STRIPPING_PARAMETERS = {
  target: choice({
    step: {
      title: 'Choose the map',
      guidance: 'Start from a Bouguer grid, in which topography and sea are already reduced.',
      suggestions: byTarget(({ usual }) => usual),
    },
    label: 'Map to make',
    help: 'It decides which layers are known, which interface is sought, and the usual depth and contrast.',
    options: byTarget(({ label }) => label),
  }).default('crust'),
  gravity: dataset({
    label: 'Bouguer anomaly',
    help: 'A grid that reaches well beyond the area of interest. Grid scattered stations first.',
    kinds: ['grid'],
    quantities: ['gravity'],
    stages: REDUCED,
    refusesOtherStages: true,
  }),
  height: measure({
    label: 'Height of the grid',
    help: 'Above sea level. Without it, the height that comes with the grid, or else sea level.',
    quantity: 'height',
    unit: 'km',
    min: DEPTH_LIMITS.min,
  }).optional(),

  shortest: measure({
    step: {
      title: 'Band-pass',
      guidance:
        'Short wavelengths are too shallow for the interface, and long ones may be too deep. What is cut is missing from the map.',
    },
    label: 'Shortest wavelength',
    help: 'Without it, the wavelength that the reference depth weakens tenfold. 0 keeps all detail.',
    ...LENGTH,
  }).optional(),
  longest: measure({
    label: 'Longest wavelength',
    help: 'Longer ones are removed, and with them the regional slope of the interface. Without it they are kept.',
    ...LENGTH,
    positive: true,
  }).optional(),

  crust1: dataset({
    step: {
      title: 'Remove known layers',
      guidance:
        'Give CRUST1.0, your own grids, or both; grids take its place. Each field is filtered like the data.',
    },
    label: 'CRUST1.0',
    help: 'crust1.bnds, with crust1.rho beside it. All its layers but the one sought are removed.',
    kinds: ['table'],
    quantities: ['depth'],
  }).optional(),
  layerBase: boundary({
    label: 'Base of a known layer',
    help: 'The base of the sediments or, for a sediment map, of a younger cover. Without it there is no such layer.',
  }).optional(),
  layerDensity: measure({
    label: 'Density of that layer',
    help: 'Its own density, not a contrast. Leave it out to use a density model.',
    ...DENSITY,
  }).optional(),
  layerTop: boundary({
    label: 'Top of the known layer',
    help: 'Without it, the ground or the sea floor.',
    advanced: true,
  }).optional(),
  layerDensityModel: dataset({
    label: 'Density model of the known layer',
    help: "The contrast at its base: the surrounding rock's density minus the layer's, positive for sediments.",
    kinds: ['density'],
    advanced: true,
  }).optional(),
  moho: boundary({
    label: 'Known Moho',
    help: "From seismic work, not from this gravity. Without it, CRUST1.0's if that is given.",
    when: MOHO_KNOWN,
  }).optional(),
  mohoContrast: measure({
    label: 'Contrast at the Moho',
    help: "Mantle minus crust, under a uniform crust. Without it or a density model, CRUST1.0's densities are used.",
    ...CONTRAST,
    when: MOHO_KNOWN,
  }).optional(),
  mohoDensityModel: dataset({
    label: 'Density model of the Moho',
    help: 'A contrast that varies with depth or from place to place, used instead of a single value.',
    kinds: ['density'],
    when: MOHO_KNOWN,
    advanced: true,
  }).optional(),
  normalMoho: measure({
    label: 'Normal Moho depth',
    help: 'The depth at which a flat known Moho gives no anomaly.',
    ...DEPTH,
    when: MOHO_KNOWN,
    advanced: true,
  }).default(35_000),
  mantleDensity: measure({
    label: 'Mantle density',
    help: "Under CRUST1.0's crust. It is uniform, for its variations are what the lithosphere map explains.",
    ...DENSITY,
    when: MOHO_KNOWN,
    advanced: true,
  }).default(3340),
  bouguerDensity: measure({
    label: 'Bouguer density',
    help: 'The density that the anomaly was reduced with. Ice and sediments are replaced by rock of this density.',
    ...DENSITY,
    advanced: true,
  }).default(2670),

  referenceDepth: measure({
    step: {
      title: 'Invert the next interface',
      guidance:
        'Gravity gives its relief. Its mean depth comes from the reference depth or from control points.',
    },
    label: 'Reference depth',
    help: 'The depth at which a flat interface gives no anomaly. Without it, 35 km for the crust and 120 km for the lithosphere. A basin starts at the surface.',
    ...DEPTH,
    live: true,
    when: { target: ['crust', 'lithosphere'] },
  }).optional(),
  contrast: measure({
    label: 'Density contrast',
    help: 'Below the interface minus above. Without it or a density model: 300 kg/m³ for sediments, 400 for the crust, and −40 for the lithosphere, which is denser than what lies under it.',
    ...CONTRAST,
    live: true,
  }).optional(),
  densityModel: dataset({
    label: 'Density model',
    help: 'A contrast that varies with depth or from place to place, used instead of a single value.',
    kinds: ['density'],
  }).optional(),
  control: dataset({
    label: 'Control points',
    help: 'Depths of the interface below sea level, from seismic work or wells. They set its level and judge its relief.',
    kinds: ['table'],
    quantities: ['depth'],
  }).optional(),
  noise: measure({
    label: 'Noise',
    help: 'The error of the stripped anomaly, that of the known layers included. Without it, the run stops when a closer fit would only add roughness.',
    quantity: 'gravity',
    positive: true,
  }).optional(),
  level: choice({
    label: 'Zero level',
    help: 'What fixes the zero of the stripped anomaly. Without it: control points if given; else the outcrop for sediments, the mean for the lithosphere or after a high-pass, and otherwise the data.',
    options: {
      data: "The data's own zero",
      mean: 'The mean anomaly',
      outcrop: 'The outcrop of the basement',
      control: 'The control points',
    },
    advanced: true,
  }).optional(),
  padding: measure({
    label: 'Padding',
    help: 'How far beyond the data the known layers are modelled, as they really are where they reach. Without it, a fifth of the shorter side.',
    ...LENGTH,
    advanced: true,
  }).optional(),

  topography: boundary({
    step: {
      title: 'Make the thickness map',
      guidance:
        'Thickness is the depth of the interface plus the height of the ground or sea floor.',
    },
    label: 'Topography',
    help: "Heights, negative at sea. Without it, CRUST1.0's if that is given, or else sea level.",
    quantities: ['height', 'depth'],
  }).optional(),
};

export type StrippingValues = ValuesOf<typeof STRIPPING_PARAMETERS>;
