import { frameSection, spanAlong } from '../../src-common/graphics/section/drawing/fitting';
import { endsInWords } from '../../src-common/graphics/section/ends';
import type { Camera, SectionFigure, Span } from '../../src-common/graphics/section/figure';
import { tangleWarning } from '../../src-common/data/section/outline';
import { composeScenery } from '../../src-common/graphics/section/scenery';
import { endsOf } from '../../src-common/data/section/trace';
import type { SectionPanel } from '../../src-common/data/page-layout';
import { isMagnetised } from '../../src-common/data/polygons';
import { rowCount } from '../../src-common/data/table';
import { displayUnit, formatMeasure } from '../../src-common/data/units';
import { app } from '../state/app.svelte';
import { workspace } from '../state/workspace.svelte';
import { quoteLayers } from '../../src-common/graphics/notices';
import type { Point } from '../../src-common/graphics/pen';
import { Editor } from './editor.svelte';
import { Gestures } from './gestures';
import { bodyAt } from './picking';
import { Curves } from './plot.svelte';
import { decodeBitmap } from '../views/bitmaps.svelte';
import { keepSettings, sectionSettings } from './settings';
import { Subject } from './subject.svelte';
import { Hand } from './layered/hand.svelte';
import { Stack } from './layered/stack.svelte';
import { withLayers } from '../../src-common/graphics/section/layers';
import { withBasin } from '../../src-common/graphics/section/basin';

const EXAGGERATIONS = [0.01, 10_000];

/** Everything that the Section view draws and its controls change. */
export class SectionState {
  width = $state(0);
  height = $state(0);
  readonly subject = new Subject();
  readonly editor: Editor = new Editor(this.subject, () => this.curves.plotter.stations);
  readonly stack = new Stack(this.subject);
  readonly hand = new Hand(this.stack);
  readonly gestures = new Gestures(
    this.editor,
    this.hand,
    () => this.frame,
    (camera) => this.look(camera),
  );
  readonly curves: Curves = new Curves(this.subject, () => this.editor.model);

