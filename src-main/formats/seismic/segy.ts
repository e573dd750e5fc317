/** A stacked 2D line in SEG-Y. */
import { InputError } from '../../../src-common/data/errors';
import { LIMITS, checkCount } from '../../../src-common/data/limits';
import type { ReadOptions } from '../../../src-common/data/reading';
import { FULL_AMPLITUDE, type SeismicLine, ZERO_AMPLITUDE } from '../../../src-common/data/seismic';
import { quantilesOf, statisticsOf } from '../../../src-common/data/statistics';
import { formatMeasure, formatNumber, parseMeasure } from '../../../src-common/data/units';
import { crsBeside } from '../crs/prj';
import type { Reading, Source } from '../format';
import { viewOf } from '../grids/binary';
import { damaged } from '../grids/checks';
import { Question } from '../question';
import { type FileHeader, readFileHeader } from './header';
import { FOOT, type SegyTrace, findTraces, placeTraces, scaled } from './traces';

type Domain = SeismicLine['domain'];

/** The trace identification code of seismic data in depth. Most depth lines do not use it. */
const DEPTH_TRACE = 25;

/** Phrases of a textual header. A bare "depth" or "time" is as often a streamer's or a date's. */
const PHRASES: Record<Domain, RegExp> = {
  depth:
    /\bP(re)?SDM\b|\bdepth[ -]+(domain|migrat|conver|section)|\b(domain\W{1,9}|in |to )depth\b/i,
  time: /\bP(re)?STM\b|\bTWTT?\b|\btwo[ -]way\b|\btime[ -]+(domain|migrat|section)|\b(domain\W{1,9}|in |to )time\b/i,
};

function findDomain(
  { text }: FileHeader,
  [{ fields }]: SegyTrace[],
  { quantity }: ReadOptions,
  notes: string[],
): Domain {
  if (quantity === 'depth' || quantity === 'time') return quantity;
  if (fields.int16(29) === DEPTH_TRACE) return 'depth';
  const named = (['depth', 'time'] as const).filter((domain) => PHRASES[domain].test(text));
  if (named.length !== 1) {
    throw new Question(
      'Its headers leave open whether its samples are in depth or in two-way time; say which',
      ' with --quantity depth or --quantity time',
    );
  }
  notes.push(`Its textual header says that it is in ${named[0]}.`);
  return named[0];
}

/**
 * The standard gives a depth interval in metres or feet, but most programs write thousandths, as
 * they do of milliseconds. No line is sampled more coarsely than this, nor a thousand times finer.
 */
const COARSEST_DEPTH_STEP = 100;

/** What one unit of a trace's delay and of its sample interval is, in metres or seconds. */
function verticalUnits(domain: Domain, interval: number, length: number): [number, number] {
  if (domain === 'time') return [1e-3, 1e-6];
  return [length, interval > COARSEST_DEPTH_STEP ? length / 1000 : length];
}

/** Amplitudes beyond this share of them all are clipped, which is judged from so many traces. */
const CLIP = { share: 0.99, traces: 200 };

/** `shifts` are the samples by which each trace starts after the earliest. */
function readAmplitudes(
  bytes: Uint8Array,
  { format, littleEndian }: FileHeader,
  traces: SegyTrace[],
  shifts: number[],
): Pick<SeismicLine, 'samples' | 'amplitudes'> {
  const samples = statisticsOf(traces.map((trace, i) => trace.samples + shifts[i])).max;
  checkCount(samples * traces.length, LIMITS.seismicSamples, 'samples');
  const view = viewOf(bytes);
  const valuesIn = ({ offset, samples: count }: SegyTrace): Float64Array =>
    new Float64Array(count).map((_, k) =>
      format.read(view, offset + k * format.bytes, littleEndian),
    );
  const stride = Math.ceil(traces.length / CLIP.traces);
  const sizes = traces
    .filter((_, i) => i % stride === 0)
    .map((trace) => valuesIn(trace).map(Math.abs))
    .map((all) => quantilesOf(all.filter(Boolean), [CLIP.share])[0]);
  const [clip] = quantilesOf(sizes, [0.5]);
  if (!(clip > 0 && clip < Infinity)) throw new InputError('Its traces hold no amplitudes.');
  const levels = new Uint8ClampedArray(samples * traces.length).fill(ZERO_AMPLITUDE);
  traces.forEach((trace, i) => {
    const own = valuesIn(trace).map(
      (value) => ZERO_AMPLITUDE + FULL_AMPLITUDE * Math.max((value || 0) / clip, -1),
    );
    levels.set(own, i * samples + shifts[i]);
  });
  return { samples, amplitudes: new Uint8Array(levels.buffer) };
}

function describeSamples({ domain, start, step, samples, datum }: SeismicLine): string {
  const text = (value: number): string =>
    domain === 'time' ? `${formatNumber(1000 * value)} ms` : formatMeasure(value, 'length');
  const level = datum ? `a datum at a height of ${formatMeasure(datum, 'height')}` : 'sea level';
  const end = start + (samples - 1) * step;
  return `Samples are ${text(step)} apart, from ${text(start)} to ${text(end)} below ${level}.`;
}

export async function readSegy(source: Source, options: ReadOptions): Promise<Reading> {
  const { bytes, name } = source;
  const notes: string[] = [];
  const header = readFileHeader(bytes);
  const given = options.crs ?? (await crsBeside(source, notes));
  const { traces, ...places } = await placeTraces(findTraces(bytes, header), header, given, notes);
  const [{ fields: first }] = traces;

  const domain = findDomain(header, traces, options, notes);
  const interval = header.interval || first.uint16(117);
  if (!(interval > 1e-3 && interval < 1e6)) throw damaged('it states no sample interval');
  const stated = domain === 'depth' && options.unit && parseMeasure(`1 ${options.unit}`, 'length');
  const length = stated || (header.inFeet ? FOOT : 1);
  const [delayUnit, intervalUnit] = verticalUnits(domain, interval, length);
  const step = interval * intervalUnit;
  const delays = traces.map(
    ({ fields }) => delayUnit * scaled(fields.int16(109), header.revision && fields.int16(215)),
  );
  const start = statisticsOf(delays).min;
  const shifts = delays.map((delay) => Math.round((delay - start) / step));

  const dataset: SeismicLine = {
    kind: 'seismic',
    name,
    ...places,
    domain,
    datum: length * scaled(first.int32(53), first.int16(69)),
    start,
    step,
    ...readAmplitudes(bytes, header, traces, shifts),
  };
  notes.push(describeSamples(dataset));
  return { dataset, notes };
}
