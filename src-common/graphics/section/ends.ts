import { formatPosition } from '../coordinates';
import { METRES_PER_DEGREE } from '../../data/constants';
import { type Trace, endsOf } from '../../data/section/trace';

/** Where the two ends of a section lie on the map, in words. */
export function endsInWords(trace: Trace | undefined): string[] {
  if (!trace) return [];
  const { crs, x, y, distance } = trace;
  const [from, to] = endsOf(trace);
  const resolution = (to - from) / (crs.kind === 'geographic' ? METRES_PER_DEGREE : 1) / 300;
  return [0, distance.length - 1].map(
    (i) => `${i ? 'To' : 'From'} ${formatPosition(crs, x[i], y[i], resolution)}`,
  );
}