  readonly plot = $derived(this.stack.model ? this.stack.plot : this.curves.plot);
  readonly #scenery = $derived.by(() => {
    const { content, modelLayer, basin } = this.subject;
    const { model, laid, cut } = this.stack;
    const scenery = composeScenery(content, modelLayer?.id);
    if (model && laid?.layers.length === model.layers.length && cut)
      return withLayers(scenery, model, laid, cut);
    return basin ? withBasin(scenery, (key) => this.subject.output(key)?.table) : scenery;
  });

  /** The distances that there is something to show along. */
  readonly span: Span | undefined = $derived.by(() => {
    const { along, trace } = this.subject;
    if (along === 'line') return trace && endsOf(trace);
    return spanAlong(this.plot, this.#scenery);
  });
  readonly lengthUnit = $derived(
    displayUnit('length', this.span ? this.span[1] - this.span[0] : 0),
  );

  /** Changes when the section becomes another one, but not as a model is edited. */
  readonly #of = $derived.by(() => {
    const { along, line, table, modelLayer, content } = this.subject;
    const where =
      along === 'line'
        ? (line?.dataset ?? this.span?.[1].toPrecision(3))
        : modelLayer && !table
          ? modelLayer.id
          : this.span;
    return [along, where, ...content.meshes.map(({ mesh }) => mesh.z[0])].join();
  });

  /** With the model as it is stored, so that the view holds still while a vertex is dragged. */
  readonly #stored: SectionFigure = $derived.by(() => {
    const { camera } = sectionSettings();
    return {
      scenery: this.#scenery,
      plot: this.plot,
      span: this.span ?? [0, 1000],
      ends: endsInWords(this.subject.trace),
      camera: camera?.of === this.#of ? { ...camera } : undefined,
    };
  });
  readonly frame = $derived(frameSection(this.#stored, this.width, this.height));

  readonly figure: SectionFigure = $derived.by(() => {
    const [{ scenery }, { model }] = [this.#stored, this.editor];
    const bodies = scenery.bodies && { ...scenery.bodies, ...(model && { model }) };
    return { ...this.#stored, scenery: { ...scenery, bodies } };
  });

  /** That of the depth axis. */
  readonly depthUnit = $derived(
    displayUnit(
      'depth',
      Math.max(-this.frame.camera.top, this.frame.toPlace([0, this.frame.box.bottom])[1]),
    ),
  );

  readonly #fieldMissing = $derived.by(() => {
    const { model, plotter } = this.curves;
    const setting = model?.bodies.some(isMagnetised) && plotter.setting(model);
    return setting && (!setting.field || setting.azimuth === undefined);
  });

  readonly notices = $derived.by(() => {
    const { cuts, content } = this.subject;
    const failed = cuts.filter(({ fault }) => fault);
    const missed = cuts.filter(
      ({ shown, data }) =>
        shown.layer.id === workspace.layer?.id && data?.kind === 'table' && rowCount(data) === 0,
    );
    return [
      ...missed.map(
        ({ shown, reach }) =>
          `No row of “${shown.layer.name}” lies within ${formatMeasure(reach, 'length')} of the line.`,
      ),
      ...this.stack.notices,
      ...(this.#fieldMissing
        ? [
            'To see the magnetic anomaly, give the field and the azimuth below, with no body selected.',
          ]
        : []),
      ...this.editor.tangled.map(tangleWarning),
      ...(failed.length > 0
        ? [`Not shown: ${quoteLayers(failed.map(({ shown }) => shown))}. ${failed[0].fault}`]
        : []),
      ...content.pictures.flatMap(({ layer, bytes }) => {
        if (decodeBitmap(bytes) === 'damaged')
          return [`The image “${layer.name}” is damaged; import it again as PNG or JPEG.`];
        return layer.style.extent
          ? []
          : [`To show the image “${layer.name}”, select it and give its four edges below.`];
      }),
    ];
  });

  /** What is shown, for a page. */
  snapshot(): { kind: 'section'; title: string; section: SectionFigure } {
    const { along, line, modelLayer, profileLayer } = this.subject;
    const { scenery } = this.figure;
    const pictures = scenery.pictures.filter(({ bytes }) => decodeBitmap(bytes) !== 'damaged');
    const [, reach] = this.frame.toPlace([0, this.frame.box.bottom]);
    const title =
      (along === 'line' ? (line ?? this.stack.holder) : (modelLayer ?? profileLayer))?.name ??
      'Section';
    return {
      kind: 'section',
      title,
      section: { ...this.figure, scenery: { ...scenery, pictures }, reach },
    };
  }

  /** What is shown, as a layout's panel that follows the data. */
  panel(): SectionPanel {
    const { along, line, ownLine, modelLayer, gravity, magnetic } = this.subject;
    const [{ camera }, [, bottom]] = [this.#stored, this.frame.toPlace([0, this.frame.box.bottom])];
    return {
      type: 'section',
      ...this.subject.sources(),
      line: along === 'line' ? (line?.id ?? ownLine) : undefined,
      model: this.curves.model && modelLayer?.id,
      profile: gravity?.layer.id,
      magneticProfile: magnetic?.layer.id,
      observed: this.stack.model && this.stack.observed,
      shares: this.stack.model && sectionSettings().shares,
      reach: sectionSettings().reach,
      zoom: camera && {
        from: camera.from,
        to: camera.to,
        top: camera.top,
        bottom,
        exaggeration: camera.exaggeration,
      },
    };
  }

  look(camera: Camera): void {
    keepSettings({ camera: { ...camera, of: this.#of } });
  }

  fit(): void {
    keepSettings({ camera: undefined });
  }

  exaggerate(times: number): void {
    const [least, most] = EXAGGERATIONS;
    this.look(
      this.frame.exaggerated(Number(Math.min(Math.max(times, least), most).toPrecision(3))),
    );
  }

  /** Starts editing the model that has a body at a point. */
  selectModelAt(point: Point): void {
    const place = this.frame.toPlace(point);
    const found = this.subject.content.models.find(
      ({ model }) => bodyAt(model, place) !== undefined,
    );
    const layer = app.layers.find(({ id }) => id === found?.layer.id);
    if (layer) workspace.select(layer);
  }
}
