/** Land, coasts and borders from Natural Earth. */
import { readFileSync } from 'node:fs';
import type { Position } from 'geojson';
import {
  type Atlas,
  type CountriesFile,
  outlinesIn,
  readAtlas,
} from '../../../src-compute/model/cartography/atlas';
import type { Region } from '../../../src-compute/model/lattice';
import { builtPath } from '../../installation';
import { INK, type Mark, WHITE } from '../page/marks';
import type { Placement } from './view';

/** Each file, and the scale from which it is fine enough. */
const DETAILS = [
  ['110m', 160e6],
  ['50m', 12e6],
  ['10m', 0],
] as const;

/** On a larger scale than this the atlas is visibly wrong, so it is drawn only when asked for. */
export const LARGEST_ATLAS_SCALE = 750_000;

const LAND = '#f1f0eb';

const atlases: Partial<Record<string, Atlas>> = {};

export function atlasFor(scale: number): Atlas {
  const [name] = DETAILS.find(([, least]) => scale >= least) ?? DETAILS[2];
  const read = (): string => readFileSync(builtPath(`atlas/${name}.json`), 'utf8');
  return (atlases[name] ??= readAtlas(JSON.parse(read()) as CountriesFile));
}

/** Leaves out what lies wholly elsewhere: cutting on the sphere is slow. */
function near({ land, coasts, borders }: Atlas, { west, east, south, north }: Region): Atlas {
  const [middle, reach] = [(west + east) / 2, (east - west) / 2];
  const touches = (line: Position[]): boolean => {
    // One bit for each side of the region beyond which every vertex so far lies.
    let beyond = 0b1111;
    for (let i = 0; i < line.length && beyond; i++) {
      const x = ((line[i][0] - middle + 900) % 360) - 180;
      const y = line[i][1];
      beyond &=
        +(x < -reach) |
        (+(x > reach) << 1) |
        (+(y < south && y > -60) << 2) |
        (+(y > north && y > -60) << 3);
    }
    return !beyond;
  };
  return {
    land: { ...land, coordinates: land.coordinates.filter(([outline]) => touches(outline)) },
    coasts: { ...coasts, coordinates: coasts.coordinates.filter(touches) },
    borders: { ...borders, coordinates: borders.coordinates.filter(touches) },
  };
}

/** `land` goes under the layers, and the lines over the grids. `weight` thins them on small maps. */
export function atlasMarks(
  degrees: Region,
  scale: number,
  placement: Placement,
  weight: number,
): Record<'land' | 'coasts' | 'borders', Mark[]> {
  const outlines = outlinesIn(near(atlasFor(scale), degrees), degrees);
  const land = placement.runs([...outlines.land, ...outlines.lakes], true);
  const [coasts, borders] = [placement.runs(outlines.coasts), placement.runs(outlines.borders)];
  // A pale casing keeps a line clear on dark colours.
  const cased = (runs: typeof coasts, width: number, dash?: number[]): Mark[] =>
    runs.length === 0
      ? []
      : [
          { type: 'path', runs, stroke: WHITE, width: (width + 0.8) * weight, opacity: 0.45 },
          { type: 'path', runs, stroke: INK, width: width * weight, dash },
        ];
  return {
    land: [{ type: 'path', runs: land, closed: true, fill: LAND }],
    coasts: cased(coasts, 0.6),
    borders: cased(borders, 0.4, [2.4, 1.2]),
  };
}
