import { METRES_PER_DEGREE } from '../../../src-common/data/constants';
import { type Crs, GEOGRAPHIC, crsLabel, epsgCode, sameCrs } from '../../../src-common/data/crs';
import { summarise } from '../../../src-common/data/dataset';
import { describeShift } from '../../../src-common/data/datum';
import { InputError } from '../../../src-common/data/errors';
import type { Grid } from '../../../src-common/data/grid';
import { MAX_LENGTH_ERROR, distortionOver } from '../../../src-common/data/ground';
import { type Region, cellSize, middleAndCorners } from '../../../src-common/data/lattice';
import type { Overlay } from '../../../src-common/data/overlay';
import type { Spacing } from '../../../src-common/data/parameter';
import {
  epsgSystem,
  hasOwnAngles,
  heldCrs,
  transformBetween,
} from '../../../src-common/data/projection';
import { metric } from '../../../src-common/data/run';
import { statisticsOf } from '../../../src-common/data/statistics';
import { type Table, requirePositions } from '../../../src-common/data/table';
import { formatSpacing, frameOver } from '../../processing/editing/frames';
import {
  projectedRegion,
  proposeCrs,
  reprojectOverlay,
  reprojectTable,
} from '../../processing/editing/reproject';
import { resampleGrid } from '../../processing/editing/resample';
import { crs, dataset, spacing } from '../kit/parameters';
import { type RunContext, type ValuesOf, defineTool } from '../kit/tool';
import { interpolation, rounded, sizeFigures } from '../kit/grids';

const parameters = {
  data: dataset({
    label: 'Data',
    help: 'A grid, a table or an overlay.',
    kinds: ['grid', 'table', 'overlay'],
  }),
  to: crs({
    label: 'New coordinate system',
    help: 'Geographic or an EPSG code. Left out, geographic data go to their UTM zone and projected data to geographic.',
  }).optional(),
  spacing: spacing({
    label: 'Spacing',
    help: "A grid's new cell size. Left out, about the old one.",
  }).optional(),
  interpolation,
};

function requireRegion(data: Grid | Table | Overlay): Region {
  const { region } = summarise(data);
  if (region) return region;
  throw new InputError(`"${data.name}" has no positions to reproject.`, 'data');
}

async function warnOfDistortion(moved: Grid | Table | Overlay, context: RunContext): Promise<void> {
  const distortion =
    moved.crs.kind === 'epsg' && (await distortionOver(moved.crs, requireRegion(moved)));
  if (!distortion || distortion.error <= MAX_LENGTH_ERROR) return;
  context.warn(
    `${crsLabel(moved.crs)} changes lengths by up to ${rounded(100 * distortion.error)}% over these data.`,
  );
}

/** Says how well a change of datum is known, and where the angles asked for are not those given. */
async function tellOfDatums(
  from: Crs,
  to: Crs,
  extent: Region,
  context: RunContext,
): Promise<void> {
  const codes = [epsgCode(from), epsgCode(to)].filter((code) => code !== undefined);
  if (codes.length < 2) return;
  const [source, target] = await Promise.all(codes.map(epsgSystem));
  if (hasOwnAngles(target)) {
    context.warn(
      `Positions are given in degrees from Greenwich, not in the angles of ${target.name}.`,
    );
  }
  if (source.datum === target.datum) return;
  const toDegrees = await transformBetween(from, GEOGRAPHIC);
  const places = middleAndCorners(extent).map((place) => toDegrees(...place));
  for (const shift of [source, target].map((system) => describeShift(system, places))) {
    if (shift?.known) context.note(shift.text);
    else if (shift) context.warn(shift.text);
  }
}

function unreached(name: string, to: Crs): InputError {
  return new InputError(
    `${crsLabel(to)} does not reach "${name}"; choose a system for its part of the Earth.`,
    'to',
  );
}

async function reprojectGrid(
  grid: Grid,
  to: Crs,
  values: ValuesOf<typeof parameters>,
  context: RunContext,
): Promise<Grid> {
  const region = await projectedRegion(grid, to);
  if (!region) throw unreached(grid.name, to);
  const { width, height } = cellSize(grid);
  const side = Math.min(width, height);
  const own: Spacing =
    to.kind === 'geographic'
      ? { value: rounded(side / METRES_PER_DEGREE), unit: 'deg' }
      : { value: rounded(side), unit: 'm' };
  if (!values.spacing) context.note(`The new spacing is ${formatSpacing(own)}.`);
  context.used('spacing', values.spacing ?? own);
  const frame = frameOver({ crs: to, region, spacing: values.spacing ?? own, fit: 'inside' });
  const moved = await resampleGrid(grid, frame, values.interpolation);
  if (moved.values.every(Number.isNaN)) throw unreached(grid.name, to);
  return moved;
}

function placedCount(data: Table | Overlay): number {
  return data.kind === 'overlay'
    ? data.shapes.length
    : statisticsOf(requirePositions(data).x).count;
}

export const reproject = defineTool({
  name: 'reproject',
  title: 'Reproject',
  summary: 'Moves a grid, a table or an overlay to another coordinate system.',
  group: 'grid',
  keywords: 'projection, UTM, EPSG, CRS, transform',
  manual: 'grid-editing',
  parameters,
  outputs: { reprojected: { label: 'Reprojected' } },
  suggest: ({ data }) => (data ? { to: proposeCrs(data.crs, requireRegion(data)) } : {}),
  async run(values, context) {
    const { data } = values;
    const extent = requireRegion(data);
    const asked = values.to ?? proposeCrs(data.crs, extent);
    const to = await heldCrs(asked);
    context.used('to', asked);
    if (data.kind !== 'grid')
      for (const key of ['spacing', 'interpolation']) context.used(key, null);
    if (sameCrs(data.crs, to)) context.note(`"${data.name}" was already in that system.`);
    await tellOfDatums(data.crs, asked, extent, context);
    context.progress({ message: 'Reprojecting' });
    const name = `${data.name} in ${to.kind === 'geographic' ? 'longitude and latitude' : crsLabel(to)}`;
    const system = metric('crs', 'Coordinate system', crsLabel(to));
    if (data.kind === 'grid') {
      const grid =
        sameCrs(data.crs, to) && !values.spacing
          ? data
          : await reprojectGrid(data, to, values, context);
      await warnOfDistortion(grid, context);
      return {
        outputs: { reprojected: { ...grid, name } },
        figures: [system, ...sizeFigures(grid)],
      };
    }
    const moved = await (data.kind === 'table'
      ? reprojectTable(data, to)
      : reprojectOverlay(data, to));
    const lost = placedCount(data) - placedCount(moved);
    if (placedCount(moved) === 0) throw unreached(data.name, to);
    if (lost)
      context.warn(
        `${crsLabel(to)} does not reach ${lost} of the ${data.kind === 'table' ? 'rows' : 'shapes'}.`,
      );
    await warnOfDistortion(moved, context);
    return { outputs: { reprojected: { ...moved, name } }, figures: [system] };
  },
});
