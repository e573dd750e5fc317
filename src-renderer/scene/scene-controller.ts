import type { Point } from '../../src-common/graphics/pen';
import { Vector3 } from 'three';
import type { Grid } from '../../src-common/data/grid';
import { messageOf } from '../../src-common/data/errors';
import { loadOutlines } from '../views/atlas';
import { drawLegends, legendsHeight } from '../views/legend';
import { apartNotice } from '../../src-common/graphics/notices';
import { loadDataset } from '../state/datasets';
import { shown } from '../state/shown.svelte';
import type { CanvasPen } from '../views/canvas';
import { Controller, type Mounting } from '../views/controller';
import { PAPER } from '../views/print';
import type { ViewProps, ViewStatus } from '../views/view';
import {
  type SceneContent,
  type Shown,
  chooseSceneContent,
  subjectOf,
} from '../../src-common/graphics/scene/content';
import type { CutAway } from '../../src-common/graphics/scene/stack';
import { type Pose, usualDirection } from '../../src-common/graphics/scene/eye';
import { type Probe, probeOf } from './probe';
import { Stage } from './stage';
import {
  type Choices,
  type Tableau,
  TableauBuilder,
  captionOf,
} from '../../src-common/graphics/scene/tableau';

const BACKGROUNDS = { light: '#fcfcfd', dark: '#14181e' };

const EMPTY = 'Nothing to show in 3D yet. Switch on a grid, a 3D mesh or a table of stations.';

type Viewpoint = 'oblique' | 'top';

type Probed = Tableau & { probe: Probe };

/** From the top, north is up. */
const OVERHEAD = new Vector3(0, -1e-4, 1);

/** What the 3D view stores in the project. */
export interface SceneCamera {
  /** The region that `pose` and `exaggeration` were chosen for; another starts afresh. */
  subject?: string;
  pose?: Pose;
  exaggeration?: number;
  /** The id of the draped layer. */
  drape?: number;
  seeThrough?: boolean;
  cutAway?: CutAway;
}

export interface SceneStatus extends ViewStatus {
  /** Undefined while there is nothing to show. */
  settings?: {
    exaggeration: number;
    most: number;
    relief: boolean;
    /** The ids of the layer that takes the drape, and of the drape. */
    surface?: number;
    drape?: number;
    /** Undefined unless there are both surfaces and bodies. */
    seeThrough?: boolean;
    /** For a layered model, with the names of its layers. */
    stack?: { cutAway: CutAway; names: string[] };
  };
}

