import type { Pen, Point } from '../../pen';
import { unbroken } from '../../series';
import type { Area } from '../figure';
import { inSight } from './curves';
import type { Frame } from './frame';

export function drawArea(pen: Pen, frame: Frame, area: Area): void {
  const { distance, top, bottom, colour, opacity } = area;
  const [over, under] = [top, bottom].map((depths) =>
    unbroken(
      Array.from(distance, (at, i): Point => {
        const blank = Number.isNaN(top[i] + bottom[i]);
        return [frame.x(at), blank ? NaN : Math.min(frame.y(depths[i]), frame.box.bottom + 1)];
      }),
    ),
  );
  const outlines = over.map((run, i) => [...run, ...under[i].reverse()]);
  pen.faded(opacity, () => pen.paths(outlines, { fill: colour }));
}

/** Pixels of height that a line of text needs. */
const CAPTION_ROOM = 15;

/** Shares of the view's width at which room for a caption is looked for, the best first. */
const CAPTION_TRIES = [0.5, 0.35, 0.65, 0.2, 0.8, 0.12, 0.88];

/** Writes an area's label and caption where all of the text lies inside it. */
export function drawCaption(pen: Pen, frame: Frame, area: Area): void {
  if (!area.caption) return;
  const { box } = frame;
  const text = `${pen.shorten(area.label, 160)}  ${area.caption}`;
  const half = pen.measure(text) / 2 + 4;
  const [first, last] = inSight(area, frame);
  const places = CAPTION_TRIES.map((share) => {
    const x = box.left + share * (box.right - box.left);
    let [top, bottom, found] = [box.top, box.bottom, false];
    for (let i = first; i < last; i++) {
      if (Math.abs(frame.x(area.distance[i]) - x) > half) continue;
      top = Math.max(top, frame.y(area.top[i]));
      bottom = Math.min(bottom, frame.y(area.bottom[i]));
      found = true;
    }
    const fits = found && x - half > box.left && x + half < box.right;
    return { at: [x, (top + bottom) / 2] as Point, room: fits ? bottom - top : 0 };
  });
  const place = places.find(({ room }) => room >= CAPTION_ROOM);
  if (place) pen.text(text, place.at, { halo: pen.ink.paper });
}
