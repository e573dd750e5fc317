import { COLOUR_STEPS } from '../../../src-common/graphics/palettes';
import { type Box, INK, type Mark, label, line, rectangle } from '../page/marks';
import { shorten, textWidth } from '../page/text';
import type { Ruler } from './rulers';
import { SMALL, SURFACE_COLOURS } from './series';

const TITLE = { size: 8 };
const LEAST_TITLE = 5.5;
const TICK = 3;
const GRID = { stroke: '#e2e4e8', width: 0.4 };

/** The room under a frame for ticks, labels and the axis' title. */
export const FOOT = 27;

export const BAR = { gap: 8, width: 8 };

/** The room beside a frame for ticks, labels and the axis' title. */
export function sideRoom({ ticks }: Ruler): number {
  const widest = Math.max(0, ...ticks.map((tick) => textWidth(tick.label, SMALL)));
  return TICK + 2 + widest + 5 + TITLE.size;
}

export const xOn = (frame: Box, share: number): number => frame.x + share * frame.width;
export const yOn = (frame: Box, share: number): number => frame.y + (1 - share) * frame.height;

export function gridLines(frame: Box, across: Ruler, up: Ruler): Mark {
  const [xs, ys] = [across, up].map(({ ticks }) => ticks.filter((tick) => tick.label));
  const runs = [
    ...xs.map(({ share }) => [xOn(frame, share), yOn(frame, 0), xOn(frame, share), yOn(frame, 1)]),
    ...ys.map(({ share }) => [xOn(frame, 0), yOn(frame, share), xOn(frame, 1), yOn(frame, share)]),
  ];
  return { type: 'path', runs, ...GRID };
}

/** A label that would touch the one before it, or pass `limit`, is left out. */
export function bottomAxis(frame: Box, ruler: Ruler, title: string, limit: number): Mark[] {
  const y = yOn(frame, 0);
  let taken = -Infinity;
  const ticks = ruler.ticks
    .toSorted((a, b) => a.share - b.share)
    .flatMap(({ share, label: text }): Mark[] => {
      const [x, half] = [xOn(frame, share), textWidth(text, SMALL) / 2];
      const tick = line([x, y, x, y + (text ? TICK : TICK / 2)]);
      if (!text || x - half < taken || x + half > limit) return [tick];
      taken = x + half + 4;
      return [tick, label(text, x, y + TICK + 3, { ...SMALL, align: 'centre', anchor: 'top' })];
    });
  const text = shorten(title, frame.width + 2 * (limit - xOn(frame, 1)), TITLE);
  return [...ticks, label(text, xOn(frame, 0.5), y + FOOT - 3, { ...TITLE, align: 'centre' })];
}

/** On the left of the frame for `side` −1, and on the right for 1. */
export function sideAxis(frame: Box, ruler: Ruler, title: string, side: -1 | 1): Mark[] {
  const x = xOn(frame, (side + 1) / 2);
  const style = { ...SMALL, align: side < 0 ? 'right' : 'left', anchor: 'middle' } as const;
  const ticks = ruler.ticks.flatMap(({ share, label: text }): Mark[] => {
    const y = yOn(frame, share);
    const tick = line([x, y, x + side * (text ? TICK : TICK / 2), y]);
    return text ? [tick, label(text, x + side * (TICK + 2), y, style)] : [tick];
  });
  // The unit ends the title, so a long one is set smaller before it is cut.
  const fitting = (frame.height / textWidth(title, TITLE)) * TITLE.size;
  const size = Math.min(Math.max(fitting, LEAST_TITLE), TITLE.size);
  const at = x + side * (sideRoom(ruler) - TITLE.size / 2);
  const upright = { size, align: 'centre', anchor: 'middle', angle: -90 } as const;
  return [
    ...ticks,
    label(shorten(title, frame.height + FOOT, upright), at, yOn(frame, 0.5), upright),
  ];
}

/** Upright, at the right of the frame. */
export function surfaceBar(frame: Box, ruler: Ruler, title: string): Mark[] {
  const box = { ...frame, x: xOn(frame, 1) + BAR.gap, width: BAR.width };
  const pixels = new Uint8Array(4 * COLOUR_STEPS).map((_, i) =>
    i % 4 === 3 ? 255 : SURFACE_COLOURS[3 * (COLOUR_STEPS - 1 - (i >> 2)) + (i % 4)],
  );
  return [
    { type: 'image', box, image: { width: 1, height: COLOUR_STEPS, pixels }, crisp: true },
    rectangle(box, { stroke: INK }),
    ...sideAxis(box, ruler, title, 1),
  ];
}
