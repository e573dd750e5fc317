/** What stands beside a map. Each piece has its size before the map has a scale. */
import { drawScaleBar, scaleBarLength } from '../../../src-common/graphics/graticule';
import { COLOUR_STEPS, tableColour } from '../../../src-common/graphics/palettes';
import type { Pen } from '../../../src-common/graphics/pen';
import { PagePen } from '../page/pen';
import { PIXEL } from '../plots';
import { DEGREE } from '../../../src-common/data/constants';
import { mapRun } from '../../../src-common/graphics/runs';
import { INK, type Mark, WHITE, label, boxOutline } from '../page/marks';
import { textWidth, wrapText } from '../page/text';
import type { ShapeContent, StationContent } from './content';
import { locator } from './locator';
import { shapeSymbols } from './shapes';
import { symbols } from './stations';
import { POINTS_PER_METRE, type PageView } from './view';
import { STOPPED_KEY, drawStoppedWell } from '../../../src-common/graphics/well-marks';

export interface Piece {
  width: number;
  height: number;
  /** With its top left corner at x, y. */
  draw(x: number, y: number, view: PageView): Mark[];
}

const TEXT = { size: 7.5 };
const KEY = { row: 11, symbol: 17, widest: 130 };

export function formatScale(scale: number): string {
  const [whole, ...decimals] = String(Number(scale.toFixed(2))).split('.');
  return `1:${[whole.replace(/\B(?=(\d{3})+$)/g, ','), ...decimals].join('.')}`;
}

/** A bar of a round length, in black and white blocks, under the scale as a ratio. */
export function scaleBar(width: number): Piece {
  const draw: Piece['draw'] = (x, y, { zoom }) => {
    const length = scaleBarLength(width - 22, zoom);
    const left = x + (width - length - 12) / 2;
    const centred = { ...TEXT, align: 'centre', anchor: 'top' } as const;
    const bar = (pen: Pen): void => drawScaleBar(pen, [0, 0], length / PIXEL, zoom / PIXEL);
    return [
      label(formatScale(POINTS_PER_METRE / zoom), left + length / 2, y + 2, centred),
      ...PagePen.marks(bar, { x: left, y: y + 14 }, PIXEL),
    ];
  };
  return { width, height: 30, draw };
}

/** The bearing of true north on the page, clockwise from its top, at a place on the plane. */
export function northAt({ earth }: PageView['plane'], x: number, y: number): number {
  if (!earth) return 0;
  const [longitude, latitude] = earth.inverse(x, y);
  const [from, to] = [-1e-3, 1e-3].map((step) =>
    earth.forward(longitude, Math.min(Math.max(latitude + step, -90), 90)),
  );
  return Math.atan2(to[0] - from[0], to[1] - from[1]) / DEGREE || 0;
}

/** It points to true north at the middle of the map. Local coordinates have only their own north. */
export const NORTH_ARROW: Piece = {
  width: 26,
  height: 36,
  draw(x, y, { plane, bounds }) {
    const angle = northAt(
      plane,
      (bounds.west + bounds.east) / 2,
      (bounds.south + bounds.north) / 2,
    );
    const [cos, sin] = [Math.cos(angle * DEGREE), Math.sin(angle * DEGREE)];
    const turned = (run: number[]): number[] =>
      mapRun(run, (u, v) => [x + 13 + u * cos - v * sin, y + 18 + u * sin + v * cos]);
    const half = (side: number, fill: string): Mark => {
      const runs = [turned([0, -8, 5 * side, 16, 0, 11])];
      return { type: 'path', runs, closed: true, fill, stroke: INK };
    };
    const [left, top] = turned([0, -11]);
    const letter = label(plane.earth ? 'N' : 'Grid N', left, top, {
      size: 8.5,
      bold: true,
      align: 'centre',
      angle,
    });
    return [half(-1, INK), half(1, WHITE), letter];
  },
};

export function locatorInset(diameter: number): Piece {
  const draw: Piece['draw'] = (x, y, { degrees }) =>
    degrees ? locator(degrees, x, y, diameter) : [];
  return { width: diameter, height: diameter, draw };
}

function keySymbol(
  content: StationContent | ShapeContent,
  x: number,
  y: number,
  radius: number,
): Mark[] {
  if (content.kind === 'stations') {
    const { scale, look } = content;
    const fill = scale ? tableColour(scale.table, COLOUR_STEPS / 2) : look.colour;
    return [symbols(content, [x, y], radius, fill)];
  }
  const has = (type: string): boolean =>
    content.overlay.shapes.some((shape) => shape.type === type);
  const ring = [...boxOutline({ x: x - 6, y: y - 3, width: 12, height: 6 }), x - 6, y - 3];
  if (has('polygon')) return shapeSymbols(content, { areas: [[ring]], lines: [ring] }, radius);
  return shapeSymbols(
    content,
    has('line') ? { lines: [[x - 6, y, x + 6, y]] } : { points: [x, y] },
    radius,
  );
}

/** A row for each layer of stations or shapes, with its symbol at the size it has on the map. */
export function key(
  entries: (StationContent | ShapeContent)[],
  room: number,
  radiusOf: (content: StationContent | ShapeContent, view: PageView) => number,
): Piece {
  const rows = entries.flatMap((content) => {
    const own = { content, name: content.label ?? content.name, stopped: false };
    const short = content.kind === 'stations' && content.wells?.some(({ reached }) => !reached);
    return short ? [own, { content, name: STOPPED_KEY, stopped: true }] : [own];
  });
  const names = rows.map(({ name }) =>
    wrapText(name, Math.min(room, KEY.widest) - KEY.symbol, TEXT),
  );
  return {
    width: KEY.symbol + Math.max(...names.flat().map((name) => textWidth(name, TEXT))),
    height: KEY.row * names.flat().length,
    draw: (x, y, view) =>
      rows.flatMap(({ content, stopped }, i) => {
        const middle = y + (names.slice(0, i).flat().length + 0.5) * KEY.row;
        const radius = Math.min(Math.max(radiusOf(content, view), 1), KEY.row / 3.5);
        return [
          ...(stopped
            ? PagePen.marks((pen) => drawStoppedWell(pen, [x + 6.5, middle - 1], radius))
            : keySymbol(content, x + 6.5, middle, radius)),
          ...names[i].map((text, line) =>
            label(text, x + KEY.symbol, middle + line * KEY.row, { ...TEXT, anchor: 'middle' }),
          ),
        ];
      }),
  };
}
