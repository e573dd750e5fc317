import type { Geometry, Position } from 'geojson';
import { InputError } from '../../../src-common/data/errors';
import { LIMITS, checkCount } from '../../../src-common/data/limits';
import type { ReadOptions } from '../../../src-common/data/reading';
import type { Reading, Source } from '../format';
import { parseNumber } from '../tables/cells';
import { eachLine, isComment } from '../tables/split';
import { decodeRows } from '../tables/text';
import { type Feature, overlayOf } from './features';

function geometryOf(run: Position[]): Geometry {
  const [first, last] = [run[0], run[run.length - 1]];
  if (run.length === 1) return { type: 'Point', coordinates: first };
  const closed = run.length > 3 && first[0] === last[0] && first[1] === last[1];
  return closed
    ? { type: 'Polygon', coordinates: [run] }
    : { type: 'LineString', coordinates: run };
}

/** Between commas and no spaces the commas part the numbers; otherwise they may be decimal. */
function positionOf(line: string): Position {
  const spaced = line.trim().split(/\s*;\s*|,?\s+,?\s*/);
  return (spaced.length > 1 ? spaced : line.split(','))
    .slice(0, 2)
    .map((cell) => parseNumber(cell.trim().replace(',', '.')));
}

/** Surfer's blanking file: each shape is a line `count[,flag][,"name"]` and that many points. */
export async function readBln(source: Source, options: ReadOptions): Promise<Reading> {
  const notes: string[] = [];
  const features: Feature[] = [];
  let open: { count: number; name?: string; run: Position[] } | undefined;
  let vertices = 0;
  eachLine(await decodeRows(source.bytes, notes, options.encoding), undefined, (line, number) => {
    if (isComment(line)) return;
    if (!open) {
      const count = Number(/^\s*(\d+)(?![\d.])/.exec(line)?.[1]);
      if (!count)
        throw new InputError(`Line ${number} should give the number of points in a shape.`);
      open = { count, name: /"(.+?)"/.exec(line)?.[1], run: [] };
      return;
    }
    const position = positionOf(line);
    if (!Number.isFinite(position[0] + position[1])) {
      throw new InputError(`Line ${number} should give the two coordinates of a point.`);
    }
    checkCount(++vertices, LIMITS.vertices, 'vertices');
    checkCount(features.length + 1, LIMITS.features, 'features');
    if (open.run.push(position) < open.count) return;
    features.push({
      geometry: geometryOf(open.run),
      properties: open.name ? { name: open.name } : {},
    });
    open = undefined;
  });
  if (open) {
    throw new InputError(
      `It looks truncated: its last shape has ${open.run.length} of ${open.count} points; copy it again.`,
    );
  }
  return overlayOf({ name: source.name, features, crs: options.crs, notes });
}
