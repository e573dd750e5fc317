import { readFileSync } from 'node:fs';
import { type Polyline, runLength, simplify } from '../../../src-common/graphics/runs';
import { type AtlasDetail, outlinesNear } from '../../../src-common/graphics/atlas';
import type { Region } from '../../../src-common/data/lattice';
import { builtPath } from '../../installation';
import { INK, type Mark, WHITE } from '../page/marks';
import type { PagePlacement } from './view';

type AtlasPart = 'land' | 'coasts' | 'borders';

/** Each file, and the scale from which it is fine enough. */
const DETAILS = [
  ['110m', 120e6],
  ['50m', 12e6],
  ['10m', 0],
] as const;

/** On a larger scale than this the atlas is visibly wrong, so it is drawn only when asked for. */
export const LARGEST_ATLAS_SCALE = 750_000;

/** In points: bends and islets smaller than these would only thicken the line. */
const LEAST_BEND = 0.25;
const LEAST_ISLET = 3;

const LAND = '#f1f0eb';

const files: Partial<Record<string, Float32Array>> = {};

export function atlasFile(detail: AtlasDetail): Float32Array {
  const read = (): Buffer => readFileSync(builtPath(`atlas/${detail}.bin`));
  return (files[detail] ??= new Float32Array(new Uint8Array(read()).buffer));
}

/** Goes straight across what lies north or south of a region, which is most of a continent. */
function trimmed(run: Polyline, { south, north }: Region): Polyline {
  const side = (i: number): number => (run[i + 1] < south ? -1 : run[i + 1] > north ? 1 : 0);
  const kept: number[] = [];
  for (let i = 0; i < run.length; i += 2) {
    const beyond = side(i) !== 0 && side(i) === side(i - 2) && side(i) === side(i + 2);
    // A long step would be taken the other way round the Earth.
    const short = Math.abs(run[i + 2] - kept[kept.length - 2]) < 90;
    if (!beyond || !short) kept.push(run[i], run[i + 1]);
  }
  return kept;
}

/** The outlines that come near a region. Land has its lakes as holes. */
export function readOutlines(region: Region, scale: number): Record<AtlasPart, Polyline[]> {
  const [name] = DETAILS.find(([, least]) => scale >= least) ?? DETAILS[2];
  const near = outlinesNear(atlasFile(name), region);
  const [land, coasts, borders] = [[...near.land, ...near.lakes], near.coasts, near.borders].map(
    (runs) => runs.map((run) => trimmed(run, region)),
  );
  return { land, coasts, borders };
}

function isIslet(run: Polyline): boolean {
  return run[0] === run[run.length - 2] && runLength(run) < LEAST_ISLET;
}

/** `land` goes under the layers, and the lines over the grids. `weight` thins them on small maps. */
export function atlasMarks(
  degrees: Region,
  scale: number,
  placement: PagePlacement,
  weight: number,
): Record<AtlasPart, Mark[]> & { shore: Polyline[] } {
  const { land, coasts, borders } = readOutlines(degrees, scale);
  const placed = (runs: Polyline[], closed = false): Polyline[] =>
    placement
      .runs(runs, closed)
      .filter((run) => !isIslet(run))
      .map((run) => simplify(run, LEAST_BEND));
  // A pale casing keeps a line clear on dark colours.
  const cased = (runs: Polyline[], width: number, casing: number, dash?: number[]): Mark[] => [
    { type: 'path', runs, stroke: WHITE, width: (width + 0.9) * weight, opacity: casing },
    { type: 'path', runs, stroke: INK, width: width * weight, dash },
  ];
  const shore = placed(coasts);
  return {
    shore,
    land: [{ type: 'path', runs: placed(land, true), closed: true, fill: LAND }],
    coasts: cased(shore, 0.75, 0.6),
    borders: cased(placed(borders), 0.4, 0.25, [4, 1.2, 0.8, 1.2]),
  };
}