/** Keeps the stage, and the labels over it, in step with the shell's props. */
export class SceneController extends Controller<ViewProps, SceneStatus> {
  readonly #stage: Stage;
  readonly #observer = new ResizeObserver(() => {
    this.#stage.resize();
    if (!this.#camera.pose) this.#frame();
    this.draw();
  });
  readonly #builder = new TableauBuilder(loadOutlines);
  #camera: SceneCamera;
  #tableau: Probed | undefined;
  /** The default exaggeration holds while the layers do, so that a live inversion does not jump. */
  #usual = { layers: '', exaggeration: 1 };
  #viewpoint: Viewpoint = 'oblique';
  #hover: Point | undefined;

  constructor(mounting: Mounting<SceneStatus>, props: () => ViewProps) {
    super(mounting, props);
    this.#camera = { ...(props().camera as SceneCamera | undefined) };
    this.#stage = new Stage(mounting.stage, mounting.print);
    if (!mounting.print) this.#observer.observe(mounting.stage);
    const { canvas, controls } = this.#stage;
    if (this.#camera.pose) this.#stage.pose = this.#camera.pose;
    canvas.addEventListener('webglcontextrestored', () => this.invalidate());
    controls.addEventListener('change', () => this.invalidate());
    controls.addEventListener('end', () => this.#store({ pose: this.#stage.pose }));
    canvas.addEventListener('keyup', ({ key }) => {
      if (key.startsWith('Arrow')) this.#store({ pose: this.#stage.pose });
    });
    canvas.addEventListener('pointermove', ({ offsetX, offsetY, buttons }) => {
      this.#hover = [offsetX, offsetY];
      if (!buttons) this.#report();
    });
    canvas.addEventListener('pointerleave', () => {
      this.#hover = undefined;
      props().onCursor?.(undefined);
    });
  }

  #store(change: SceneCamera): void {
    this.#camera = { ...this.#camera, ...change };
    this.props().onCamera?.(this.#camera);
  }

  choose(change: Pick<SceneCamera, 'exaggeration' | 'drape' | 'seeThrough' | 'cutAway'>): void {
    this.#store(change);
    void this.refresh();
  }

  async #loadDrape({ surfaces, stack }: SceneContent): Promise<Shown<Grid> | undefined> {
    if (stack) return undefined;
    const layer = shown.drapes.find(({ id }) => id === this.#camera.drape);
    if (!layer || (surfaces.at(0)?.layer.id ?? layer.id) === layer.id) return undefined;
    const dataset =
      this.props().layers.find((each) => each.layer.id === layer.id)?.dataset ??
      (await loadDataset(layer.dataset));
    return dataset.kind === 'grid' ? { layer, dataset } : undefined;
  }

  async #compose(content: SceneContent): Promise<Probed> {
    const subject = subjectOf(content);
    const { seeThrough = true, cutAway } = this.#camera;
    const { stack } = content;
    if (subject !== this.#camera.subject)
      this.#camera = { subject, drape: this.#camera.drape, seeThrough, cutAway };
    const layers =
      [...content.surfaces, ...content.tables, ...content.volumes]
        .map(({ layer }) => layer.id)
        .sort() + subject;
    const drape = await this.#loadDrape(content);
    const apart = drape && (drape.dataset.crs.kind === 'local') !== (content.crs.kind === 'local');
    const choices: Choices = {
      theme: this.props().theme,
      drape: apart ? undefined : drape,
      seeThrough: content.bodies && seeThrough,
      exaggeration: (usual) => {
        if (layers !== this.#usual.layers) this.#usual = { layers, exaggeration: usual };
        return this.#camera.exaggeration ?? this.#usual.exaggeration;
      },
    };
    const tableau = await this.#builder.build(content, choices);
    this.mounting.status.notices = [...tableau.notices, ...apartNotice(apart ? [drape] : [])];
    this.mounting.status.settings = {
      exaggeration: tableau.space.exaggeration,
      most: tableau.exaggerations.most,
      relief: content.relief,
      surface: stack ? undefined : content.surfaces.at(0)?.layer.id,
      stack: stack && { cutAway: stack.cutAway, names: stack.laid.layers.map(({ name }) => name) },
      drape: drape?.layer.id,
      seeThrough: content.bodies && content.surfaces.length ? seeThrough : undefined,
    };
    return { ...tableau, probe: await probeOf(content, tableau, choices) };
  }

  protected async rebuild(): Promise<void> {
    const { layers, selected, theme } = this.props();
    const [before, old] = [this.#usual, this.#tableau];
    let tableau: Probed | undefined;
    try {
      const content = await chooseSceneContent(layers, selected, this.#camera.cutAway);
      if (content) tableau = await this.#compose(content);
      else this.mounting.status.notices = [EMPTY];
    } catch (error) {
      this.mounting.status.notices = [`This cannot be shown in 3D. ${messageOf(error)}`];
    }
    if (this.disposed) return;
    if (!tableau) this.mounting.status.settings = undefined;
    this.#tableau = tableau;
    this.showLegends(tableau?.legends ?? []);
    this.#stage.show(tableau?.objects ?? [], this.mounting.print ? PAPER : BACKGROUNDS[theme]);
    const reshaped =
      before !== this.#usual || old?.space.exaggeration !== tableau?.space.exaggeration;
    if (reshaped && !this.#camera.pose) this.#frame();
    this.#report();
  }

  #frame(): void {
    if (!this.#tableau) return;
    const { outline, bodies, legends } = this.#tableau;
    const lift =
      bodies && this.#viewpoint === 'oblique' && !this.mounting.print ? legendsHeight(legends) : 0;
    this.#stage.frame(
      outline,
      this.#viewpoint === 'top' ? OVERHEAD : usualDirection(this.#tableau),
      lift,
    );
  }

  lookFrom(viewpoint: Viewpoint): void {
    this.#viewpoint = viewpoint;
    this.#frame();
    this.invalidate();
    this.#store({ pose: viewpoint === 'oblique' ? undefined : this.#stage.pose });
  }

  fit(): void {
    this.lookFrom('oblique');
  }

  #report(): void {
    if (!this.#hover) return;
    this.props().onCursor?.(this.#tableau?.probe.cursorAlong(this.#stage.rayAt(this.#hover)));
  }

  protected render(): HTMLCanvasElement {
    const { camera, canvas } = this.#stage;
    const { print } = this.mounting;
    if (print && this.#camera.pose) camera.zoom = Math.min(camera.aspect / print.aspect, 1);
    this.#stage.render();
    this.#drawLabels(this.newPen());
    return canvas;
  }

  #drawLabels(pen: CanvasPen): void {
    if (!this.#tableau || pen.width < 80) return;
    this.#tableau.axes.drawLabels(pen, this.#stage);
    if (this.mounting.print) return;
    pen.text(this.caption, [12, pen.height - 16], {
      align: 'left',
      colour: pen.ink.muted,
      halo: pen.ink.paper,
    });
    if (!this.mounting.status.folded) drawLegends(pen, this.legends, 0);
  }

  get caption(): string {
    return this.#tableau ? captionOf(this.#tableau) : '';
  }

  override dispose(): void {
    super.dispose();
    this.#observer.disconnect();
    this.#stage.dispose();
  }
}
