import { Vector3 } from 'three';
import type { Grid } from '../../src-common/data/grid';
import { messageOf } from '../../src-common/data/errors';
import { formatNumber } from '../../src-common/data/units';
import { type Legend, drawLegends, legendText, legendsHeight } from '../views/legend';
import { apartNotice } from '../views/notices';
import { Refresher } from '../views/pace';
import { type Point, fontsLoaded, pngOf } from '../views/pen';
import type { SceneProps, ViewHandle, ViewStatus } from '../views/view';
import { type Content, type Shown, contentOf } from './content';
import { PAPER, type Print, penFor, printOf } from './print';
import type { Place } from './space';
import { type Pose, Stage } from './stage';
import { type Tableau, TableauBuilder } from './tableau';

const BACKGROUNDS = { light: '#fcfcfd', dark: '#14181e' };

const EMPTY = 'Nothing to show in 3D yet. Switch on a grid, a 3D mesh or a table of stations.';

type Viewpoint = 'oblique' | 'top';

/** The direction from the data to the eye. From the top, north is up. */
function directionOf(viewpoint: Viewpoint, { space, bodies }: Tableau): Vector3 {
  const { curved, wraps, region } = space;
  if (viewpoint === 'top') return new Vector3(0, -1e-4, 1);
  if (wraps) return new Vector3(0, -1, region.north - region.south > 90 ? 0.35 : 2);
  // From low down, the ground and its stations stand clear of the bodies under them.
  if (bodies) return new Vector3(0.36, -0.86, 0.33);
  // A continent curves away at the back, so it is seen from higher up.
  const continent = curved && region.north - region.south > 30;
  return continent ? new Vector3(0.2, -0.5, 0.84) : new Vector3(0.36, -0.72, 0.6);
}

/** What the 3D view stores in the project. */
interface SceneCamera {
  /** The region that `pose` and `exaggeration` were chosen for; another starts afresh. */
  subject?: string;
  pose?: Pose;
  exaggeration?: number;
  /** The id of the draped layer. */
  drape?: number;
  seeThrough?: boolean;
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
  };
}

/** Keeps the stage, and the labels over it, in step with the shell's props. */
export class SceneController implements ViewHandle {
  readonly #stage: Stage;
  readonly #builder = new TableauBuilder();
  readonly #refresher = new Refresher(() => this.#rebuild());
  #camera: SceneCamera;
  #tableau: Tableau | undefined;
  /** The default exaggeration holds while the layers do, so that a live inversion does not jump. */
  #usual = { layers: '', exaggeration: 1 };
  #viewpoint: Viewpoint = 'oblique';
  #hover: Point | undefined;
  #marker: Place | undefined;
  #disposed = false;

