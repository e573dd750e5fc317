import type { ReadOptions } from '../../../src-common/data/reading';
import type { Source } from '../format';
import { textSheet } from './delimited';
import type { Sheet } from './sheet';
import { LINE_MARKER } from '../signatures';
import { decodeRows } from './text';

/** Geosoft XYZ: a table whose rows are grouped under `Line 10` and `Tie 5` markers. */
export async function geosoftSheet(source: Source, options: ReadOptions): Promise<Sheet> {
  const notes: string[] = [];
  const lines = (await decodeRows(source.bytes, notes, options.encoding)).split('\n');
  let current = '';
  const names = lines.map((line, i) => {
    const [, kind, name] = LINE_MARKER.exec(line) ?? [];
    if (!kind) return current;
    lines[i] = '';
    // A tie may have the same number as a line.
    return (current = kind.toLowerCase() === 'line' ? name : `${kind} ${name}`);
  });
  return { ...textSheet(lines.join('\n'), options, notes), surveyLine: (line) => names[line - 1] };
}
