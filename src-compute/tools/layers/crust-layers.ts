import { GEOGRAPHIC } from '../../../src-common/data/crs';
import { InputError } from '../../../src-common/data/errors';
import { makeGrid } from '../../../src-common/data/grid';
import type { Lattice, Region } from '../../../src-common/data/lattice';
import type { EarthLayer } from '../../../src-common/data/layered-model';
import { statisticsOf } from '../../../src-common/data/statistics';
import { fillBlanks } from '../../processing/filters/fill';
import { type CrustLayer, layCrust, mergeCrust } from '../../processing/layers/crust';
import { dataset, flag, measure, region } from '../kit/parameters';
import { defineTool } from '../kit/tool';
import { FREE_TOPS, MODEL_OUTPUT, startedModel } from './parts/starting';

const MAX_CELLS = 500_000;

/** A density that varies by less than this, in kg/m³, is one number. */
const UNIFORM = 0.01;

/** Cells whose edges are multiples of `step`, as CRUST1.0's are of a degree, and that cover the region. */
function latticeOver({ west, east, south, north }: Region, step: number): Lattice {
  if (Math.max(-south, north) > 90 || Math.max(Math.abs(west), Math.abs(east)) > 360)
    throw new InputError('The region must be in degrees of longitude and latitude.', 'region');
  const axis = (from: number, to: number): [start: number, count: number] => {
    const first = Math.floor(from / step + 1e-9);
    return [(first + 0.5) * step, Math.max(Math.ceil(to / step - 1e-9) - first, 1)];
  };
  const poleward = Math.floor(90 / step + 1e-9) * step;
  const [x0, columns] = axis(west, east > west ? east : east + 360);
  const [y0, ny] = axis(Math.max(south, -poleward), Math.min(north, poleward));
  const nx = Math.min(columns, Math.floor(360 / step + 1e-9));
  if (nx * ny > MAX_CELLS)
    throw new InputError(`That makes ${nx} by ${ny} cells; use a larger spacing.`, 'spacing');
  return { nx, ny, x0, y0, dx: step, dy: step };
}

/** The last layer has no base, so only its mean density has a meaning. */
function earthLayer(
  { name, top, density }: CrustLayer,
  lattice: Lattice,
  last: boolean,
): EarthLayer {
  const frame = { crs: GEOGRAPHIC, lattice };
  const { min, max, mean } = statisticsOf(density.surface);
  const value =
    last || max - min < UNIFORM
      ? Math.round(mean)
      : makeGrid(frame, `Density of ${name}`, 'density', fillBlanks(density.surface, lattice));
  const surface = makeGrid(frame, `Top of ${name}`, 'height', top);
  return { name, top: { surface }, density: { type: 'constant', value } };
}

export const crustLayers = defineTool({
  name: 'crust-layers',
  title: 'Layers from CRUST1.0',
  summary:
    'Starts a layered model of any region with the water, ice, sediments, crust and Moho of CRUST1.0.',
  group: 'layers',
  keywords: 'layered model, starting model, crustal model, regional, sphere',
  manual: 'layered-model',
  parameters: {
    crust1: dataset({
      label: 'CRUST1.0',
      help: 'crust1.bnds, with crust1.rho beside it.',
      kinds: ['table'],
      quantities: ['depth'],
    }),
    region: region({
      label: 'Region',
      help: 'In longitude and latitude. Let it reach well beyond the data.',
    }),
    free: FREE_TOPS,
    allLayers: flag({
      label: 'All nine layers',
      help: 'Keeps the three sediments and the three crusts apart, instead of one layer for each.',
    }),
    spacing: measure({
      label: 'Spacing',
      help: "Of the model's cells. CRUST1.0's own are 1°.",
      quantity: 'angle',
      min: 0.01,
      max: 1,
      advanced: true,
    }).default(1),
  },
  outputs: MODEL_OUTPUT,
  async run(values, context) {
    const lattice = latticeOver(values.region, values.spacing);
    const crust = await layCrust(values.crust1, { crs: GEOGRAPHIC, lattice });
    if (crust.covered.includes(false))
      context.warn(`"${values.crust1.name}" does not cover the region; its edges are carried on.`);
    const all = values.allLayers ? crust.layers : mergeCrust(crust.layers);
    const present = all.filter(({ density }) => !density.surface.every(Number.isNaN));
    if (present.at(-1) !== all.at(-1))
      throw new InputError(`"${values.crust1.name}" has no density for the mantle.`, 'crust1');
    const layers = present.map((layer, i) => earthLayer(layer, lattice, i === present.length - 1));
    return startedModel(
      { kind: 'layers', name: 'CRUST1.0 layers', crs: GEOGRAPHIC, layers },
      values.free,
      context,
    );
  },
});
