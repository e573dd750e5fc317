import { epsgCode } from '../../../src-common/data/crs';
import type { Grid } from '../../../src-common/data/grid';
import { settingText } from '../../../src-common/data/inducing-field';
import { type EpsgSystem, epsgSystem } from '../../../src-common/data/projection';
import { stageOf } from '../../../src-common/data/stage';
import { standardUnit } from '../../../src-common/data/units';
import { type Upright, mapRaster, rasterOf, upright } from './raster';
import { fileSystemOf, toFile } from '../crs/system';

/** A grid as files hold it: values in the standard unit, on the axes and unit of its system. */
export interface Outgoing extends Upright, Pick<Grid, 'name' | 'quantity' | 'height'> {
  /** In plain ASCII, as UDUNITS spells it; empty for a plain number. */
  unit: string;
  /** For gravity. It is written even when unknown, so that a reader does not go by the name. */
  stage?: string;
  mainField?: string;
  /** Absent for local metres. */
  system?: EpsgSystem;
}

export async function outgoingOf(grid: Grid): Promise<Outgoing> {
  const { name, quantity, height, crs, lattice } = grid;
  const { factor, symbol } = standardUnit(quantity);
  const unit = grid.unit ?? symbol.replace('°', 'degree').normalize('NFKC');
  const values = new Float64Array(grid.values.length);
  for (let i = 0; i < values.length; i++) values[i] = grid.values[i] / factor;
  const stage = quantity === 'gravity' ? (stageOf(grid) ?? 'unknown') : undefined;
  const described = { name, quantity, height, stage, unit, mainField: settingText(grid) };
  const code = epsgCode(crs);
  if (!code) return { ...described, lattice, values };
  const system = await epsgSystem(code);
  const inFile = fileSystemOf(system);
  const raster = mapRaster(rasterOf({ lattice, values }), (vector) => toFile(inFile, vector));
  return { ...described, ...upright(raster), system };
}

/** The rows, as views, in the order of an image. */
export function rowsFromNorth({ lattice: { nx, ny }, values }: Upright): Float64Array[] {
  return Array.from({ length: ny }, (_, i) => values.subarray((ny - 1 - i) * nx, (ny - i) * nx));
}
