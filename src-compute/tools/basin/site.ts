/** Puts the ground, the geological map and the stations of a basin on one lattice. */
import { METRES_PER_DEGREE } from '../../../src-common/data/constants';
import { type Crs, LOCAL, longitudeNear, sameCrs } from '../../../src-common/data/crs';
import { regionOf } from '../../../src-common/data/dataset';
import { InputError } from '../../../src-common/data/errors';
import type { Grid } from '../../../src-common/data/grid';
import {
  type Lattice,
  type Region,
  cellCentres,
  cellSize,
  centreRegion,
} from '../../../src-common/data/lattice';
import type { Overlay, Shape } from '../../../src-common/data/overlay';
import type { Spacing } from '../../../src-common/data/parameter';
import { type Positions, transformBetween } from '../../../src-common/data/projection';
import { statisticsOf } from '../../../src-common/data/statistics';
import { type Table, heightColumn } from '../../../src-common/data/table';
import type { ModelFrame, Stations } from '../../forward/interface/model';
import {
  MAX_BASIN_CELLS,
  basinRegion,
  cellArea,
  latticeIn,
  spacingOn,
} from '../../inverse/basin/layout';
import { inOutcrop, rasteriseOutcrop } from '../../inverse/basin/outcrop';
import type { BasinSite } from '../../inverse/basin/problem';
import { roundSpacing } from '../../processing/editing/frames';
import { minimumCurvature } from '../../processing/gridding/minimum-curvature';
import { asGrid, filledOnFrame } from '../kit/on-frame';
import { interpolateAlong, isProfile, profileFrame, requireDistances } from '../kit/profile';
import type { RunContext } from '../kit/tool';

const PROFILE_CELLS = 300;

/** Beyond this latitude, cells of longitude are too unlike one another. */
const MAX_LATITUDE = 84;

export interface SiteInputs {
  gravity: Table;
  surface?: Grid | Table;
  outcrop?: Overlay;
  faults?: Overlay;
  spacing?: Spacing;
  region?: Region;
}

/** A site, with the way from the user's coordinates to its metres and back. */
export interface PlacedSite extends BasinSite {
  frame: ModelFrame;
  toPlane(places: Positions): Positions;
  fromPlane(x: number, y: number): [x: number, y: number];
}

/** An overlay's shapes in `crs`, with longitudes written near `centre`. */
async function shapesIn(overlay: Overlay | undefined, crs: Crs, centre: number): Promise<Shape[]> {
  if (!overlay) return [];
  const transform = await transformBetween(overlay.crs, crs);
  const moved = (part: Float64Array): Float64Array => {
    const out = new Float64Array(part.length);
    for (let i = 0; i < part.length; i += 2) {
      const [x, y] = transform(part[i], part[i + 1]);
      out.set([crs.kind === 'geographic' ? longitudeNear(x, centre) : x, y], i);
    }
    return out;
  };
  return overlay.shapes.map((shape) => ({ ...shape, parts: shape.parts.map(moved) }));
}

/** Areas and points. A line that closes on itself is an area, as some programs write one. */
async function readOutcrop(
  overlay: Overlay | undefined,
  crs: Crs,
  centre: number,
): Promise<Shape[]> {
  const closed = ([line]: Float64Array[]): boolean =>
    line[0] === line.at(-2) && line[1] === line.at(-1);
  const shapes = (await shapesIn(overlay, crs, centre)).filter(
    ({ type, parts }) => type !== 'line' || closed(parts),
  );
  if (!overlay || shapes.length > 0) return shapes;
  throw new InputError(
    `"${overlay.name}" has no polygons; outcrop is the areas where bedrock is at the surface.`,
    'outcrop',
  );
}

function vertexRegion(shapes: Shape[]): Region[] {
  const pairs = Float64Array.from(shapes.flatMap(({ parts }) => [...parts[0]]));
  const region = regionOf(
    { x: pairs.filter((_, i) => i % 2 === 0), y: pairs.filter((_, i) => i % 2 === 1) },
    LOCAL,
  );
  return region ? [region] : [];
}

