/** How each tool works and whose method it is, for the choices that a run made. */
import type { Run } from '../../api/types';
import { REFERENCES } from './references';

/** Sentences, then the works that they cite. */
type Passage = [text: string, ...cited: (keyof typeof REFERENCES)[]];

type Method = (parameters: Run['parameters']) => (Passage | false | undefined)[];

type Choices = Partial<Record<string, Passage>>;

const CELLS: Passage = [
  'The field is that of tesseroids for geographic data (Cui and Wang 2023), and of prisms otherwise (Nagy et al. 2000).',
  'cui',
  'nagy',
];
const PRISMS: Passage = ['Each cell is a prism of one density (Nagy et al. 2000).', 'nagy'];
const SPECTRAL: Passage = [
  'The transform is made in the wavenumber domain (Blakely 1995).',
  'blakely',
];
const HARMONICS: Passage = [
  'The harmonics are fully normalised, and the functionals are those of physical geodesy (Heiskanen and Moritz 1967).',
  'heiskanen',
];
const POLYGONS: Passage = [
  'Each body is a polygon of one density contrast, whose attraction is summed over its edges (Talwani et al. 1959).',
  'talwani',
];
const PURSUIT: Passage = [
  'Regularised functional matching pursuit (Fischer and Michel 2012) adds, at each step, the one function that most lowers the misfit and a penalty on the density. It recovers the harmonic part of the density only.',
  'fischer',
];
const BOTT: Passage = [
  'Each step moves each cell by the thickness of the flat plate that would give its residual (Bott 1960), with the contrast at the cell’s present depth (Cui and Wang 2023).',
  'bott',
  'cui',
];

const SOLVERS: Choices = {
  bott: BOTT,
  'gauss-newton': [
    'The iteratively regularised Gauss-Newton method solves the linearised problem at each step, through a filter that is relaxed as the fit improves (Meadows 2013; Liu 2015).',
    'meadows',
    'liu',
  ],
  'frozen-gauss-newton': [
    'The frozen iteratively regularised Gauss-Newton method solves the linearised problem at each step, and keeps one Jacobian for as long as the steps gain (Bakushinsky and Smirnova 2020).',
    'bakushinsky2020',
  ],
  newton: [
    'The iteratively regularised Newton method solves a damped square system at each step, with the data carried to the cells (Meadows 2013).',
    'meadows',
  ],
  'truncated-newton': [
    'The truncated Newton method inverts, at each step, the singular values above a threshold and drops the rest (Liu 2015).',
    'liu',
  ],
  gradient: [
    'The iteratively regularised gradient method goes down the gradient of the penalised misfit (Bakushinsky et al. 2005).',
    'bakushinsky2005',
  ],
  parker: [
    'Each step continues the residual downward and filters the relief (Parker 1973; Oldenburg 1974).',
    'parker',
    'oldenburg',
  ],
};

const DENSITY: Choices = {
  compact: [
    'Compact inversion looks for the fewest cells that fit the data, by reweighted least squares within bounds on the density (Gebre and Lewi 2022).',
    'gebre',
  ],
  focusing: [
    'Focusing inversion starts from a smooth model and adds minimum-support steps, each damped by the chosen rule and cut back to the bounds (Vatankhah et al. 2014).',
    'vatankhah',
  ],
  smooth: [
    'Smooth inversion keeps the depth-weighted model or its derivatives small, damped by the chosen rule (Vatankhah et al. 2014).',
    'vatankhah',
  ],
};

const GRIDDING: Choices = {
  'minimum-curvature': [
    'The grid is a thin plate in tension, held by the mean of the stations in each cell (Smith and Wessel 1990).',
    'smith',
  ],
  'equivalent-sources': [
    'Point sources under the stations are fitted to the values by damped least squares, and their field is computed at one height (Dampney 1969).',
    'dampney',
  ],
};

