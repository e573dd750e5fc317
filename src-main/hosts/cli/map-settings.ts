/** Reads what is typed for `isogal map` into a layout's fields and a layer's style. */
import { MAX_LEVELS } from '../../../src-common/graphics/contours';
import { type StyledData, layerScale } from '../../../src-common/graphics/look';
import { PALETTES } from '../../../src-common/graphics/palettes';
import { InputError } from '../../../src-common/data/errors';
import type { Region } from '../../../src-common/data/lattice';
import {
  type Layout,
  MAP_PARTS,
  type MapSettings,
  ORIENTATIONS,
  PAPERS,
  PROJECTIONS,
} from '../../../src-common/data/page-layout';
import { parseParameter } from '../../../src-common/data/parameter';
import { formatMeasure, parseMeasure } from '../../../src-common/data/units';
import type { LayerStyle } from '../../api/types';
import { PRINT_DPI } from '../../figures/write';
import type { Flags } from './flags';
import { blaming } from './reading';

const DPI_RANGE = [10, 2400];

function read<T>(flags: Flags, key: string, parse: (text: string) => T): T | undefined {
  const text = flags.get(key);
  return text === undefined ? undefined : blaming(key, () => parse(text.trim()));
}

function keysOf<T extends object>(choices: T): (keyof T & string)[] {
  return Object.keys(choices) as (keyof T & string)[];
}

/** Letter case and hyphens do not matter, so `scale-bar` is `scaleBar`. */
function among<T extends string>(choices: readonly T[]): (text: string) => T {
  const plain = (name: string): string => name.trim().toLowerCase().replaceAll('-', '');
  return (text) => {
    const found = choices.find((choice) => plain(choice) === plain(text));
    if (found) return found;
    const typed = choices.map((name) => name.replace(/\B[A-Z]/g, (c) => `-${c.toLowerCase()}`));
    throw new InputError(`"${text}" is not one of ${typed.join(', ')}.`);
  };
}

/** `1:250000`, `1:250,000`, `1:250 000`, `1:250.000` or `250000`. */
function parseScale(text: string): number {
  const digits = /^(?:1\s*[:/]\s*)?(\d+|\d{1,3}(?:[\s,.'_]\d{3})+)$/.exec(text)?.[1];
  const scale = Number(digits?.replace(/\D/g, ''));
  if (scale >= 1 && scale <= 1e10) return scale;
  throw new InputError(`"${text}" is not a scale; write it as in 1:250000.`);
}

export function dpiOf(flags: Flags): number {
  const parse = (text: string): number => {
    const [dpi, [least, most]] = [Number(text), DPI_RANGE];
    if (dpi >= least && dpi <= most) return dpi;
    throw new InputError(`"${text}" is not a number from ${least} to ${most}.`);
  };
  return read(flags, 'dpi', parse) ?? PRINT_DPI;
}

export function opacityOf(flags: Flags): number | undefined {
  return read(flags, 'opacity', (text) => {
    const share = text.endsWith('%') ? Number(text.slice(0, -1)) / 100 : Number(text || NaN);
    if (share >= 0 && share <= 1) return share;
    throw new InputError(`"${text}" is not a share from 0 to 1, or a percentage such as 60%.`);
  });
}

/** Without the keys that were not given, so that spreading it changes only the others. */
function given<T extends object>(fields: T): Partial<T> {
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined)) as T;
}

export const PAGE_KEYS = ['title', 'subtitle', 'author', 'date', 'notes', 'page', 'orientation'];

export function pageOf(flags: Flags): Partial<Layout> {
  const [title, subtitle, author, date, notes] = PAGE_KEYS.map((key) => flags.get(key));
  const paper = read(flags, 'page', among(keysOf(PAPERS)));
  const orientation = read(flags, 'orientation', among(ORIENTATIONS));
  return given({ title, subtitle, author, date, notes, paper, orientation });
}

export function settingsOf(flags: Flags): MapSettings {
  const settings: MapSettings = {
    scale: read(flags, 'scale', parseScale),
    projection: read(flags, 'projection', among(keysOf(PROJECTIONS))),
    region: read(flags, 'region', (text) => parseParameter({ type: 'region' }, text) as Region),
    source: flags.get('source'),
  };
  for (const key of ['with', 'without']) {
    const parts = read(flags, key, (text) => text.split(',').map(among(keysOf(MAP_PARTS))));
    for (const part of parts ?? []) settings[part] = key === 'with';
  }
  return settings;
}

/** Bare numbers are in the quantity's standard unit, as everywhere on the command line. */
export function styleOf(flags: Flags, shown: StyledData): LayerStyle {
  const scale = layerScale(shown);
  const quantity = scale?.quantity ?? 'number';
  const range = read(flags, 'range', (text): [number, number] => {
    const [low, high, ...more] = text
      .split(/\/(?=\s*[-−+\d.])/)
      .map((end) => parseMeasure(end, quantity));
    if (low < high && more.length === 0) return [low, high];
    throw new InputError(`"${text}" is not a low value and a higher one, as in -50/50.`);
  });
  const contours = read(flags, 'contours', (text): LayerStyle => {
    if (text === 'none') return { contours: false };
    const interval = parseMeasure(text, quantity);
    if (!(interval > 0)) throw new InputError(`"${text}" is not an interval above zero, or none.`);
    const [low, high] = range ?? [scale?.min ?? 0, scale?.max ?? 0];
    if ((high - low) / interval <= MAX_LEVELS) return { contours: true, contourInterval: interval };
    throw new InputError(
      `Every ${formatMeasure(interval, quantity)} makes more than ${MAX_LEVELS} contours; give a larger interval, or its unit.`,
    );
  });
  const palette = read(flags, 'palette', among(PALETTES.map(({ name }) => name)));
  return given({ palette, range, ...contours });
}
