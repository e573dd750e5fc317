/** What the pointer and the keys do in the section. */
import type { Frame } from '../../src-common/graphics/section/drawing/frame';
import type { Camera } from '../../src-common/graphics/section/figure';
import type { PolygonModel } from '../../src-common/data/polygons';
import { mergeVertices, moveVertices, placeVertex } from '../../src-common/data/section/editing';
import { type Point, within } from '../../src-common/graphics/pen';
import { type Editor, withVertex } from './editor.svelte';
import type { Hand } from './layered/hand.svelte';
import { type Aim, aimAt, bodyAt, freeAim } from './picking';

export interface Drag {
  start: Point;
  moved: boolean;
  /** `free` is true while snapping is held off. */
  move(point: Point, free: boolean): void;
  end(): void;
  click?: () => void;
  cancel?: () => void;
}

/** A press that moves less than this many pixels is a click. */
const SLACK = 3;

/** Pixels for one press of an arrow key. With Shift it is ten times as far. */
const STEPS = { edit: 1, pen: 8, pan: 30 };

const ARROWS: Partial<Record<string, Point>> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

export const ZOOM_STEP = 1.4;

export class Gestures {
  #drag?: Drag;
  /** The pen's place while drawing, which the arrow keys move too. */
  #pen?: Point;
  /** The name of the change that held arrow keys are making. */
  #nudging?: string;

  constructor(
    private readonly editor: Editor,
    private readonly hand: Hand,
    private readonly frame: () => Frame,
    private readonly look: (camera: Camera) => void,
  ) {}