/** A tool that is not here does no more than its summary says. */
const METHODS: Partial<Record<string, Method>> = {
  'reduce-readings': ({ tide }) => [
    tide !== 'as-read' && [
      'Where the tide is computed, it is by the formulas of Longman (1959), without ocean loading.',
      'longman',
    ],
  ],
  reduce: () => [
    [
      'Normal gravity is that of the WGS84 ellipsoid in closed form, at the height of the station (Li and Götze 2001). The Bouguer anomaly is given for an endless plate and for a spherical cap of radius 166.735 km. There is no atmospheric correction.',
      'liGotze',
    ],
  ],
  nettleton: () => [
    [
      'A trend is removed from anomaly and height, and the density is the one that leaves them uncorrelated (Nettleton 1939).',
      'nettleton',
    ],
  ],
  'grid-stations': ({ method }) => [GRIDDING[method as string]],
  filter: () => [SPECTRAL],
  continue: () => [SPECTRAL],
  derivative: () => [SPECTRAL],
  spectrum: () => [
    [
      'Depth follows from the slope of the logarithm of power against wavenumber (Spector and Grant 1970).',
      'spector',
    ],
  ],
  'invert-interface': ({ method, auto }) => [
    SOLVERS[method as string],
    CELLS,
    auto === true && [
      'Settings are chosen by withholding data, after Uieda and Barbosa (2017).',
      'uieda',
    ],
  ],
  'invert-magnetic-interface': ({ method }) => [
    SOLVERS[method as string],
    [
      'The field of a vertical magnetisation follows from the gravity gradient by Poisson’s relation (Liu 2015).',
      'liu',
    ],
  ],
  'forward-interface': () => [CELLS],
  'fit-density': () => [
    [
      'A straight line is fitted against depth in each column (Cui and Wang 2023). Velocities, where given, become densities by the relations of Brocher (2005).',
      'cui',
      'brocher',
    ],
  ],
  'isostatic-residual': () => [
    ['Compensation is local, as in Airy’s model (Heiskanen and Moritz 1967).', 'heiskanen'],
    CELLS,
  ],
  'strip-layers': () => [['The order of work is that of Cui and Wang (2023).', 'cui'], BOTT, CELLS],
  'forward-density': () => [PRISMS],
  'invert-density': ({ method, beta }) => [
    DENSITY[method as string],
    beta === undefined
      ? ['The depth weight is fitted to the decay of the kernel (Gebre and Lewi 2022).', 'gebre']
      : ['The depth weight is that of Li and Oldenburg (1998).', 'liOldenburg'],
    PRISMS,
  ],
  'invert-shape': () => [
    [
      'The body is where a signed distance is positive, and its surface is moved step by step to lower the chosen misfit (Li and Qian 2022).',
      'liQian',
    ],
  ],
  'find-bodies': () => [
    [
      'The misfit is quadratic in the masses, so only the centres are searched for. This carries the search of Canelas et al. (2014) over to data from one side.',
      'canelas',
    ],
  ],
  'find-discs': () => [
    [
      'Poisson’s equation is solved once with the measured potential and once with the measured flux, and the discs are those that make the two solutions agree (Canelas et al. 2014).',
      'canelas',
    ],
  ],
  'forward-polygons': () => [POLYGONS],
  'fit-polygons': () => [POLYGONS],
  synthesise: () => [HARMONICS],
  analyse: () => [HARMONICS],
  'degree-variances': () => [HARMONICS],
  'mass-change': ({ method }) => [
    method === 'pursuit'
      ? PURSUIT
      : [
          'The change in each coefficient becomes a height of water through the load Love numbers (Wahr et al. 1998).',
          'wahr',
        ],
  ],
  'invert-global-moho': () => [
    [
      'The revised GEMMA algorithm (Rossi et al. 2022) strips ice, ocean and sediments from the radial gravity gradient, applies a Wiener filter in spherical harmonics, and fits the density of each province, until the Moho stops moving.',
      'rossi',
    ],
  ],
  'invert-pursuit': () => [PURSUIT],
};

export function methodOf({ tool, parameters }: Run): { text: string; references: string[] } {
  const passages = (METHODS[tool]?.(parameters) ?? []).filter((passage) => !!passage);
  const cited = new Set(passages.flatMap(([, ...works]) => works));
  return {
    text: passages.map(([text]) => text).join(' '),
    references: [...cited].map((work) => REFERENCES[work]).sort(),
  };
}
