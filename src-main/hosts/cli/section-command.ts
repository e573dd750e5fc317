/** The flags of `isogal section`. Every command loads this file, so the work is loaded only when it runs. */
import type { Command } from 'commander';
import { PAPERS } from '../../../src-common/data/page-layout';
import { type Flags, addFlag, joinKeys } from './flags';

const OWN: Record<string, [value: string, help: string]> = {
  model: ['FILE', 'the layered model'],
  line: [
    'LINE',
    "X,Y,X,Y,... in the model's coordinates, west-east or south-north (default: along the seismic line, or else west-east)",
  ],
  gravity: ['FILE', 'observed gravity, drawn with the calculated field and the residual'],
  height: [
    'LENGTH',
    'the height of the field above sea level (default: that of the gravity, or else 0)',
  ],
  bouguerDensity: ['DENSITY', 'for a Bouguer anomaly, the density that it was reduced with'],
  regional: ['FILE', "an inversion's regional field, which is added to the calculated one"],
  shares: ['', "draw each layer's share of the field"],
  seismic: ['FILE', 'a SEG-Y line to draw behind the layers'],
  within: [
    'LENGTH',
    'how far from the line stations, picks and wells are taken (default: 5% of its length)',
  ],
  exaggeration: ['NUMBER', 'the vertical exaggeration (default: a round one that fills the page)'],
  title: ['TEXT', "(default: the model's name)"],
  page: ['SIZE', `${Object.keys(PAPERS).join(', ')}, in landscape (default: A4)`],
  out: ['FILE', 'a .pdf, .svg or .png file'],
  dpi: ['NUMBER', 'pixels to the inch of a PNG (default: 300)'],
};

const READING = {
  model: {},
  regional: {},
  gravity: { columns: 'LIST', variable: 'NAME', unit: 'UNIT', crs: 'CRS' },
  seismic: { quantity: 'depth|time', unit: 'UNIT', crs: 'CRS' },
};

export interface SectionFlags {
  own: Flags;
  /** How each file is read. */
  reading: Record<keyof typeof READING, Flags>;
}

export function addSectionCommand(program: Command): void {
  const command = program
    .command('section')
    .description('Draw a section of a layered model as PDF, SVG or PNG');
  const own: Flags = new Map();
  for (const [key, [value, help]] of Object.entries(OWN))
    addFlag(command, own, key, { value, help });
  const entries = Object.entries(READING).map(([input, options]) => {
    const flags: Flags = new Map();
    for (const [name, value] of Object.entries<string>(options)) {
      const text = {
        value,
        help: `as --${name} of isogal info`,
        group: 'Reading the files:',
        name,
      };
      addFlag(command, flags, joinKeys(input, name), text);
    }
    return [input, flags];
  });
  const reading = Object.fromEntries(entries) as SectionFlags['reading'];
  command.action(async () => (await import('./section')).section({ own, reading }));
}
