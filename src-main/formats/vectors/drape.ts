/** A grid as pictures in longitude and latitude, which is how KML lays them on the ground. */
import { drawnRegion, patchLattice, patchValues } from '../../../src-common/graphics/patch';
import type { ColourScale } from '../../../src-common/graphics/colour-scale';
import { type Raster, hillShade, paintValues } from '../../../src-common/graphics/relief';
import { DEGREE } from '../../../src-common/data/constants';
import { GEOGRAPHIC, sameCrs } from '../../../src-common/data/crs';
import { regionOf } from '../../../src-common/data/dataset';
import { InputError } from '../../../src-common/data/errors';
import { type Grid, sampleGrid } from '../../../src-common/data/grid';
import { type Lattice, type Region, cellCentres } from '../../../src-common/data/lattice';
import { transformBetween, transformPositions } from '../../../src-common/data/projection';

export interface Drape {
  /** The picture's outer edges, within ±180°. */
  box: Region;
  raster: Raster;
}

/** A coarse grid is smoothed up to the first; Google Earth shrinks pictures much past the second. */
const [LEAST_PIXELS, MOST_PIXELS] = [250_000, 4e6];

/** Along each side of the lattice of points by which a projected grid's extent is found. */
const PROBES = 100;

async function regionInDegrees(grid: Grid): Promise<Region> {
  const own = drawnRegion(grid);
  if (sameCrs(grid.crs, GEOGRAPHIC)) return own;
  const [dx, dy] = [(own.east - own.west) / PROBES, (own.north - own.south) / PROBES];
  const probes = cellCentres({
    nx: PROBES + 1,
    ny: PROBES + 1,
    x0: own.west,
    y0: own.south,
    dx,
    dy,
  });
  const region = regionOf(await transformPositions(probes, grid.crs, GEOGRAPHIC), GEOGRAPHIC);
  if (!region) {
    throw new InputError(`"${grid.name}" lies outside its coordinate system; check its EPSG code.`);
  }
  const pole = region.north + region.south > 0 ? 90 : -90;
  const [x, y] = (await transformBetween(GEOGRAPHIC, grid.crs))(0, pole);
  if (!(x > own.west && x < own.east && y > own.south && y < own.north)) return region;
  return {
    west: -180,
    east: 180,
    south: Math.min(region.south, pole),
    north: Math.max(region.north, pole),
  };
}

/** The region within ±180°, in two parts if it crosses the date line. */
function boxesOf(region: Region): Region[] {
  if (region.east - region.west > 360 - 1e-9) return [{ ...region, west: -180, east: 180 }];
  const turn = 360 * Math.floor((region.west + 180) / 360);
  const [west, east] = [region.west - turn, region.east - turn];
  const first = { ...region, west, east: Math.min(east, 180) };
  return east > 180 ? [first, { ...region, west: -180, east: east - 360 }] : [first];
}

/** Pixel centres from the north-west corner, as an image stores them; `size` is in degrees north. */
function pixelsOver(
  { west, east, south, north }: Region,
  size: number,
  narrowing: number,
): Lattice {
  const nx = Math.ceil(((east - west) * narrowing) / size);
  const ny = Math.ceil((north - south) / size);
  const [dx, dy] = [(east - west) / nx, (south - north) / ny];
  return { nx, ny, x0: west + dx / 2, y0: north + dy / 2, dx, dy };
}

export async function drapesOf(grid: Grid, scale: ColourScale, shaded: boolean): Promise<Drape[]> {
  const budget = Math.min(Math.max(2 * grid.values.length, LEAST_PIXELS), MOST_PIXELS);
  const lattice = patchLattice(grid.lattice, drawnRegion(grid), budget);
  const smooth = { ...grid, lattice, values: patchValues(grid, lattice) };
  const light = shaded && { ...smooth, values: new Float64Array(hillShade(smooth)) };
  const region = await regionInDegrees(grid);
  const narrowing = Math.cos(((region.south + region.north) / 2) * DEGREE);
  const area = (region.east - region.west) * narrowing * (region.north - region.south);
  const size = Math.sqrt(area / smooth.values.length);
  const drapes: Drape[] = [];
  for (const box of boxesOf(region)) {
    const image = pixelsOver(box, size, narrowing);
    const { x, y } = await transformPositions(cellCentres(image), GEOGRAPHIC, grid.crs);
    const values = x.map((east, i) => sampleGrid(smooth, east, y[i]));
    const shade = light
      ? Float32Array.from(x, (east, i) => sampleGrid(light, east, y[i]))
      : undefined;
    const pixels = paintValues(values, scale, shade);
    drapes.push({ box, raster: { width: image.nx, height: image.ny, pixels } });
  }
  return drapes;
}
