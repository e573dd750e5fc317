import type { ReadOptions } from '../../../src-common/data/reading';
import type { Source } from '../format';
import { checkSize, damaged, truncated } from './checks';
import { METHODS } from '../crs/definition';
import type { Contents } from './import';
import { type Raster, type Vector, blankDummies, rescale, rotateRaster } from './raster';
import { readSidecars } from './sidecars';
import type { StatedSystem } from '../crs/system';
import { NumberStream, headerNumber, parseNumber, textOf } from './text';

/** The lines under each label, by the label's first four letters (five after `MAP_`). */
type Header = Map<string, string[]>;

/** For each #SENSE of GXF 3: the direction of the points in a row, then of successive rows. */
const SENSES: Record<string, [Vector, Vector] | undefined> = {
  '1': [
    [1, 0],
    [0, 1],
  ],
  '-1': [
    [0, 1],
    [1, 0],
  ],
  '2': [
    [0, -1],
    [1, 0],
  ],
  '-2': [
    [1, 0],
    [0, -1],
  ],
  '3': [
    [-1, 0],
    [0, -1],
  ],
  '-3': [
    [0, -1],
    [-1, 0],
  ],
  '4': [
    [0, 1],
    [-1, 0],
  ],
  '-4': [
    [-1, 0],
    [0, 1],
  ],
};

/** Compressed values are in base 90, with `%` for the digit 0. */
const [BASE, ZERO] = [90, 37];
const MAX_DIGITS = 8;

function keyOf(label: string): string {
  return label.toUpperCase().slice(0, /^map_/i.test(label) ? 5 : 4);
}

