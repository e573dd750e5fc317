/** The traces of a SEG-Y file: where they are in it, and where on the map. */
import { type Crs, GEOGRAPHIC, LOCAL, crsLabel, parseCrs } from '../../../src-common/data/crs';
import { InputError } from '../../../src-common/data/errors';
import { counted } from '../../../src-common/data/format';
import { LIMITS, checkCount } from '../../../src-common/data/limits';
import { type Positions, resolveCrs } from '../../../src-common/data/projection';
import { statisticsOf } from '../../../src-common/data/statistics';
import { parseMeasure } from '../../../src-common/data/units';
import { unitLengthOf } from '../crs/assign';
import { viewOf } from '../grids/binary';
import { damaged, truncated } from '../grids/checks';
import { Question } from '../question';
import { Fields, type FileHeader } from './header';

export const FOOT = parseMeasure('1 ft', 'length');

export interface SegyTrace {
  fields: Fields;
  /** The offset of its first sample, and how many it has. */
  offset: number;
  samples: number;
}

export function findTraces(bytes: Uint8Array, header: FileHeader): SegyTrace[] {
  const { from, to, traceHeaderBytes, format, traces: count } = header;
  const view = viewOf(bytes);
  const traces: SegyTrace[] = [];
  for (let at = from; count ? traces.length < count : at < to;) {
    const offset = at + traceHeaderBytes;
    if (offset > to) throw truncated(`it ends in the header of trace ${traces.length + 1}`);
    const fields = new Fields(view, header.littleEndian, at);
    const own = fields.uint16(115);
    const samples = (header.varying && own) || header.samples || own;
    if (samples <= 0) throw damaged(`trace ${traces.length + 1} has no samples`);
    at = offset + samples * format.bytes;
    if (at > to) throw truncated(`it ends in the samples of trace ${traces.length + 1}`);
    checkCount(traces.push({ fields, offset, samples }), LIMITS.seismicTraces, 'traces');
  }
  if (traces.length > 1) return traces;
  throw new InputError('It has fewer than two traces, which make no line.');
}

/** A scalar multiplies if it is positive and divides if it is negative; 0 stands for 1. */
export function scaled(value: number, scalar: number): number {
  return scalar < 0 ? value / -scalar : value * (scalar || 1);
}

/** The first byte of each pair of coordinates, in the order in which they are tried. */
const COORDINATES = { CDP: 181, source: 73, 'receiver group': 81 };

function fromPackedAngle(packed: number): number {
  const size = Math.abs(packed);
  const [degrees, minutes] = [Math.floor(size / 1e4), Math.floor(size / 100) % 100];
  return Math.sign(packed) * (degrees + minutes / 60 + (size % 100) / 3600);
}

/** To degrees, by the code of the coordinates' unit in bytes 89-90. Any other code is a length. */
const ANGLES: Partial<Record<number, (value: number) => number>> = {
  2: (seconds) => seconds / 3600,
  3: (degrees) => degrees,
  4: fromPackedAngle,
};

type Placed = Positions & { traces: SegyTrace[] };

/** Dead traces are often left at 0, 0, which would draw the line there and back. */
function statedPositions(all: SegyTrace[], notes: string[]): Placed {
  for (const [name, byte] of Object.entries(COORDINATES)) {
    const traces = all.filter(({ fields }) => fields.int32(byte) || fields.int32(byte + 4));
    const [x, y] = [byte, byte + 4].map((first) =>
      Float64Array.from(traces, ({ fields }) => scaled(fields.int32(first), fields.int16(71))),
    );
    if (x.every((east, i) => east === x[0] && y[i] === y[0])) continue;
    notes.push(`Positions are the ${name} coordinates, in bytes ${byte} to ${byte + 7}.`);
    const lost = all.length - traces.length;
    if (lost > 0) notes.push(`Left out ${counted(lost, 'trace')} with no position.`);
    return { x, y, traces };
  }
  throw new InputError(
    'Its traces have no positions in bytes 181, 73 or 81 of their headers; export it with its CDP coordinates.',
  );
}

/** A line may bend, but is not this many times as long as its region is wide. */
const MAX_WINDING = 4;

function checkLine({ x, y }: Positions): void {
  const [width, height] = [x, y].map(statisticsOf).map(({ min, max }) => max - min);
  const steps = x.slice(1).map((east, i) => Math.hypot(east - x[i], y[i + 1] - y[i]));
  const length = steps.reduce((sum, step) => sum + step, 0);
  if (length <= MAX_WINDING * Math.hypot(width, height)) return;
  throw new InputError(
    'Its traces go back and forth, as those of a 3D volume or of gathers do; export one stacked line.',
  );
}

async function systemInText(text: string, notes: string[]): Promise<Crs | undefined> {
  const codes = [...text.matchAll(/EPSG(?: code)?[ :=#]{0,4}(\d{4,5})\b/gi)].map(
    ([, code]) => code,
  );
  if (new Set(codes).size !== 1) return undefined;
  const crs = await resolveCrs(parseCrs(codes[0])).catch(() => undefined);
  if (crs) notes.push(`The coordinate system, ${crsLabel(crs)}, is from the textual header.`);
  return crs;
}

/** `given` is the system that the user or a .prj file states. */
export async function placeTraces(
  traces: SegyTrace[],
  { text, inFeet }: FileHeader,
  given: Crs | undefined,
  notes: string[],
): Promise<Placed & { crs: Crs }> {
  const stated = statedPositions(traces, notes);
  checkLine(stated);
  const toDegrees = ANGLES[stated.traces[0].fields.int16(89)];
  if (toDegrees && given && given.kind !== 'geographic') {
    throw new Question(`Its coordinates are angles, not ${crsLabel(given)}`, '; leave out --crs');
  }
  const crs = given ?? (toDegrees ? GEOGRAPHIC : await systemInText(text, notes)) ?? LOCAL;
  if (!given && crs.kind === 'local') {
    notes.push('The file names no coordinate system, so its positions are taken as local metres.');
  }
  const ownUnit = await unitLengthOf(crs);
  const unit = ownUnit === 1 && inFeet && crs.kind === 'local' ? FOOT : ownUnit;
  if (unit !== 1) notes.push('Its coordinates are taken to be in feet.');
  const [x, y] = [stated.x, stated.y].map((axis) => axis.map(toDegrees ?? ((at) => at * unit)));
  if (crs.kind === 'geographic' && y.some((latitude) => Math.abs(latitude) > 90)) {
    throw new Question('Its coordinates cannot be latitudes; give their system', ' with --crs');
  }
  return { crs, x, y, traces: stated.traces };
}
