/**
 * UBC-GIF mesh files. In 3D: the cell counts, the top south-west corner, then the widths east,
 * north and down. In 2D: for distance and then depth, a count of segments, and for each its end
 * and how many cells divide it; the first also gives its start.
 */
import { widthsOf } from '../../../src-common/data/mesh-cells';
import { InputError } from '../../../src-common/data/errors';
import { LIMITS, formatCount } from '../../../src-common/data/limits';
import type { Mesh } from '../../../src-common/data/mesh';
import { type Line, areCounts, numberIn } from './words';

export type Axes = Pick<Mesh, 'x' | 'y' | 'z'>;

/** Edges are kept to this many parts of a metre, which drops the noise of summing widths. */
const PARTS = 1e8;

const tidy = (length: number): number => Math.round(length * PARTS) / PARTS + 0;

function checkSize(counts: number[]): void {
  const cells = counts.reduce((a, b) => a * b);
  if (cells <= LIMITS.meshCells && Math.max(...counts) <= LIMITS.meshCellsAlong) return;
  throw new InputError(
    `A mesh of ${counts.join(' by ')} cells is too large; use at most ${formatCount(LIMITS.meshCells)} cells, and ${LIMITS.meshCellsAlong} along an axis.`,
  );
}

function widthsIn(lines: Line[], wanted: number): number[] {
  const widths: number[] = [];
  for (const line of lines) {
    for (const word of line.words) {
      const [, times = '1', size] = /^(?:(\d+)\*)?(.*)$/s.exec(word) ?? [];
      const width = numberIn(line, size || word);
      if (!(tidy(width) > 0)) {
        throw new InputError(
          `Line ${line.number} has a cell ${size} wide; give widths above zero.`,
        );
      }
      if (widths.length + Number(times) > wanted) {
        throw new InputError(
          `Line ${line.number} goes on past the ${wanted} cell widths that the first line promises; correct one of them.`,
        );
      }
      for (let i = 0; i < Number(times); i++) widths.push(width);
    }
  }
  if (widths.length === wanted) return widths;
  throw new InputError(
    `It looks truncated: it promises ${wanted} cell widths but holds ${widths.length}; copy it again, or mend its first line.`,
  );
}

function edgesFrom(start: number, widths: number[], direction = 1): Float64Array {
  let reach = 0;
  const edges = [start, ...widths.map((width) => start + direction * (reach += width))];
  return Float64Array.from(edges, tidy).sort();
}

/** With an axis to a line, a width too many on one must not make up for one too few on another. */
function checkAxisLines(lines: Line[], counts: number[]): void {
  if (lines.length !== 3) return;
  lines.forEach(({ number, words }, axis) => {
    const held = words.reduce((sum, word) => sum + Number(/^(\d+)\*/.exec(word)?.[1] ?? 1), 0);
    if (held === counts[axis]) return;
    throw new InputError(
      `Line ${number} holds ${held} cell widths where the first line promises ${counts[axis]}; correct one of them, or copy the file again if it is truncated.`,
    );
  });
}

function solidAxes([size, corner, ...rest]: Line[]): Axes {
  const [nx, ny, nz] = size.words.map(Number);
  if (rest[0]?.words.length === 3 && rest[1]?.words.length === 1 && rest[2]?.words.length === 4) {
    if (rest.length > 3) throw new InputError('It is an octree mesh; export it as a tensor mesh.');
  }
  checkSize([nx, ny, nz]);
  checkAxisLines(rest, [nx, ny, nz]);
  const [west, south, top] = corner.words.map((word) => numberIn(corner, word));
  const widths = widthsIn(rest, nx + ny + nz);
  return {
    x: edgesFrom(west, widths.slice(0, nx)),
    y: edgesFrom(south, widths.slice(nx, nx + ny)),
    z: edgesFrom(top, widths.slice(nx + ny), -1),
  };
}

/** Takes one axis of a 2D mesh off the front of `lines`. */
function takeSegments(lines: Line[]): number[] {
  const head = lines.shift();
  const count = head?.words.length === 1 && areCounts(head) ? Number(head.words[0]) : Infinity;
  if (lines.length < count) {
    throw new InputError(
      'It looks truncated, or a count of segments is wrong; copy it again, or mend the count.',
    );
  }
  const edges: number[] = [];
  for (const line of lines.splice(0, count)) {
    const numbers = line.words.map((word) => numberIn(line, word));
    if (edges.length === 0) edges.push(...numbers.splice(0, 1));
    const [start, [end, cells]] = [edges[edges.length - 1], numbers];
    if (numbers.length !== 2 || !(end > start) || !Number.isInteger(cells) || cells < 1) {
      throw new InputError(
        `Line ${line.number} should end a segment beyond ${start} and count its cells; correct it.`,
      );
    }
    checkSize([edges.length - 1 + cells]);
    for (let i = 1; i <= cells; i++) edges.push(start + ((end - start) * i) / cells);
  }
  return edges;
}

function profileAxes([...lines]: Line[]): Axes {
  const [distances, depths] = [takeSegments(lines), takeSegments(lines)];
  if (lines.length) {
    throw new InputError(`Line ${lines[0].number} follows the mesh's last segment; remove it.`);
  }
  checkSize([distances.length - 1, depths.length - 1]);
  return {
    x: Float64Array.from(distances, tidy),
    z: Float64Array.from(depths, (depth) => tidy(-depth)).reverse(),
  };
}

export function parseMesh(lines: Line[]): Axes {
  const axes = lines[0].words.length === 1 ? profileAxes(lines) : solidAxes(lines);
  const rises = (edges: Float64Array): boolean =>
    widthsOf(edges).every((width) => width > 0 && width < Infinity);
  if (Object.values(axes).every(rises)) return axes;
  throw new InputError(
    'Its coordinates are too large to tell its cells apart; correct its corner or its widths.',
  );
}

/** Runs of equal cells. Widths that differ by rounding alone are equal. */
function runsOf(edges: Float64Array): { cells: number; start: number; end: number }[] {
  const runs: ReturnType<typeof runsOf> = [];
  const widths = widthsOf(edges);
  widths.forEach((width, i) => {
    const last = runs.at(-1);
    if (last && Math.abs(width - widths[i - last.cells]) <= 2 / PARTS) {
      last.cells++;
      last.end = edges[i + 1];
    } else runs.push({ cells: 1, start: edges[i], end: edges[i + 1] });
  });
  return runs;
}

function widthLine(edges: Float64Array): string {
  return runsOf(edges)
    .map(({ cells, start, end }) => `${cells > 1 ? `${cells}*` : ''}${tidy((end - start) / cells)}`)
    .join(' ');
}

function segmentLines(edges: Float64Array): string {
  const lines = runsOf(edges).map(({ cells, end }) => `${tidy(end)} ${cells}`);
  return `${lines.length}\n${tidy(edges[0])} ${lines.join('\n')}\n`;
}

export function printMesh({ x, y, z }: Axes): string {
  const depths = z.map((height) => -height).reverse();
  if (!y) return `${segmentLines(x)}\n${segmentLines(depths)}`;
  const axes = [x, y, depths];
  const counts = axes.map(({ length }) => length - 1);
  const corner = [x[0], y[0], -depths[0]].map(tidy);
  return `${[counts.join(' '), corner.join(' '), ...axes.map(widthLine)].join('\n')}\n`;
}
