import { EARTH_RADIUS } from '../../../src-common/data/constants';
import { GEOGRAPHIC } from '../../../src-common/data/crs';
import { InputError } from '../../../src-common/data/errors';
import type { Grid } from '../../../src-common/data/grid';
import type { Overlay } from '../../../src-common/data/overlay';
import type { NumberColumn, Table } from '../../../src-common/data/table';
import type { Quantity } from '../../../src-common/data/units';
import { areaShares } from '../../forward/global/cells';
import { type Evidence, provinceMeans } from '../../inverse/global-moho/adjustment';
import type { Calibration, Earth, Provinces } from '../../inverse/global-moho/columns';
import { namesFromGrid, namesFromPolygons } from '../../inverse/global-moho/province-maps';
import { crustTypes, provincesByName, provincesByType } from '../../inverse/global-moho/provinces';
import type { RunContext } from '../kit/tool';

/** The normal equations are dense, with two unknowns for each. */
const MAX_PROVINCES = 600;

/** The user's provinces. Where they leave the Earth uncovered, the crustal model's types serve. */
export async function provincesOf(
  given: Grid | Overlay | undefined,
  earth: Earth,
  context: RunContext,
): Promise<Provinces> {
  const { lattice } = earth;
  const derived = (): Provinces => provincesByType(crustTypes(earth), lattice);
  if (!given) return derived();
  const names = await (given.kind === 'grid'
    ? namesFromGrid(given, lattice)
    : namesFromPolygons(given, lattice));
  const count = new Set(names.filter(Boolean)).size;
  if (count === 0 || count > MAX_PROVINCES) {
    throw new InputError(
      `"${given.name}" gives ${count} provinces; give from 1 to ${MAX_PROVINCES}, as polygons that hold the centres of cells or as a grid with one number for each.`,
      'provinces',
    );
  }
  const rest = names.includes(undefined) ? derived() : undefined;
  if (rest) context.note(`Outside "${given.name}", provinces follow the crustal model's types.`);
  return provincesByName(names.map((name, cell) => name ?? rest?.names[rest.of[cell]] ?? ''));
}

/** One row for each province. `variances` are those of each scale and bias by turns. */
export function provinceTable(
  evidence: Evidence,
  { scale, bias }: Calibration,
  variances: Float64Array,
  moho: Float64Array,
  contrast: Float64Array,
): Table {
  const { earth, provinces, seismic } = evidence;
  const [areas, counts, squares] = [0, 0, 0].map(() => new Float64Array(scale.length));
  areaShares(earth.lattice).forEach((share, cell) => {
    areas[provinces.of[cell]] += 4 * Math.PI * EARTH_RADIUS ** 2 * share;
  });
  for (const { cell, depth } of seismic) {
    counts[provinces.of[cell]]++;
    squares[provinces.of[cell]] += (depth - moho[cell]) ** 2;
  }
  const column = (name: string, quantity: Quantity, values: Float64Array): NumberColumn => ({
    name,
    quantity,
    values,
  });
  const deviations = (offset: number): Float64Array =>
    scale.map((_, i) => Math.sqrt(variances[2 * i + offset]));
  return {
    kind: 'table',
    name: 'Provinces',
    crs: GEOGRAPHIC,
    main: 'moho',
    columns: [
      column(
        'number',
        'number',
        scale.map((_, i) => i + 1),
      ),
      { name: 'name', quantity: 'text', values: provinces.names },
      column('area', 'area', areas),
      column('scale', 'number', scale),
      column('scale_error', 'number', deviations(0)),
      column('bias', 'density', bias),
      column('bias_error', 'density', deviations(1)),
      column('contrast', 'density', provinceMeans(evidence, contrast)),
      column('seismic_depths', 'number', counts),
      column(
        'seismic_rms',
        'length',
        squares.map((sum, i) => Math.sqrt(sum / counts[i])),
      ),
      column('moho', 'depth', provinceMeans(evidence, moho)),
    ],
  };
}
