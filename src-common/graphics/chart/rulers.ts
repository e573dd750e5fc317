/** A chart's axis laid along a length of the drawing. */
import { tickStep } from 'd3-array';
import { scaleLinear, scaleLog, scaleUtc } from 'd3-scale';
import type { Graduation } from '../axes';
import { formatToStep, multiplesBetween } from '../ticks';
import type { AxisScale, Domain } from './scales';

export interface Ruler {
  title: string;
  /** From the unit shown to pixels. */
  place: (value: number) => number;
  ticks: Graduation;
}

const [MINUTE_MS, DAY_MS] = [60_000, 86_400_000];
const SUPERSCRIPTS = '⁰¹²³⁴⁵⁶⁷⁸⁹';

/** A range narrower than this share of its size is rounding, and counts as one value. */
const FLAT = 1e-9;

/** Between these, the labels of a logarithmic axis are written out. */
const PLAIN = { least: 1e-4, most: 1e5 };

/** `2×10⁻⁵`, of a number as `toExponential` writes it. */
function powerText(exponential: string): string {
  const [digits, exponent] = exponential.split('e');
  if (!exponent) return digits;
  const raised = String(Number(exponent)).replace(/./g, (sign) => SUPERSCRIPTS[+sign] ?? '⁻');
  return `${digits === '1' ? '' : `${digits}×`}10${raised}`;
}

type Marked = [value: number, label: string];

function linearTicks([low, high]: Domain, count: number, whole: boolean): Marked[] {
  const step = Math.max(tickStep(low, high, count), whole ? 1 : 0);
  const huge = step >= 1e7;
  return multiplesBetween(step, low, high).map((value) => [
    value,
    powerText(huge && value ? value.toExponential().replace(/^-/, '−') : formatToStep(value, step)),
  ]);
}

function logTicks([low, high]: Domain, count: number): Marked[] {
  const decades = Math.log10(high / low);
  if (decades < 0.8) return linearTicks([low, high], count, false);
  const every = Math.ceil(decades / count);
  const labelled = decades * 3 <= count + 2 || decades < 1.5 ? [1, 2, 5] : [1];
  const digits = decades > 6 ? [1] : [1, 2, 3, 4, 5, 6, 7, 8, 9];
  const plain = low >= PLAIN.least && high <= PLAIN.most;
  return multiplesBetween(1, Math.floor(Math.log10(low)), Math.log10(high))
    .flatMap((power) =>
      digits.map((digit): Marked => {
        const value = Number(`${digit}e${power}`);
        const text = plain ? String(value) : powerText(value.toExponential());
        return [value, labelled.includes(digit) && power % every === 0 ? text : ''];
      }),
    )
    .filter(([value]) => value >= low && value <= high);
}

/** Months, days, or times of day with the date at midnight. */
function dateTicks(domain: Domain, count: number): Marked[] {
  const dates = scaleUtc(domain, [0, 1]).ticks(count);
  const monthly = dates.every((date) => date.toISOString().includes('-01T00:00:00'));
  return dates.map((date) => {
    const [time, iso] = [date.getTime(), date.toISOString()];
    if (time % DAY_MS) return [time, iso.slice(11, time % MINUTE_MS ? 19 : 16)];
    return [time, iso.slice(0, monthly ? 7 : 10)];
  });
}

/** The range with room for a lone value, and out to round ends. */
export function roundedDomain({ type }: AxisScale, [low, high]: Domain, count: number): Domain {
  const flat = high - low <= FLAT * Math.abs(high);
  if (type === 'log') {
    const factor = flat ? 2 : (high / low) ** 0.05;
    return [low / factor, high * factor];
  }
  const room = type === 'utc' ? (high - low) / 40 || DAY_MS : 0.1 * Math.abs(high) || 1;
  if (type === 'utc') return [low - room, high + room];
  const ends = flat ? [low - room, high + room] : [low, high];
  return scaleLinear(ends, [0, 1])
    .nice(2 * count)
    .domain() as Domain;
}

/** With about `count` labels. `ends` are where the axis starts and ends, in pixels. */
export function makeRuler(axis: AxisScale, domain: Domain, ends: number[], count: number): Ruler {
  const { label: title, type, reversed, whole } = axis;
  const range = reversed ? ends.toReversed() : ends;
  const scale = type === 'log' ? scaleLog(domain, range) : scaleLinear(domain, range);
  const ticks = { linear: linearTicks, log: logTicks, utc: dateTicks }[type](domain, count, whole);
  return {
    title,
    place: (value) => (Number.isNaN(value) ? NaN : scale(value)),
    ticks: ticks.map(([value, label]) => ({ at: scale(value), label })),
  };
}
