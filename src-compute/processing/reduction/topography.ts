import { counted } from '../../../src-common/data/format';
import { type Relief, reliefAttraction } from '../../forward/terrain/relief';
import type { Densities } from '../../forward/terrain/tree';
import { InputError } from '../../../src-common/data/errors';
import type { Grid } from '../../../src-common/data/grid';
import type { Progress } from '../../../src-common/data/run';
import { statisticsOf } from '../../../src-common/data/statistics';
import { formatMeasure } from '../../../src-common/data/units';
import { groundBeyond, terrainRadiusFor } from './aloft';
import { CAP_RADIUS, bouguerCap, bouguerPlate } from './bouguer';
import { type Messages, countWhere } from './messages';
import type { GridSamples, Stations, Survey } from './stations';

/** Downward attractions in m/s², one for each station. */
export interface Topography {
  plate: Float64Array;
  cap: Float64Array;
  /** The stations are geographic, so the cap is their slab. */
  spherical: boolean;
  /** What to add to a Bouguer anomaly because the ground is not level. */
  terrainCorrection?: Float64Array;
  /** All that is modelled: the cap (geographic stations) or plate, less the terrain correction. */
  total: Float64Array;
}

/** A station counts as off the terrain grid's surface beyond this many metres. */
const OFF_SURFACE = 0.5;

/** A mean misfit of this many metres that also exceeds the scatter suggests another datum. */
const DATUM_MISFIT = 5;

/** Beyond the deepest trench and the highest summit, in metres. */
const HEIGHT_LIMIT = 12_000;

function slabDensity({ atSea }: Stations, { rock, water }: Densities, i: number): number {
  return atSea[i] ? rock - water : rock;
}

function terrainCorrections(
  placed: Stations,
  { x, y }: GridSamples,
  relief: Relief,
  progress: (update: Progress) => void,
): Float64Array {
  const stations = Array.from(placed.height, (height, i) => ({
    x: x[i],
    y: y[i],
    height,
    ground: placed.ground[i],
    slabDensity: slabDensity(placed, relief.densities, i),
    tied: placed.surveyed[i] === 1,
  }));
  const report = (fraction: number): void => progress({ fraction, message: 'Summing terrain' });
  return reliefAttraction(relief, stations, report).map((attraction) => -attraction);
}

export function topographyAt(
  placed: Stations,
  { stations, terrain, terrainRadius }: Survey & { terrainRadius: number },
  densities: Densities,
  progress: (update: Progress) => void,
): Topography {
  const { ground, height, onTerrain } = placed;
  const spherical = stations.crs.kind === 'geographic';
  // The correction is measured from the cap, so the cap must reach as far as the terrain does.
  const capRadius = Math.max(CAP_RADIUS, terrain ? terrainRadius : 0);
  const slabsUnder = (under: Stations): Omit<Topography, 'spherical'> => {
    const density = (i: number): number => slabDensity(under, densities, i);
    const plate = under.ground.map((top, i) => bouguerPlate(density(i), top));
    const cap = under.ground.map((top, i) => bouguerCap(density(i), top, height[i], capRadius));
    return { plate, cap, total: spherical ? cap : plate };
  };
  const slabs = { ...slabsUnder(placed), spherical };
  if (!terrain || !onTerrain) return slabs;
  // Far above the ground, a slab level with the point below would print its relief on the anomaly.
  let levelled = placed;
  if (terrainRadiusFor(height, ground) > CAP_RADIUS) {
    const beyond = groundBeyond(terrain, onTerrain, height).map((top, i) =>
      Number.isNaN(ground[i]) ? NaN : top,
    );
    const atSea = Uint8Array.from(beyond, (top) => Number(top < 0));
    levelled = { ...placed, ground: beyond, atSea, surveyed: new Uint8Array(atSea.length) };
  }
  const relief = { grid: terrain, densities, radius: terrainRadius };
  const correction = terrainCorrections(levelled, onTerrain, relief, progress);
  const slab = levelled === placed ? slabs.total : slabsUnder(levelled).total;
  const total = slab.map((g, i) => g - correction[i]);
  return {
    ...slabs,
    total,
    terrainCorrection: correction.map((g, i) => g + (slabs.total[i] - slab[i])),
  };
}

function checkGrid(terrain: Grid, say: Messages): void {
  const { count, min, max } = statisticsOf(terrain.values);
  if (Math.max(-min, max) > HEIGHT_LIMIT) {
    throw new InputError(
      `"${terrain.name}" holds heights from ${min} to ${max} m, which no terrain has; ` +
        'check its unit and its value for blanks.',
      'terrain',
    );
  }
  const blanks = terrain.values.length - count;
  if (blanks) {
    say.warn(
      `The terrain grid has ${counted(blanks, 'blank cell')}, taken as level with each station.`,
    );
  }
}

function checkMisfit(placed: Stations, grid: Float64Array, say: Messages): void {
  const { ground, height, surveyed, atSea } = placed;
  const misfit = grid.map((top, i) => (surveyed[i] ? ground[i] - top : NaN));
  const { mean, standardDeviation, rms } = statisticsOf(misfit);
  const metres = (value: number): string => formatMeasure(value, 'length', 3);
  const depths = grid.map((top, i) => top - height[i]);
  const below = countWhere(depths, (depth) => depth > OFF_SURFACE);
  if (below) {
    say.warn(
      `The terrain grid lies above ${counted(below, 'station')}, by up to ${metres(statisticsOf(depths).max)}` +
        (Number.isNaN(rms) ? '; check the heights.' : '; it was bent to meet each one.'),
    );
  }
  if (Math.abs(mean) > Math.max(DATUM_MISFIT, standardDeviation)) {
    say.warn(
      `The stations lie ${metres(Math.abs(mean))} ${mean > 0 ? 'above' : 'below'} the terrain grid on average; ` +
        'check that both heights have one datum, and that the survey was made on the ground (--platform).',
    );
  } else if (rms > OFF_SURFACE) {
    say.note(`Station heights differ from the terrain grid by ${metres(rms)} RMS.`);
  }
  const overWater = countWhere(grid, (top, i) => top < 0 && !atSea[i] && !Number.isNaN(ground[i]));
  if (overWater) {
    say.warn(
      `The terrain grid is below sea level, and so under water, at ${counted(overWater, 'land station')}; ` +
        'for a dry basin set the water density to 0.',
    );
  }
}

/** Refuses a terrain grid that cannot serve, and reports how well it fits the stations. */
export function checkTerrain(placed: Stations, terrain: Grid | undefined, say: Messages): void {
  if (!terrain || !placed.onTerrain) return;
  checkGrid(terrain, say);
  const { values, x } = placed.onTerrain;
  if (values.every(Number.isNaN)) {
    throw new InputError(
      `No station lies on "${terrain.name}"; check the coordinate system and the order of the columns.`,
      'terrain',
    );
  }
  const outside = countWhere(values, (top, i) => Number.isNaN(top) && !Number.isNaN(x[i]));
  if (outside) {
    say.warn(
      `The terrain grid does not cover ${counted(outside, 'station')}, ` +
        'whose terrain correction lacks the nearest ground.',
    );
  }
  checkMisfit(placed, values, say);
}