function readHeader(text: string): Header {
  const objects = text.replace(/\\[ \t]*\n/g, '').split(/^[ \t]*#(?=[a-z])/im);
  return new Map(
    objects.slice(1).map((object) => {
      const [label, ...lines] = object.split('\n').map((line) => line.trim());
      return [keyOf(label), lines.filter(Boolean)];
    }),
  );
}

function fieldsOf(line = ''): string[] {
  return [...line.matchAll(/"([^"]*)"|[^\s,]+/g)].map((match) => match[1] ?? match[0]);
}

function numberIn(header: Header, label: string, fallback?: number): number {
  const lines = header.get(keyOf(label));
  if (!lines && fallback !== undefined) return fallback;
  return headerNumber(lines?.[0]?.split(/\s/)[0], `#${label}`);
}

/** Calls `put` for each run of equal values: `!` marks a blank and `"` a count and a value. */
function eachRun(
  packed: string,
  digits: number,
  count: number,
  put: (value: number, from: number, to: number) => void,
): void {
  let at = 0;
  const next = (): number => {
    if (at + digits > packed.length) throw truncated(`it ends before its ${count} values do`);
    const start = (at += digits) - digits;
    if (packed[start] === '!') return NaN;
    let value = 0;
    for (let i = start; i < at; i++) {
      const digit = packed.charCodeAt(i) - ZERO;
      if (digit < 0 || digit >= BASE) throw damaged(`"${packed[i]}" is not a compressed digit`);
      value = value * BASE + digit;
    }
    return value;
  };
  for (let filled = 0; filled < count;) {
    const repeated = packed[at] === '"';
    if (repeated) at += digits;
    const length = repeated ? next() : 1;
    if (!(filled + length <= count)) throw damaged('a repeated value runs past the last cell');
    put(next(), filled, (filled += length));
  }
  if (at < packed.length) throw damaged(`it holds more than the ${count} values of its header`);
}

function unpack(body: string, digits: number, count: number): Float64Array {
  if (!Number.isInteger(digits) || digits < 1 || digits > MAX_DIGITS) {
    throw damaged(`its #GTYPE is ${digits}`);
  }
  const packed = body.replace(/^\$.*/gm, '').replace(/[\s\p{Cc}]+/gu, '');
  // A dry run first, so that nothing is allocated for a header that promises too much.
  eachRun(packed, digits, count, () => undefined);
  const values = new Float64Array(count);
  eachRun(packed, digits, count, (value, from, to) => values.fill(value, from, to));
  return values;
}

/** The origin is the bottom left node, whichever corner the values start from. */
function placeValues(header: Header, values: Float64Array, points: number): Raster {
  const sense = numberIn(header, 'SENSE', 1);
  const directions = SENSES[sense];
  if (!directions) throw damaged(`its #SENSE is ${sense}, not one of ±1 to ±4`);
  const steps = [numberIn(header, 'PTSEPARATION', 1), numberIn(header, 'RWSEPARATION', 1)];
  const [along, across] = directions.map(([x, y], i): Vector => [x * steps[i], y * steps[i]]);
  const corner: Vector = [numberIn(header, 'XORIGIN', 0), numberIn(header, 'YORIGIN', 0)];
  const start = (axis: number): number =>
    corner[axis] -
    Math.min(along[axis], 0) * (points - 1) -
    Math.min(across[axis], 0) * (values.length / points - 1);
  const raster: Raster = { values, runLength: points, origin: [start(0), start(1)], along, across };
  return rotateRaster(raster, numberIn(header, 'ROTATION', 0), corner);
}

/** The PROJ string of #MAP_PROJECTION, whose false origin is in metres whatever the unit. */
function definitionIn(datum: string[], [name, ...numbers]: string[]): string | undefined {
  const method = METHODS.find(({ gxf }) => gxf === name);
  // A south-oriented or polar system is known by its name alone.
  if (!method || /South|Polar|Hotine/.test(name)) return undefined;
  const terms = [...method.parameters, 'x_0', 'y_0'].map((key, i) => `+${key}=${numbers[i] ?? 0}`);
  if (name.endsWith('Conformal (1SP)')) terms.push(`+lat_1=${numbers[0]}`);
  const [, a, eccentricity, meridian] = datum.map(Number);
  const shape = `+a=${a} +b=${a * Math.sqrt(1 - eccentricity ** 2)}`;
  return `+proj=${method.proj} ${terms.join(' ')} ${shape}${meridian ? ` +pm=${meridian}` : ''}`;
}

function systemOf(header: Header, beside: StatedSystem | undefined): StatedSystem | undefined {
  const [unit, length] = fieldsOf(header.get('UNIT')?.[0]);
  const [[name] = [], datum = [], method = []] = (header.get('MAP_P') ?? []).map(fieldsOf);
  if (/^deg/i.test(unit) || /^geographic$/i.test(method[0]))
    return { kind: 'geographic', name, datum: datum[0] };
  const unitLength = Number(length) > 0 ? Number(length) : undefined;
  if (!name || /^\*?unknown$/i.test(name)) return { ...beside, ...(unitLength && { unitLength }) };
  return { name, datum: datum[0], definition: definitionIn(datum, method), unitLength };
}

export async function readGxf(source: Source, options: ReadOptions): Promise<Contents> {
  const text = await textOf(source.bytes, options);
  const label = /^[ \t]*#GRID\b.*/im.exec(text);
  if (!label) throw truncated('it ends before its #GRID');
  const header = readHeader(text.slice(0, label.index));
  const [points, rows] = [numberIn(header, 'POINTS'), numberIn(header, 'ROWS')];
  checkSize(points, rows);
  const [start, digits] = [label.index + label[0].length, numberIn(header, 'GTYPE', 0)];
  const dummy = header.get('DUMM')?.[0]?.split(/\s/)[0];
  const parse = (word: string): number | undefined => (word === dummy ? NaN : parseNumber(word));
  const values = digits
    ? unpack(text.slice(start), digits, points * rows)
    : blankDummies(
        new NumberStream(text, start, parse).takeLast(points * rows),
        parseNumber(dummy ?? ''),
      );
  const [scale = '1', offset = '0', unit] = fieldsOf(header.get('TRAN')?.[0]);
  rescale(values, headerNumber(scale, '#TRANSFORM'), headerNumber(offset, '#TRANSFORM'));
  const beside = await readSidecars(source);
  const elsewhere = Math.abs(numberIn(header, 'SENSE', 1)) !== 1;
  const corner =
    'The origin is taken for the bottom left node, as GXF defines it; GDAL takes it for the first value.';
  return {
    ...beside,
    raster: placeValues(header, values, points),
    system: systemOf(header, beside.system),
    labels: [header.get('TITL')?.[0]?.replace(/^"|"$/g, '')],
    unit: beside.unit ?? (/^\*?unknown$/i.test(unit) ? undefined : unit),
    notes: elsewhere ? [corner] : [],
  };
}
