import type { ColourScale } from '../../../src-common/graphics/colour-scale';
import { COLOUR_STEPS } from '../../../src-common/graphics/palettes';
import { mapRun } from '../../../src-common/graphics/runs';
import { type Tick, measureTicks } from '../../../src-common/graphics/ticks';
import type { Transform } from '../../../src-common/data/projection';
import type { Unit } from '../../../src-common/data/units';
import { type Box, INK, type Mark, type Raster, hexColour, label } from '../page/marks';
import { shorten, textWidth } from '../page/text';

type BarUnit = Pick<Unit, 'symbol' | 'factor'>;

const THICKNESS = 9;
const POINT = 8;
const TICK = 2.5;
const TEXT = { size: 8 };
const TITLE = { size: 9 };

export const COLOUR_BAR_HEIGHT = 34;
export const UPRIGHT_BAR_WIDTH = 62;

/** The unit is kept when the title has to be cut. */
function captionOf(title: string, { symbol }: BarUnit, room: number): string {
  const unit = symbol ? ` (${symbol})` : '';
  return shorten(title, room - textWidth(unit, TITLE), TITLE) + unit;
}

/** As many round values as have room; `extent` is the length of bar that a label takes. */
function ticksFor(
  scale: ColourScale,
  unit: BarUnit,
  length: number,
  extent: (text: string) => number,
): Tick[] {
  for (let count = Math.min(Math.max(Math.round(length / 30), 3), 10); ; count--) {
    const { ticks } = measureTicks(scale.quantity, [scale.min, scale.max], count, unit);
    const apart =
      ticks.length > 1
        ? (length * (ticks[1].value - ticks[0].value)) / (scale.max - scale.min)
        : length;
    if (count === 1 || ticks.every((tick) => extent(tick.label) + 11 <= apart)) return ticks;
  }
}

function rampOf({ table }: ColourScale, upright: boolean): Raster {
  const pixels = new Uint8Array(4 * COLOUR_STEPS).fill(255);
  for (let step = 0; step < COLOUR_STEPS; step++) {
    pixels.set(
      table.subarray(3 * step, 3 * step + 3),
      4 * (upright ? COLOUR_STEPS - 1 - step : step),
    );
  }
  return { width: upright ? 1 : COLOUR_STEPS, height: upright ? COLOUR_STEPS : 1, pixels };
}

/** `place` takes a distance along the bar from its low end, and one across it, to the page. */
function barMarks(
  scale: ColourScale,
  unit: BarUnit,
  length: number,
  place: Transform,
  upright: boolean,
): Mark[] {
  // A pointed end says that values go on beyond it.
  const [from, to] = [scale.clipped[0] ? POINT : 0, length - (scale.clipped[1] ? POINT : 0)];
  const [x0, y0, x1, y1] = mapRun([from, 0, to, THICKNESS], place);
  const box = { x: x0, y: Math.min(y0, y1), width: x1 - x0, height: Math.abs(y1 - y0) };
  const middle = THICKNESS / 2;
  const ends = [
    [from, 0, 0, middle, from, THICKNESS],
    [to, THICKNESS, length, middle, to, 0],
  ].map((run) => mapRun(run, place));
  const ticks = ticksFor(scale, unit, to - from, (text) =>
    upright ? 2 * TEXT.size : textWidth(text, TEXT),
  );
  const along = ticks.map(
    ({ value }) => from + ((value - scale.min) / (scale.max - scale.min)) * (to - from),
  );
  const setting = upright
    ? ({ anchor: 'middle' } as const)
    : ({ align: 'centre', anchor: 'top' } as const);
  return [
    ...ends.map((run, end): Mark => {
      const fill = hexColour(scale.table, end ? 3 * (COLOUR_STEPS - 1) : 0);
      return { type: 'path', runs: [run], closed: true, fill, stroke: fill };
    }),
    { type: 'image', box, image: rampOf(scale, upright), crisp: true },
    { type: 'path', runs: [ends.flat()], closed: true, stroke: INK },
    {
      type: 'path',
      runs: along.map((at) => mapRun([at, THICKNESS, at, THICKNESS + TICK], place)),
      stroke: INK,
    },
    ...ticks.map((tick, i) =>
      label(tick.label, ...place(along[i], THICKNESS + TICK + 2.5), { ...TEXT, ...setting }),
    ),
  ];
}

/** A level bar under its title, `COLOUR_BAR_HEIGHT` high. */
export function colourBar(
  scale: ColourScale,
  title: string,
  unit: BarUnit,
  { x, y, width }: Omit<Box, 'height'>,
): Mark[] {
  return [
    label(captionOf(title, unit, width), x + width / 2, y + 1, {
      ...TITLE,
      align: 'centre',
      anchor: 'top',
    }),
    ...barMarks(scale, unit, width, (along, across) => [x + along, y + 12 + across], false),
  ];
}

/** An upright bar with its title on its left, `UPRIGHT_BAR_WIDTH` wide. */
export function uprightColourBar(
  scale: ColourScale,
  title: string,
  unit: BarUnit,
  { x, y, height }: Omit<Box, 'width'>,
): Mark[] {
  const setting = { ...TITLE, align: 'centre', anchor: 'top', angle: -90 } as const;
  return [
    label(captionOf(title, unit, height), x + 4, y + height / 2, setting),
    ...barMarks(
      scale,
      unit,
      height,
      (along, across) => [x + 16 + across, y + height - along],
      true,
    ),
  ];
}