  #aim(
    model: PolygonModel,
    point: Point,
    free: boolean,
    outlines = model.bodies.map(({ outline }) => outline),
  ): Aim {
    return free
      ? freeAim(this.frame(), point)
      : aimAt(model, outlines, this.frame(), point, this.editor.ground);
  }

  #hover(point: Point, free: boolean): void {
    const { editor } = this;
    const model = editor.sketch?.model ?? editor.model;
    this.#pen = point;
    this.hand.hover(this.frame(), point);
    if (!model || !within(this.frame().box, point)) return void (editor.aim = undefined);
    const own = editor.sketch?.outline ?? [];
    const ends = [...own.slice(0, 1), ...own.slice(-1)].map((vertex) => [vertex]);
    const aim = this.#aim(model, point, free, [
      ...model.bodies.map(({ outline }) => outline),
      ...ends,
    ]);
    editor.aim = editor.tool !== 'select' || aim.vertex !== undefined || aim.edge ? aim : undefined;
  }

  #pan(start: Point, click?: () => void): Drag {
    const frame = this.frame();
    const vertical = Number(within(frame.box, start));
    const move = ([x, y]: Point): void =>
      this.look(frame.panned([x - start[0], vertical * (y - start[1])]));
    return { start, moved: false, move, end: () => undefined, click };
  }

  /** Dropped on a vertex or an edge of another body, the vertex is shared with it. */
  #dragVertex(start: Point, model: PolygonModel, vertex: number): Drag {
    const { editor } = this;
    const own = model.bodies
      .filter(({ outline }) => outline.includes(vertex))
      .flatMap(({ outline }) => outline);
    const others = model.bodies
      .filter(({ outline }) => !outline.includes(vertex))
      .map(({ outline }) => outline);
    let aim = freeAim(this.frame(), start);
    return {
      start,
      moved: false,
      move: (point, free) => {
        aim = this.#aim(model, point, free, others);
        if ((aim.edge ?? [aim.vertex ?? -1]).every((each) => own.includes(each)))
          aim = freeAim(this.frame(), point);
        editor.aim = aim;
        editor.preview(placeVertex(model, vertex, aim.place));
      },
      end() {
        const moved = placeVertex(model, vertex, aim.place);
        if (aim.vertex === undefined && !aim.edge) return editor.commit('Move vertex', moved);
        const [joined, target] = withVertex(moved, aim);
        editor.commit('Join vertices', mergeVertices(joined, vertex, target));
        editor.select(editor.body, target - Number(target > vertex));
      },
    };
  }

  #dragBody(start: Point, model: PolygonModel): Drag {
    const { editor } = this;
    const [{ outline, body }, from] = [editor, freeAim(this.frame(), start).place];
    let moved = model;
    return {
      start,
      moved: false,
      move: (point) => {
        const to = freeAim(this.frame(), point).place;
        editor.preview((moved = moveVertices(model, outline, [to[0] - from[0], to[1] - from[1]])));
      },
      end: () => editor.commit('Move body', moved),
      click: () => editor.select(body),
    };
  }

  /** `elsewhere` is called for a click in the model's panel while no model is being edited. */
  press(point: Point, free: boolean, elsewhere: () => void): void {
    const { editor } = this;
    const { model } = editor;
    const inModel = within(this.frame().box, point);
    this.#drag = this.hand.grab(this.frame(), point);
    if (this.#drag) return this.look(this.frame().camera);
    if (!model || !inModel)
      return void (this.#drag = this.#pan(point, inModel ? elsewhere : undefined));
    // The view must not fit itself again to each change.
    this.look(this.frame().camera);
    this.#hover(point, free && editor.tool !== 'select');
    const { aim } = editor;
    const onEdge = model.bodies.findIndex(({ outline }) =>
      aim?.edge?.every((vertex) => outline.includes(vertex)),
    );
    const body = bodyAt(model, this.frame().toPlace(point)) ?? (onEdge < 0 ? undefined : onEdge);
    if (editor.tool !== 'select') this.#drag = this.#pan(point, () => aim && editor.place(aim));
    else if (aim?.vertex !== undefined) {
      editor.selectVertex(aim.vertex);
      this.#drag = this.#dragVertex(point, model, aim.vertex);
    } else if (body !== undefined && body === editor.body)
      this.#drag = this.#dragBody(point, model);
    else this.#drag = this.#pan(point, () => editor.select(body));
  }

  move(point: Point, free: boolean): void {
    const drag = this.#drag;
    if (!drag) return this.#hover(point, free);
    drag.moved ||= Math.hypot(point[0] - drag.start[0], point[1] - drag.start[1]) >= SLACK;
    if (drag.moved) drag.move(point, free);
  }

  release(): void {
    const drag = this.#drag;
    this.#drag = undefined;
    try {
      if (drag?.moved) drag.end();
      else drag?.click?.();
    } catch (error) {
      this.editor.preview();
      throw error;
    }
  }

  cancel(): void {
    if (this.#drag?.moved) this.editor.preview();
    this.#drag?.cancel?.();
    this.#drag = undefined;
  }

  leave(): void {
    this.editor.aim = this.hand.aim = undefined;
  }

  doubleClick(): void {
    const { editor } = this;
    if (editor.tool !== 'select') editor.finish();
    else if (editor.aim?.edge) editor.insert(editor.aim);
  }

  #middle(): Point {
    const { left, right, top, bottom } = this.frame().box;
    return [(left + right) / 2, (top + bottom) / 2];
  }

  zoom(factor: number, about: Point = [this.#middle()[0], 0]): void {
    this.look(this.frame().zoomed(factor, about));
  }

  #arrow([dx, dy]: Point): void {
    const [{ editor }, frame] = [this, this.frame()];
    const { model, vertex, outline, tool } = editor;
    if (model && tool !== 'select') {
      const [x, y] = this.#pen && within(frame.box, this.#pen) ? this.#pen : this.#middle();
      return this.#hover([x + STEPS.pen * dx, y + STEPS.pen * dy], false);
    }
    if (!model || outline.length === 0)
      return this.look(frame.panned([-STEPS.pan * dx, -STEPS.pan * dy]));
    this.look(frame.camera);
    this.#nudging = vertex === undefined ? 'Move body' : 'Move vertex';
    const [along, down] = [frame.across, frame.down].map((scale) =>
      Number((STEPS.edit / scale).toPrecision(1)),
    );
    editor.preview(
      moveVertices(model, vertex === undefined ? outline : [vertex], [dx * along, dy * down]),
    );
  }

  #escape(): void {
    const { editor } = this;
    if (this.#drag) this.cancel();
    else if (editor.tool !== 'select') editor.use('select');
    else editor.select(editor.vertex === undefined ? undefined : editor.body);
  }

  /** What a key does, if it does anything here. */
  actionOf({ key, shiftKey, ctrlKey, metaKey }: KeyboardEvent): (() => void) | undefined {
    const { editor } = this;
    const takeBack = (): void => void (editor.sketch = editor.sketch?.before);
    if (ctrlKey || metaKey) return key === 'z' && editor.sketch ? takeBack : undefined;
    const arrow = ARROWS[key];
    if (arrow) return () => this.#arrow(shiftKey ? [10 * arrow[0], 10 * arrow[1]] : arrow);
    const erase = (): void => (editor.tool === 'select' ? editor.remove() : takeBack());
    const actions: Partial<Record<string, () => void>> = {
      '+': () => this.zoom(ZOOM_STEP),
      '=': () => this.zoom(ZOOM_STEP),
      '-': () => this.zoom(1 / ZOOM_STEP),
      n: () => editor.stepVertex(1),
      p: () => editor.stepVertex(-1),
      ' ': () => editor.tool !== 'select' && editor.aim && editor.place(editor.aim),
      Enter: () => editor.finish(),
      Insert: () => editor.insert(),
      Delete: erase,
      Backspace: erase,
      Escape: () => this.#escape(),
      PageUp: () => this.hand.stepSection(1),
      PageDown: () => this.hand.stepSection(-1),
    };
    return actions[key];
  }

  /** However long an arrow key was held, its move is one step of Undo. */
  releaseKey(): void {
    const [action, { model }] = [this.#nudging, this.editor];
    this.#nudging = undefined;
    if (action && model) this.editor.commit(action, model);
  }
}