function mapLattice(
  inputs: SiteInputs,
  surveyed: Region,
  count: number,
  ground: Grid | undefined,
  outcrop: Shape[],
): Lattice {
  const { crs } = inputs.gravity;
  const nodes = ground && sameCrs(ground.crs, crs) ? ground.lattice : undefined;
  const aligned =
    nodes &&
    (crs.kind === 'geographic' ? { ...nodes, x0: longitudeNear(nodes.x0, surveyed.west) } : nodes);
  const region =
    inputs.region ??
    basinRegion(surveyed, [...(aligned ? [centreRegion(aligned)] : []), ...vertexRegion(outcrop)]);
  const [width, height] = [region.east - region.west, region.north - region.south];
  const sketch = {
    nx: 60,
    ny: 60,
    x0: region.west,
    y0: region.south,
    dx: width / 59,
    dy: height / 59,
  };
  const area = cellArea(region, 1 - statisticsOf(rasteriseOutcrop(outcrop, sketch)).mean, count);
  if (aligned && !inputs.spacing) return latticeIn(region, spacingOn(aligned, area));
  const unit = crs.kind === 'geographic' ? METRES_PER_DEGREE : 1;
  const { value, unit: given } = inputs.spacing ?? roundSpacing(1.15 * unit * Math.sqrt(area), crs);
  const step = (value * (given === 'deg' ? METRES_PER_DEGREE : 1)) / unit;
  return latticeIn(region, { x0: 0, y0: 0, dx: step, dy: step });
}

/** The frame's lattice in metres, and the ways to and from it. */
function planeOf({
  crs,
  lattice,
}: ModelFrame): Pick<PlacedSite, 'lattice' | 'latitude' | 'toPlane' | 'fromPlane'> {
  const { west, east, south, north } = centreRegion(lattice);
  const [middle, latitude, sphere] = [
    (west + east) / 2,
    (south + north) / 2,
    crs.kind === 'geographic',
  ];
  if (sphere && Math.max(-south, north) > MAX_LATITUDE) {
    throw new InputError(
      'The survey is too near a pole for cells of longitude and latitude; reproject it to a polar system.',
      'gravity',
    );
  }
  const { width: dx, height: dy } = cellSize({ crs, lattice });
  const [across, up] = [dx / lattice.dx, dy / lattice.dy];
  return {
    lattice: { ...lattice, x0: (west - middle) * across, y0: (south - latitude) * up, dx, dy },
    latitude: sphere ? latitude : undefined,
    toPlane: ({ x, y }) => ({
      x: x.map((each) => ((sphere ? longitudeNear(each, middle) : each) - middle) * across),
      y: y.map((each) => (each - latitude) * up),
    }),
    fromPlane: (x, y) => [middle + x / across, latitude + y / up],
  };
}

function checkSize({ nx, ny }: Lattice): void {
  if (nx * ny <= MAX_BASIN_CELLS) return;
  throw new InputError(
    `The map would have ${nx} × ${ny} cells, over the limit of ${MAX_BASIN_CELLS}; use larger ones.`,
    'spacing',
  );
}

async function readGround(
  { surface, gravity }: SiteInputs,
  frame: ModelFrame,
  stations: Stations,
  context: RunContext,
): Promise<Float64Array> {
  const { x } = cellCentres(frame.lattice);
  if (surface?.kind === 'table' && frame.profile) {
    const heights = heightColumn(surface);
    if (!heights) throw new InputError(`"${surface.name}" has no column of heights.`, 'surface');
    return interpolateAlong(requireDistances(surface), heights.values, x);
  }
  if (surface) return filledOnFrame(asGrid(surface, 'surface'), frame, context);
  if (!heightColumn(gravity)) return x.map(() => 0);
  context.note('No ground surface was given, so it is interpolated between the stations’ heights.');
  if (frame.profile) return interpolateAlong(stations.x, stations.height, x);
  return minimumCurvature({ ...stations, values: stations.height }, frame, { tension: 0.7 }).values;
}