  constructor(
    container: HTMLElement,
    private readonly labels: HTMLCanvasElement,
    private readonly props: () => SceneProps,
    private readonly status: SceneStatus,
    private readonly print?: Print,
  ) {
    this.#camera = { ...(props().camera as SceneCamera | undefined) };
    this.#stage = new Stage(
      container,
      {
        drawn: () => {
          this.#drawLabels();
          status.busy = this.#refresher.busy;
        },
        resized: () => this.#camera.pose ?? this.#frame(),
      },
      print,
    );
    void fontsLoaded(labels).then(() => this.#drawLabels());
    const { canvas, controls } = this.#stage;
    if (this.#camera.pose) this.#stage.pose = this.#camera.pose;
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

  /** Catches up with the props. */
  async refresh(): Promise<void> {
    this.status.busy = true;
    await this.#refresher.request();
    if (!this.#disposed) this.#stage.invalidate();
  }

  choose(change: Pick<SceneCamera, 'exaggeration' | 'drape' | 'seeThrough'>): void {
    this.#store(change);
    void this.refresh();
  }

  async #loadDrape({ surfaces }: Content): Promise<Shown<Grid> | undefined> {
    const { drapes, layers, load } = this.props();
    const layer = drapes.find(({ id }) => id === this.#camera.drape);
    if (!layer || (surfaces.at(0)?.layer.id ?? layer.id) === layer.id) return undefined;
    const dataset =
      layers.find((shown) => shown.layer.id === layer.id)?.dataset ?? (await load(layer));
    return dataset.kind === 'grid' ? { layer, dataset } : undefined;
  }

  async #compose(content: Content): Promise<Tableau> {
    const subject = JSON.stringify([content.crs, content.region, content.relief]);
    const { seeThrough = true } = this.#camera;
    if (subject !== this.#camera.subject)
      this.#camera = { subject, drape: this.#camera.drape, seeThrough };
    const layers =
      [...content.surfaces, ...content.tables, ...content.volumes]
        .map(({ layer }) => layer.id)
        .sort() + subject;
    const drape = await this.#loadDrape(content);
    const apart = drape && (drape.dataset.crs.kind === 'local') !== (content.crs.kind === 'local');
    const tableau = await this.#builder.build(content, {
      theme: this.props().theme,
      drape: apart ? undefined : drape,
      seeThrough: content.bodies && seeThrough,
      exaggeration: (usual) => {
        if (layers !== this.#usual.layers) this.#usual = { layers, exaggeration: usual };
        return this.#camera.exaggeration ?? this.#usual.exaggeration;
      },
    });
    this.status.notices = [...tableau.notices, ...apartNotice(apart ? [drape] : [])];
    this.status.settings = {
      exaggeration: tableau.space.exaggeration,
      most: tableau.exaggerations.most,
      relief: content.relief,
      surface: content.surfaces.at(0)?.layer.id,
      drape: drape?.layer.id,
      seeThrough: content.bodies && content.surfaces.length ? seeThrough : undefined,
    };
    return tableau;
  }

  async #rebuild(): Promise<void> {
    if (this.#disposed) return;
    const { layers, selected, theme } = this.props();
    const [before, old] = [this.#usual, this.#tableau];
    let tableau: Tableau | undefined;
    try {
      const content = await contentOf(layers, selected);
      if (content) tableau = await this.#compose(content);
      else this.status.notices = [EMPTY];
    } catch (error) {
      this.status.notices = [`This cannot be shown in 3D. ${messageOf(error)}`];
    }
    if (this.#disposed) return;
    if (!tableau) this.status.settings = undefined;
    this.#tableau = tableau;
    this.status.legends = tableau?.legends.map(legendText) ?? [];
    this.#stage.show(tableau?.objects ?? [], this.print ? PAPER : BACKGROUNDS[theme]);
    const reshaped =
      before !== this.#usual || old?.space.exaggeration !== tableau?.space.exaggeration;
    if (reshaped && !this.#camera.pose) this.#frame();
    this.#report();
  }

  #frame(): void {
    if (!this.#tableau) return;
    const { outline, bodies, legends } = this.#tableau;
    const lift =
      bodies && this.#viewpoint === 'oblique' && !this.print ? legendsHeight(legends) : 0;
    this.#stage.frame(outline, directionOf(this.#viewpoint, this.#tableau), lift);
  }

  lookFrom(viewpoint: Viewpoint): void {
    this.#viewpoint = viewpoint;
    this.status.busy = true;
    this.#frame();
    this.#stage.invalidate();
    this.#store({ pose: viewpoint === 'oblique' ? undefined : this.#stage.pose });
  }

  fit(): void {
    this.lookFrom('oblique');
  }

  #report(): void {
    if (!this.#hover) return;
    this.props().onCursor?.(this.#tableau?.probe.cursorAlong(this.#stage.rayAt(this.#hover)));
  }

  async mark(cursor: SceneProps['cursor']): Promise<void> {
    const place = this.#hover ? undefined : cursor?.place;
    if (!place && !this.#marker) return;
    this.#marker = place && (await this.#tableau?.probe.placeOf(place));
    this.#drawLabels();
  }

  #drawLabels(withMarker = true): void {
    const pen = penFor(this.labels, this.print);
    if (!this.#tableau || pen.width < 80) return;
    const { axes, space, legends } = this.#tableau;
    axes.drawLabels(pen, this.#stage);
    if (withMarker && this.#marker)
      pen.crosshair(this.#stage.toScreen(space.toScene(...this.#marker)));
    if (this.print) return;
    pen.text(this.caption, [12, pen.height - 16], {
      align: 'left',
      colour: pen.ink.muted,
      halo: pen.ink.paper,
    });
    drawLegends(pen, legends, 0);
  }

  get caption(): string {
    if (!this.#tableau || this.#tableau.relief) return 'Values shown as relief';
    return `Vertical exaggeration ${formatNumber(this.#tableau.space.exaggeration, 3)}×`;
  }

  /** A print leaves these, and the caption, to the page. */
  get legends(): Legend[] {
    return this.#tableau?.legends ?? [];
  }

  async toPng(): Promise<Blob> {
    await this.refresh();
    const { camera, canvas } = this.#stage;
    if (this.print && this.#camera.pose)
      camera.zoom = Math.min(camera.aspect / this.print.aspect, 1);
    this.#stage.render();
    this.#drawLabels(false);
    return (this.print ? printOf : pngOf)(canvas, this.labels);
  }

  dispose(): void {
    this.#disposed = true;
    this.#stage.dispose();
  }
}
