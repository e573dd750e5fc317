/** The flags of `isogal map`. Every command loads this file, so the work is loaded only when it runs. */
import type { Command } from 'commander';
import { MAP_PARTS, PAPERS, PROJECTIONS } from '../../../src-common/data/page-layout';
import { flagOf } from '../../../src-common/data/parameter';
import { type Flags, addFlag, addReadFlags, joinKeys } from './flags';

/** The files drawn with the grid, bottom first. */
export const MAP_INPUTS = ['backdrop', 'overlay', 'stations', 'control'] as const;

export interface MapFlags {
  own: Flags;
  /** How each file is read. */
  reading: Record<'grid' | (typeof MAP_INPUTS)[number], Flags>;
}

const listed = (choices: object): string => Object.keys(choices).join(', ');

const PARTS = Object.keys(MAP_PARTS).map((part) => flagOf(part).slice(2));

const GROUPS: Record<string, Record<string, [value: string, help: string]>> = {
  'What is drawn:': {
    grid: ['FILE', 'the grid; or a mesh, which is sliced, or a series, at its first date'],
    stations: ['FILE', 'stations: dots on a grid, and coloured by value without one'],
    control: ['FILE', "known values, drawn in the grid's colours"],
    overlay: ['FILE...', 'lines, areas or points, from one file or several'],
    backdrop: [
      'FILE',
      'a scanned or satellite map to lie under the data: GeoTIFF, MBTiles, or PNG or JPEG with a world file',
    ],
    project: ['PROJECT', 'in place of files, draw a layout that is kept in this project'],
    layout: ['NAME', 'which layout, if the project has several'],
  },
  'A mesh:': {
    sliceHeight: [
      'LENGTH',
      'the height of its slice above sea level (default: the middle of its body)',
    ],
    sliceDepth: ['LENGTH', 'the same as a depth below sea level'],
    section: ['LINE', 'draw a section under the map: west-east, south-north or X,Y,X,Y,...'],
    sectionAt: [
      'LENGTH',
      'the northing or easting of that section (default: the middle of the body)',
    ],
  },
  'Output:': {
    out: ['FILE', 'a .pdf, .svg or .png file'],
    dpi: [
      'NUMBER',
      'pixels to the inch of a PNG, and at most of the colours in the others (default: 300)',
    ],
    json: ['', 'print one JSON object'],
  },
  'The page:': {
    title: ['TEXT', "(default: the data's name)"],
    subtitle: ['TEXT', 'a line under the title'],
    author: ['TEXT', 'printed at the foot'],
    date: ['TEXT', 'printed at the foot, as typed'],
    notes: ['TEXT', 'printed at the foot'],
    page: ['SIZE', `${listed(PAPERS)} (default: A4)`],
    orientation: ['WAY', 'portrait or landscape (default: that of the larger map)'],
  },
  'The map:': {
    scale: ['RATIO', 'such as 1:250000 (default: the largest round scale that fits)'],
    projection: ['NAME', `${listed(PROJECTIONS)} (default: one that suits the area)`],
    region: ['W/E/S/N', "the part to show, in the grid's coordinates"],
    palette: ['NAME', 'the colours, such as viridis, blue-red or turbo'],
    range: ['LOW/HIGH', 'the ends of the colour bar, such as 10km/60km'],
    opacity: [
      'SHARE',
      "of the grid's colours, from 0 to 1 (default: 0.6 over a backdrop, or else 1)",
    ],
    label: ['TEXT', 'the title of the colour bar (default: the quantity)'],
    contours: ['INTERVAL', 'such as 5km, or none (default: a round one, if the grid is smooth)'],
    source: ['TEXT', 'where the data came from'],
    with: ['LIST', `parts to draw: ${PARTS.join(', ')}`],
    without: ['LIST', 'parts to leave out'],
  },
};

const READING = {
  backdrop: { crs: 'CRS' },
  overlay: { crs: 'CRS' },
  stations: { sheet: 'NAME', columns: 'LIST', variable: 'NAME', unit: 'UNIT', crs: 'CRS' },
  control: { sheet: 'NAME', columns: 'LIST', variable: 'NAME', unit: 'UNIT', crs: 'CRS' },
};

export function addMapCommand(program: Command): void {
  const command = program.command('map').description('Draw a map as PDF, SVG or PNG');
  const own: Flags = new Map();
  for (const [group, flags] of Object.entries(GROUPS)) {
    for (const [key, [value, help]] of Object.entries(flags)) {
      addFlag(command, own, key, { value, help, group, many: key === 'overlay' });
    }
  }
  const grid = addReadFlags(command, 'Reading the grid:');
  const [backdrop, overlay, stations, control] = MAP_INPUTS.map((input) => {
    const flags: Flags = new Map();
    for (const [name, value] of Object.entries(READING[input])) {
      const text = { value, help: `as --${name}`, group: 'Reading the other files:', name };
      addFlag(command, flags, joinKeys(input, name), text);
    }
    return flags;
  });
  const reading = { grid, backdrop, overlay, stations, control };
  command.action(async () => (await import('./map')).map({ own, reading }));
}
