/** A seismic line as it lies behind a section. */
import { InputError } from '../../data/errors';
import type { LayeredModel } from '../../data/layered-model';
import type { Mesh } from '../../data/mesh';
import { transformPositions } from '../../data/projection';
import { indexBelow, valueAlong } from '../../data/section/profile';
import { type Trace, endsOf, traceIn, traceOf } from '../../data/section/trace';
import { FULL_AMPLITUDE, type SeismicLine, ZERO_AMPLITUDE, seismicTrack } from '../../data/seismic';
import { statisticsOf } from '../../data/statistics';
import { colourScale } from '../colour-scale';
import { drawnModel } from '../layered';
import { cutTops, nearLine } from './layers';

/** Peaks are black, and no amplitude is pale enough for the layers' colours to show. */
export const SEISMIC_SCALE = colourScale(
  'number',
  { least: -0.5, greatest: 1, low: -0.5, high: 1 },
  { palette: 'grey', reversed: true },
);

const MAX_CELLS = { across: 1400, down: 1000 };

/** A line that crosses at more than 60° is squeezed to under this share of its length, and left out. */
const LEAST_SQUEEZE = 0.5;

/** A gap of more than this many traces is left blank. */
const WIDEST_GAP = 4;

/** Depths below sea level, and the line's own depths or times there, with straight pieces between. */
interface Conversion {
  depths: Float64Array;
  own: Float64Array;
}

const lastSample = ({ start, step, samples }: SeismicLine): number => start + (samples - 1) * step;

/** Down through the layers with their interval velocities. The first's holds up to the datum. */
function timeConversion(line: SeismicLine, { layers }: LayeredModel, tops: number[]): Conversion {
  const [depths, own, end] = [[-line.datum], [0], lastSample(line)];
  layers.forEach(({ name, velocity }, i) => {
    const [depth, time] = [depths[depths.length - 1], own[own.length - 1]];
    const thickness = (tops.at(i + 1) ?? Infinity) - depth;
    if (time >= end || !(thickness > 0)) return;
    if (!velocity) {
      throw new InputError(
        `It is in two-way time, and layer "${name}" has no interval velocity to convert it with.`,
      );
    }
    const taken = Math.min((2 * thickness) / velocity, end - time);
    depths.push(depth + (taken * velocity) / 2);
    own.push(taken === end - time ? end : time + taken);
  });
  return { depths: Float64Array.from(depths), own: Float64Array.from(own) };
}

/** Gives the conversion at a distance along the section; there is none beyond a model's cells. */
async function conversions(
  line: SeismicLine,
  trace: Trace,
  model: LayeredModel | undefined,
): Promise<(distance: number) => Conversion | undefined> {
  if (line.domain === 'depth') {
    const own = Float64Array.of(line.start, lastSample(line));
    return () => ({ own, depths: own.map((depth) => depth - line.datum) });
  }
  const laid = model && drawnModel(model);
  if (!model || !laid) {
    throw new InputError(
      'It is in two-way time; show a layered model with interval velocities to convert it, or import it in depth.',
    );
  }
  const curves = cutTops(laid, await traceIn(trace, model.crs));
  return (at) => {
    const tops = curves.map(({ distance, values }) => valueAlong(distance, values, at));
    return tops.includes(NaN) ? undefined : timeConversion(line, model, tops);
  };
}

function traceSpacing(line: SeismicLine): number {
  const track = traceOf(line.crs, seismicTrack(line).shapes[0].parts[0]);
  return track ? endsOf(track)[1] / (line.x.length - 1) : 0;
}

/** Amplitudes from −1 to 1 of the traces within `reach`; undefined if the line does not run along. */
export async function cutSeismic(
  line: SeismicLine,
  trace: Trace,
  reach: number,
  model?: LayeredModel,
): Promise<Mesh | undefined> {
  const places = await transformPositions(line, line.crs, trace.crs);
  const { rows, distance } = nearLine(places, { trace, reach });
  const [[from, to], spacing] = [endsOf({ distance }), traceSpacing(line)];
  if (!(to - from > LEAST_SQUEEZE * spacing * (rows.length - 1))) return undefined;

  const nx = Math.min(Math.round((to - from) / spacing) + 1, MAX_CELLS.across);
  const width = (to - from) / Math.max(nx - 1, 1);
  const conversionAt = await conversions(line, trace, model);
  const columns = Array.from({ length: nx }, (_, i) => {
    const at = from + i * width;
    const before = indexBelow(distance, at);
    const nearest = distance[before + 1] - at < at - distance[before] ? before + 1 : before;
    const near = Math.abs(distance[nearest] - at) <= (WIDEST_GAP / 2) * spacing;
    return { row: rows[nearest], conversion: near ? conversionAt(at) : undefined };
  });
  const { min: top, max: bottom } = statisticsOf(
    columns.flatMap(({ conversion }) => [...(conversion?.depths ?? [])]),
  );
  if (!(bottom > top)) return undefined;

  const nz = line.domain === 'depth' ? Math.min(line.samples, MAX_CELLS.down) : MAX_CELLS.down;
  const height = (bottom - top) / (nz - 1);
  const values = new Float64Array(nx * nz).fill(NaN);
  columns.forEach(({ row, conversion }, i) => {
    if (!conversion) return;
    const { depths, own } = conversion;
    for (let k = 0; k < nz; k++) {
      const depth = bottom - k * height;
      const sample = Math.round((valueAlong(depths, own, depth) - line.start) / line.step);
      if (sample < 0 || depth > depths[depths.length - 1]) continue;
      values[k * nx + i] =
        (line.amplitudes[row * line.samples + sample] - ZERO_AMPLITUDE) / FULL_AMPLITUDE;
    }
  });
  const edges = (count: number, first: number, step: number): Float64Array =>
    new Float64Array(count + 1).map((_, i) => first + (i - 0.5) * step);
  const [x, z] = [edges(nx, from, width), edges(nz, -bottom, height)];
  return { kind: 'mesh', name: line.name, crs: trace.crs, quantity: 'number', x, z, values };
}
