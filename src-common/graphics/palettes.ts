import { scaleLinear } from 'd3-scale';
import * as chromatic from 'd3-scale-chromatic';

export interface Palette {
  name: string;
  label: string;
  /** Its middle colour stands for zero, so its default range is symmetric. */
  centred?: boolean;
  /** The CSS colour at a position from 0 (low) to 1 (high). */
  at: (position: number) => string;
}

function ramp(...colours: string[]): Palette['at'] {
  return scaleLinear(
    colours.map((_, i) => i / (colours.length - 1)),
    colours,
  );
}

// Each rises steadily in lightness, so that neither shows an edge that the data lack.
const sea = ramp('#1a2659', '#31538f', '#5a89bf', '#93bde0', '#d3e9f7');
const land = ramp('#3f7043', '#8a9150', '#bfa873', '#e2cfad', '#fbf8f1');

// It rises in lightness through many hues, and is pale enough for black lines and stations.
const spectrum = ramp(
  '#7946b0',
  '#566cd5',
  '#2691db',
  '#00b0bb',
  '#50c982',
  '#bcd046',
  '#facd64',
  '#ffd6b9',
  '#fae2e3',
);

export const PALETTES: readonly Palette[] = [
  { name: 'viridis', label: 'Viridis', at: chromatic.interpolateViridis },
  { name: 'spectrum', label: 'Spectrum', at: spectrum },
  { name: 'plasma', label: 'Plasma', at: chromatic.interpolatePlasma },
  { name: 'magma', label: 'Magma', at: chromatic.interpolateMagma },
  { name: 'cividis', label: 'Cividis', at: chromatic.interpolateCividis },
  { name: 'blue-yellow', label: 'Blue to yellow', at: (t) => chromatic.interpolateYlGnBu(1 - t) },
  { name: 'grey', label: 'Grey', at: (t) => chromatic.interpolateGreys(1 - t) },
  { name: 'land', label: 'Land', at: land },
  {
    name: 'sea-land',
    label: 'Sea and land',
    centred: true,
    at: (t) => (t < 0.5 ? sea(2 * t) : land(2 * t - 1)),
  },
  {
    name: 'blue-red',
    label: 'Blue to red',
    centred: true,
    at: (t) => chromatic.interpolateRdBu(1 - t),
  },
  {
    name: 'purple-orange',
    label: 'Purple to orange',
    centred: true,
    at: chromatic.interpolatePuOr,
  },
  { name: 'turbo', label: 'Rainbow (not uniform)', at: chromatic.interpolateTurbo },
];

/** An unknown name, as from a later version's project, gives the first palette. */
export function paletteNamed(name: string): Palette {
  return PALETTES.find((palette) => palette.name === name) ?? PALETTES[0];
}

export const COLOUR_STEPS = 256;

/** Red, green and blue, of `#rrggbb` or `rgb(…)`. */
export function colourChannels(css: string): number[] {
  if (css.startsWith('#')) return [1, 3, 5].map((at) => parseInt(css.slice(at, at + 2), 16));
  return (css.match(/\d+/g) ?? []).map(Number);
}

/** Red, green and blue for each of `COLOUR_STEPS` positions, from low to high. */
export function colourTable(palette: Palette, reversed: boolean): Uint8Array {
  const table = new Uint8Array(3 * COLOUR_STEPS);
  for (let i = 0; i < COLOUR_STEPS; i++) {
    const position = i / (COLOUR_STEPS - 1);
    table.set(colourChannels(palette.at(reversed ? 1 - position : position)), 3 * i);
  }
  return table;
}

/** A table as a row of opaque pixels, from low to high. */
export function tablePixels(table: Uint8Array): Uint8Array {
  return new Uint8Array(4 * COLOUR_STEPS).map((_, i) =>
    i % 4 === 3 ? 255 : table[3 * (i >> 2) + (i % 4)],
  );
}

/** `#rrggbb`, of red, green and blue. */
export function hexColour([red, green, blue]: Iterable<number>): string {
  return `#${((red << 16) | (green << 8) | blue).toString(16).padStart(6, '0')}`;
}

export function tableColour(table: Uint8Array, step: number): string {
  return hexColour(table.subarray(3 * step, 3 * step + 3));
}
