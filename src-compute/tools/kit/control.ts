import { InputError } from '../../../src-common/data/errors';
import { sampleGrid } from '../../../src-common/data/grid';
import { type Positions, transformPositions } from '../../../src-common/data/projection';
import { statisticsOf } from '../../../src-common/data/statistics';
import { type Table, requirePositions } from '../../../src-common/data/table';
import { formatMeasure } from '../../../src-common/data/units';
import { listWells, plainDepthRemark, readWells, wellLevels } from '../../../src-common/data/wells';
import type { ModelFrame } from '../../forward/interface/model';
import { type ControlPoint, reachedPoints } from '../../inverse/interface/control';
import { requireDistances } from './profile';
import type { RunContext } from './tool';

export const CONTROL_INPUT = {
  label: 'Control points',
  help: 'Depths known from seismic work or wells, to judge the result by. A well that stopped short is a lower limit. On a profile they are placed by distance.',
  kinds: ['table' as const],
};

/** Known depths this many times smaller than the model's are probably in kilometres. */
const WRONG_UNIT = 100;

/** A point that states no uncertainty is taken to have this share of the points' RMS depth. */
const USUAL_UNCERTAINTY = 0.02;

/** The wells and picks of a table that lie within a model, as depths below sea level. */
export interface Control {
  table: Table;
  points: (ControlPoint & { row: number; name: string })[];
  /** The uncertainty of the points that state none, if there are any. */
  usual?: number;
}

/** Values in a model's cells, blank where it says nothing, and the depth of the ground if known. */
export type DepthSurface = ModelFrame & { values: Float64Array; ground?: Float64Array };

async function placed(control: Table, frame: ModelFrame): Promise<Positions> {
  if (!frame.profile) return transformPositions(requirePositions(control), control.crs, frame.crs);
  const x = requireDistances(control);
  return { x, y: x.map(() => 0) };
}

export async function readControl(
  table: Table,
  surface: DepthSurface,
  context: RunContext,
  uncertainty?: number,
): Promise<Control> {
  const list = readWells(table);
  for (const note of list.notes) context.note(note);
  const remark = plainDepthRemark(list, 'sea level');
  if (remark) context.warn(remark);
  const { x, y } = await placed(table, surface);
  const at = (values: Float64Array | undefined, row: number): number =>
    values ? sampleGrid({ ...surface, values }, x[row], y[row]) : NaN;
  const wells = list.wells.filter(({ row }) => !Number.isNaN(at(surface.values, row)));
  const outside = list.wells.length - wells.length;
  if (wells.length === 0)
    context.warn(`No point of "${table.name}" lies within the model; check its coordinates.`);
  else if (outside)
    context.note(`${outside} of the ${list.wells.length} control points lie outside the model.`);
  const usual =
    uncertainty ?? (USUAL_UNCERTAINTY * statisticsOf(wells.map(({ depth }) => depth)).rms || 1);
  const points = wells.map((well) => {
    const { row, name, reached, error = usual } = well;
    const depth = wellLevels(well, 'sea level', 0 - at(surface.ground, row)).belowSeaLevel;
    return { row, name, x: x[row], y: y[row], depth, uncertainty: error, atLeast: !reached };
  });
  const floating = points.filter(({ depth }) => Number.isNaN(depth));
  if (floating.length > 0) {
    throw new InputError(
      `The depths of ${listWells(floating)} are below the ground, whose height there is not known; add a column of collar heights, or give the reference surface.`,
      'control',
    );
  }
  return { table, points, usual: wells.every(({ error }) => error) ? undefined : usual };
}

/** Asks about known depths whose unit or sign cannot be that of the `modelled` depths there. */
export function questionControl(
  points: ControlPoint[],
  modelled: Float64Array,
  context: RunContext,
): void {
  const known = statisticsOf(reachedPoints(points).map(({ depth }) => depth));
  const surface = statisticsOf(modelled);
  const typical = formatMeasure(known.mean, 'depth');
  if (known.rms * WRONG_UNIT < surface.rms) {
    context.warn(
      `The control depths average only ${typical}. Are they in kilometres? If so, name the column depth_km.`,
    );
  } else if (known.max < 0 && surface.min > 0) {
    context.warn(
      `The control depths average ${typical}, above sea level. Depths are positive down.`,
    );
  }
}
