/** Taking hold of a layered model's horizons in the section. */
import { startsLevel } from '../../../src-common/data/laid-model';
import { cellSize } from '../../../src-common/data/lattice';
import { type Grip, gripTop, smallestRadius } from '../../../src-common/data/section/horizon';
import { valueAlong } from '../../../src-common/data/section/profile';
import {
  offsetToLeft,
  parallelLine,
  placesAlong,
  traceOf,
} from '../../../src-common/data/section/trace';
import { type Point, within } from '../../../src-common/graphics/pen';
import type { Frame } from '../../../src-common/graphics/section/drawing/frame';
import { cutTops } from '../../../src-common/graphics/section/layers';
import { roundDown } from '../../../src-common/graphics/ticks';
import type { Drag } from '../gestures';
import { sectionSettings } from '../settings';
import type { Stack } from './stack.svelte';

/** A horizon is taken hold of within this many pixels. */
const GRASP = 7;

/** The radius starts as at most this share of the model's longer side. */
const USUAL_RADIUS = 0.125;

export class Hand {
  /** The top under the pointer or in its grip, and the distance along the section at which it is. */
  aim = $state.raw<Pick<Grip, 'index' | 'x' | 'y'> & { distance: number }>();

  constructor(private readonly stack: Stack) {}

  readonly tops = $derived.by(() => {
    const { laid, cut } = this.stack;
    return laid && cut ? cutTops(laid, cut.trace) : [];
  });

  readonly radius = $derived.by(() => {
    const laid = this.stack.stored;
    if (!laid) return 0;
    const [{ width, height }, { nx, ny }] = [cellSize(laid), laid.lattice];
    const usual = roundDown(USUAL_RADIUS * Math.max(nx * width, ny * height));
    return Math.max(sectionSettings().radius ?? usual, smallestRadius(laid));
  });

  /** Of tops that have met, the upper is taken from above and the lower from below. The sea's stays. */
  hover(frame: Frame, point: Point): void {
    const { model, cut } = this.stack;
    const [distance] = frame.toPlace(point);
    const near = this.tops
      .map((top, index) => ({
        index,
        gap: point[1] - frame.y(valueAlong(top.distance, top.values, distance)),
      }))
      .filter(
        ({ index, gap }) => Math.abs(gap) <= GRASP && (index > 0 || (model && !startsLevel(model))),
      )
      .sort((a, b) => Math.abs(a.gap) - Math.abs(b.gap) || a.gap * (b.index - a.index))
      .at(0);
    if (!near || !cut || !within(frame.box, point)) return void (this.aim = undefined);
    const { x, y } = placesAlong(cut.trace, Float64Array.of(distance));
    this.aim = { index: near.index, distance, x: x[0], y: y[0] };
  }

  /** Undefined where there is no horizon. */
  grab(frame: Frame, start: Point): Drag | undefined {
    this.hover(frame, start);
    const { aim, stack, radius } = this;
    if (!aim || !stack.model || !stack.laid) return undefined;
    const raised = gripTop(stack.model, stack.laid, { ...aim, radius });
    stack.selected = aim.index;
    return {
      start,
      moved: false,
      move: ([, y]) => stack.preview(raised((start[1] - y) / frame.down)),
      end: () => void stack.commit(aim.index),
      cancel: () => stack.preview(),
    };
  }

  /** Goes to the parallel section on the left, or with −1 the right. At half a radius, drags in the two join up. */
  stepSection(side: 1 | -1): void {
    this.#shiftSection((side * this.radius) / 2);
  }

  /** Goes to the parallel section through a place. */
  moveSectionTo(x: number, y: number): void {
    const trace = this.stack.cut?.trace;
    if (trace) this.#shiftSection(offsetToLeft(trace, x, y));
  }

  /** A section that would miss the model is not gone to. */
  #shiftSection(metres: number): void {
    const { cut, subject, laid } = this.stack;
    if (!cut || !laid || !this.stack.solid) return;
    const vertices = parallelLine(cut.trace, metres);
    const trace = traceOf(laid.crs, Float64Array.from(vertices));
    if (trace && !cutTops(laid, trace)[0].values.every(Number.isNaN)) subject.cutAlong(vertices);
  }
}