async function profileSite(
  inputs: SiteInputs,
  stations: Stations,
  context: RunContext,
): Promise<PlacedSite> {
  const { min, max } = statisticsOf(stations.x);
  const frame = profileFrame(inputs.gravity, {
    spacing: inputs.spacing?.value ?? (max - min) / PROFILE_CELLS,
  });
  const track = frame.profile?.track;
  if (inputs.outcrop && !track) {
    throw new InputError(
      'The profile has no map coordinates, so outcrop cannot be placed on it; list its outcrop as wells of depth 0.',
      'outcrop',
    );
  }
  if (inputs.faults) context.note('Faults are not used on a profile.');
  const shapes = await readOutcrop(inputs.outcrop, track?.crs ?? LOCAL, track?.x[0] ?? 0);
  const outcrop =
    track &&
    inputs.outcrop &&
    Uint8Array.from(track.x, (x, i) => +inOutcrop(shapes, x, track.y[i]));
  return {
    frame,
    ...planeOf(frame),
    ground: await readGround(inputs, frame, stations, context),
    outcrop,
    faults: [],
  };
}

async function mapSite(
  inputs: SiteInputs,
  stations: Stations,
  context: RunContext,
): Promise<PlacedSite> {
  const { crs, name } = inputs.gravity;
  const surveyed = regionOf(stations, crs);
  if (!surveyed || (surveyed.east === surveyed.west && surveyed.north === surveyed.south)) {
    throw new InputError(`The stations of "${name}" all lie at one place.`, 'gravity');
  }
  const centre = (surveyed.west + surveyed.east) / 2;
  const shapes = await readOutcrop(inputs.outcrop, crs, centre);
  const surface = inputs.surface && asGrid(inputs.surface, 'surface');
  const frame = { crs, lattice: mapLattice(inputs, surveyed, stations.x.length, surface, shapes) };
  checkSize(frame.lattice);
  const plane = planeOf(frame);
  const faults = (await shapesIn(inputs.faults, crs, centre))
    .filter(({ type }) => type !== 'point')
    .flatMap(({ parts }) => parts);
  if (inputs.faults && faults.length === 0)
    throw new InputError(`"${inputs.faults.name}" has no lines.`, 'faults');
  return {
    frame,
    ...plane,
    ground: await readGround({ ...inputs, surface }, frame, stations, context),
    outcrop: inputs.outcrop && rasteriseOutcrop(shapes, frame.lattice),
    faults: faults.map((trace) => {
      const { x, y } = plane.toPlane({
        x: trace.filter((_, i) => i % 2 === 0),
        y: trace.filter((_, i) => i % 2 === 1),
      });
      return trace.map((_, i) => (i % 2 ? y : x)[i >> 1]);
    }),
  };
}

export async function readSite(
  inputs: SiteInputs,
  stations: Stations,
  context: RunContext,
): Promise<PlacedSite> {
  const read = isProfile(inputs.gravity) ? profileSite : mapSite;
  const site = { ...(await read(inputs, stations, context)), terrain: !!inputs.surface };
  if (!inputs.outcrop || !site.outcrop) return site;
  const share = statisticsOf(site.outcrop).mean;
  if (share > 0.995) {
    throw new InputError(
      `The outcrop in "${inputs.outcrop.name}" covers the whole survey, which leaves no room for a basin; keep only the polygons of bedrock.`,
      'outcrop',
    );
  }
  if (share > 0) return site;
  context.warn(
    `No outcrop in "${inputs.outcrop.name}" lies within the survey, so it is not used; check its coordinate system.`,
  );
  return { ...site, outcrop: undefined };
}
