/** Shares a box between a map's frame and what stands beside it. */
import type { Box } from '../page/marks';
import type { Piece } from './furniture';
import { frameMargins } from './graticule';
import type { ProjectedPlane } from './plane';
import { sizeAt } from './view';

/** Between pieces, across and down, and between them and the frame's labels. */
const GAP = { across: 20, down: 9, frame: 9 };

/** The least side of a frame, in points. */
const LEAST_FRAME = 20;

export interface MapArrangement {
  scale: number;
  frame: Box;
  pieces: { piece: Piece; x: number; y: number }[];
  /** All of it, at the top of the box. */
  used: Box;
}

export interface Wishes {
  plane: ProjectedPlane;
  box: Box;
  textSize: number;
  /** Without it, the largest round scale that fits. */
  scale?: number;
}

/** Rounds the 1:N of a scale up to two figures, or to two and a half where steps would be large. */
function roundScale(scale: number): number {
  const power = 10 ** Math.floor(Math.log10(scale));
  const step = power / (scale < 2 * power ? 20 : 10);
  return Number((Math.ceil(scale / step - 1e-9) * step).toPrecision(3));
}

type Size = Pick<Box, 'width' | 'height'>;

/** The size with labels, and the frame's own size and place within that. */
type Framed = Size & { scale: number; size: Size; left: number; top: number };

/** The frame and its labels in a room of some size. */
function framed({ plane, textSize, scale: fixed }: Wishes, width: number, height: number): Framed {
  const { left, right, top, bottom } = frameMargins(plane, textSize);
  const [across, down] = [width - left - right, height - top - bottom].map((side) =>
    Math.max(side, LEAST_FRAME),
  );
  const whole = sizeAt(plane, 1);
  const scale = fixed ?? roundScale(Math.max(whole.width / across, whole.height / down));
  const size = {
    width: Math.min(whole.width / scale, across),
    height: Math.min(whole.height / scale, down),
  };
  return {
    scale,
    size,
    left,
    top,
    width: size.width + left + right,
    height: size.height + top + bottom,
  };
}

function sum(lengths: number[], gap: number): number {
  return lengths.reduce((total, length) => total + length, gap * Math.max(lengths.length - 1, 0));
}

const widthOf = (row: Piece[]): number =>
  sum(
    row.map(({ width }) => width),
    GAP.across,
  );
const heightOf = (row: Piece[]): number => Math.max(...row.map(({ height }) => height));

function packRows(pieces: Piece[], width: number): Piece[][] {
  const rows: Piece[][] = [];
  for (const piece of pieces) {
    const last = rows.at(-1);
    if (last && widthOf([...last, piece]) <= width) last.push(piece);
    else rows.push([piece]);
  }
  return rows;
}

/** Rows centred on `middle`, from `top` down. */
function stacked(
  rows: Piece[][],
  middle: number,
  top: number,
  gap: number,
): MapArrangement['pieces'] {
  return rows.flatMap((row, j) => {
    const y =
      top +
      sum(
        rows.slice(0, j).map((each) => heightOf(each) + gap),
        0,
      );
    return row.map((piece, i) => ({
      piece,
      x: middle - widthOf(row) / 2 + widthOf(row.slice(0, i)) + (i ? GAP.across : 0),
      y: y + (heightOf(row) - piece.height) / 2,
    }));
  });
}

/** The pieces in rows under the map. */
export function arrangeBelow(wishes: Wishes, pieces: Piece[]): MapArrangement {
  const { box } = wishes;
  const rows = packRows(pieces, box.width);
  const strip = rows.length ? GAP.frame + sum(rows.map(heightOf), GAP.down) : 0;
  const map = framed(wishes, box.width, box.height - strip);
  const middle = box.x + box.width / 2;
  const width = Math.max(map.width, ...rows.map(widthOf));
  return {
    scale: map.scale,
    frame: { x: middle - map.width / 2 + map.left, y: box.y + map.top, ...map.size },
    pieces: stacked(rows, middle, box.y + map.height + GAP.frame, GAP.down),
    used: { x: middle - width / 2, y: box.y, width, height: map.height + strip },
  };
}

/** The pieces in a column on the right of the map; undefined if they are too tall for the box. */
export function arrangeBeside(wishes: Wishes, pieces: Piece[]): MapArrangement | undefined {
  const { box } = wishes;
  const column = Math.max(...pieces.map(({ width }) => width));
  const rows = packRows(pieces, column);
  const map = framed(wishes, box.width - column - GAP.frame, box.height);
  const tall = sum(rows.map(heightOf), 2 * GAP.down);
  if (map.top + tall > box.height) return undefined;
  const width = map.width + GAP.frame + column;
  const x = box.x + (box.width - width) / 2;
  const top = box.y + map.top + Math.max(map.size.height - tall, 0) / 2;
  return {
    scale: map.scale,
    frame: { x: x + map.left, y: box.y + map.top, ...map.size },
    pieces: stacked(rows, x + width - column / 2, top, 2 * GAP.down),
    used: { x, y: box.y, width, height: Math.max(map.height, map.top + tall) },
  };
}
