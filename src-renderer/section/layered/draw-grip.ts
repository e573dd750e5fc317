import { valueAlong } from '../../../src-common/data/section/profile';
import { formatMeasure } from '../../../src-common/data/units';
import type { Pen } from '../../../src-common/graphics/pen';
import type { Frame } from '../../../src-common/graphics/section/drawing/frame';
import { unbroken } from '../../../src-common/graphics/series';
import type { Hand } from './hand.svelte';

/** The part of a horizon that a drag moves, and its depth at the grip. */
export function drawGrip(pen: Pen, frame: Frame, { aim, tops, radius }: Hand): void {
  const top = aim && tops.at(aim.index);
  if (!aim || !top) return;
  const { distance, values, label } = top;
  const moving = [...distance.keys()].filter((i) => Math.abs(distance[i] - aim.distance) < radius);
  const runs = unbroken(moving.map((i) => frame.toScreen([distance[i], values[i]])));
  pen.paths(runs, { stroke: pen.ink.paper, width: 5 });
  pen.paths(runs, { stroke: pen.ink.accent, width: 3 });
  const depth = valueAlong(distance, values, aim.distance);
  const [x, y] = frame.toScreen([aim.distance, depth]);
  pen.dot([x, y], 4.5, pen.ink.paper, pen.ink.accent);
  const text = `${label}  ${formatMeasure(depth, 'depth', 4)}`;
  const leftwards = x > (frame.box.left + frame.box.right) / 2;
  pen.text(text, [x + (leftwards ? -12 : 12), y + 16], {
    align: leftwards ? 'right' : 'left',
    weight: 600,
    halo: pen.ink.paper,
  });
}
