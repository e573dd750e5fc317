import { InputError } from '../../src-common/data/errors';
import type { Body, PolygonModel } from '../../src-common/data/polygons';
import {
  addBody,
  addVertex,
  changeBody,
  removeBody,
  removeVertex,
  splitEdge,
  vertexCount,
} from '../../src-common/data/section/editing';
import { addLayer } from '../../src-common/data/section/layers';
import {
  checkPolygons,
  edgesOf,
  isFar,
  placesOf,
  tangledBodies,
} from '../../src-common/data/section/outline';
import type { Stations } from '../../src-common/data/section/profile';
import { call } from '../state/api';
import { loadDataset } from '../state/datasets';
import { attempt } from '../state/messages.svelte';
import type { Aim } from './picking';
import type { Subject } from './subject.svelte';

export type Tool = 'select' | 'body' | 'layer';

/** An outline being drawn, in a model that has its vertices, and the same one vertex earlier. */
interface Sketch {
  model: PolygonModel;
  outline: number[];
  before?: Sketch;
}

/** The model with a vertex where the aim is, and that vertex. */
export function withVertex(
  model: PolygonModel,
  { place, vertex, edge }: Aim,
): [PolygonModel, number] {
  if (vertex !== undefined) return [model, vertex];
  return [edge ? splitEdge(model, edge, place) : addVertex(model, place), vertexCount(model)];
}

/** The polygon model under the user's hand, and what is selected in it. */
export class Editor {
  tool = $state<Tool>('select');
  sketch = $state.raw<Sketch>();
  aim = $state.raw<Aim>();
  /** Resolves when every change so far is in the project. */
  saved: Promise<void> = Promise.resolve();
  /** Shown in place of the stored model during a drag, and until the change has come back. */
  #draft = $state.raw<{ layer: number; model: PolygonModel }>();
  #selection = $state.raw<{ layer?: number; body?: number; vertex?: number }>({});

  constructor(
    private readonly subject: Subject,
    private readonly stations: () => Stations,
  ) {}

  readonly layer = $derived.by(() => this.subject.modelLayer);
  readonly model = $derived.by(() =>
    this.#draft && this.#draft.layer === this.layer?.id ? this.#draft.model : this.subject.model,
  );
  readonly tangled = $derived(this.model ? tangledBodies(this.model) : []);
  readonly body = $derived.by(() => {
    const { layer, body = Infinity } = this.#selection;
    return layer === this.layer?.id && this.model?.bodies.at(body) ? body : undefined;
  });
  readonly outline = $derived(this.model?.bodies.at(this.body ?? Infinity)?.outline ?? []);
  readonly vertex = $derived(this.outline.find((each) => each === this.#selection.vertex));

  get ground(): Stations {
    return this.stations();
  }

  get unsaved(): boolean {
    return this.#draft !== undefined;
  }

  select(body?: number, vertex?: number): void {
    this.#selection = { layer: this.layer?.id, body, vertex };
  }

  /** Stays in the selected body if that has the vertex. */
  selectVertex(vertex: number): void {
    this.select(
      this.outline.includes(vertex)
        ? this.body
        : this.model?.bodies.findIndex(({ outline }) => outline.includes(vertex)),
      vertex,
    );
  }

  /** Selects the vertex so many on round the selected body, passing over the far ends of a layer. */
  stepVertex(step: 1 | -1): void {
    const { model } = this;
    if (!model?.bodies.length) return;
    const body = this.body ?? 0;
    const near = model.bodies[body].outline.filter((vertex) => !isFar(model.vertices[2 * vertex]));
    this.select(
      body,
      near.at(this.vertex === undefined ? 0 : (near.indexOf(this.vertex) + step) % near.length),
    );
  }

  /** Shows a model without keeping it. Without one, the stored model shows again. */
  preview(model?: PolygonModel): void {
    this.#draft = model && this.layer && { layer: this.layer.id, model };
  }

  /** Keeps a model as one step of Undo. It throws if the model is not sound. */
  commit(action: string, model: PolygonModel): void {
    const vertices = [...checkPolygons(model).vertices];
    this.preview(model);
    const draft = this.#draft;
    if (!draft) return;
    const { layer } = draft;
    const send = async (): Promise<void> => {
      const { project } = await call('project/edit', {
        type: 'change-polygons',
        layer,
        action,
        model: { ...model, vertices },
      });
      const stored = project?.layers.find(({ id }) => id === layer);
      if (stored) await loadDataset(stored.dataset);
    };
    this.saved = this.saved
      .then(() => attempt(send))
      .then(() => {
        if (this.#draft === draft) this.#draft = undefined;
      });
  }

  changeBody(action: string, change: Partial<Body>): void {
    if (this.model && this.body !== undefined)
      this.commit(action, changeBody(this.model, this.body, change));
  }

  /** Puts a vertex on an edge: by default half way along the one after the selected vertex. */
  insert(aim?: Aim): void {
    const { model, vertex } = this;
    if (!model) return;
    const edges = edgesOf(this.outline).filter((edge) =>
      placesOf(model, edge).every(([distance]) => !isFar(distance)),
    );
    const edge =
      aim?.edge ??
      edges.find(([from]) => from === vertex) ??
      edges.find(([, to]) => to === vertex) ??
      edges.at(0);
    if (!edge) return;
    const [a, b] = placesOf(model, edge);
    this.commit(
      'Insert vertex',
      splitEdge(model, edge, aim?.place ?? [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2]),
    );
    this.selectVertex(vertexCount(model));
  }

  /** Deletes the selected vertex, or else the selected body. */
  remove(): void {
    const { model, body, vertex } = this;
    if (!model || body === undefined) return;
    if (vertex === undefined) this.commit('Delete body', removeBody(model, body));
    else this.commit('Delete vertex', removeVertex(model, vertex));
    this.select(vertex === undefined ? undefined : body);
  }

  use(tool: Tool): void {
    this.tool = tool;
    this.sketch = this.aim = undefined;
    if (tool !== 'select') this.select();
  }

  /** Adds the aim to the outline being drawn. A body's first vertex, taken again, closes it. */
  place(aim: Aim): void {
    const { sketch } = this;
    const start = sketch?.model ?? this.model;
    if (!start) return;
    const [model, vertex] = withVertex(start, aim);
    const outline = sketch?.outline ?? [];
    if (this.tool === 'body' && outline.length > 2 && vertex === outline[0]) return this.finish();
    if (!outline.includes(vertex))
      this.sketch = { model, outline: [...outline, vertex], before: sketch };
  }

  finish(): void {
    const { sketch, tool } = this;
    if (!sketch) return;
    const { model, outline } = sketch;
    if (outline.length < (tool === 'body' ? 3 : 2)) {
      throw new InputError(
        tool === 'body'
          ? 'A body needs three vertices; add more.'
          : 'A layer needs two vertices; add another.',
      );
    }
    const drawn = tool === 'body' ? addBody(model, outline) : addLayer(model, outline, this.ground);
    this.commit(`Draw ${tool}`, drawn);
    this.use('select');
    this.select(drawn.bodies.length - 1);
  }
}
