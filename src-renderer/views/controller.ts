import type { Legend } from '../../src-common/graphics/legend';
import type { Point } from '../../src-common/graphics/pen';
import { CanvasPen, fontsLoaded, flattenToPng } from './canvas';
import { type LayerLegend, legendText } from './legend';
import { Refresher } from '../../src-common/graphics/pace';
import { type Print, cropToPng } from './print';
import type { ViewHandle, ViewProps, ViewStatus } from './view';

/** The elements that a view draws in, where it reports, and the paper if it is drawn for print. */
export interface Mounting<Status = ViewStatus> {
  stage: HTMLElement;
  labels: HTMLCanvasElement;
  status: Status;
  print?: Print;
}

/** Keeps a WebGL picture, and the labels over it, in step with the shell's props. */
export abstract class Controller<
  Props = ViewProps,
  Status extends ViewStatus = ViewStatus,
> implements ViewHandle {
  /** Of the layers in sight. A print leaves them to the page. */
  legends: Legend[] = [];
  protected disposed = false;
  protected readonly refresher = new Refresher(async () => {
    if (!this.disposed) await this.rebuild();
  });
  #frame = 0;

  constructor(
    protected readonly mounting: Mounting<Status>,
    readonly props: () => Props,
  ) {}

  /** Makes what is drawn from the props. */
  protected abstract rebuild(): Promise<void>;
  /** Draws the picture and its labels. */
  protected abstract render(): HTMLCanvasElement;
  abstract fit(layer?: number): void;

  protected get size(): Point {
    return [this.mounting.stage.clientWidth || 1, this.mounting.stage.clientHeight || 1];
  }

  protected newPen(): CanvasPen {
    return new CanvasPen(this.mounting.labels, this.mounting.print?.ratio);
  }

  protected showLegends(legends: LayerLegend[]): void {
    this.legends = legends.filter(({ buried }) => !buried);
    this.mounting.status.legends = legends.map(legendText);
  }

  /** Catches up with the props. */
  async refresh(): Promise<void> {
    this.mounting.status.busy = true;
    await Promise.all([this.refresher.request(), fontsLoaded(this.mounting.labels)]);
    this.invalidate();
  }

  /** Asks for one more frame. */
  invalidate(): void {
    if (this.disposed || this.mounting.print) return;
    this.mounting.status.busy = true;
    this.#frame ||= requestAnimationFrame(() => this.draw());
  }

  protected draw(): HTMLCanvasElement {
    cancelAnimationFrame(this.#frame);
    this.#frame = 0;
    this.mounting.status.busy = this.refresher.busy;
    return this.render();
  }

  async toPng(): Promise<Blob> {
    await this.refresh();
    const { labels, print } = this.mounting;
    return (print ? cropToPng : flattenToPng)(this.draw(), labels);
  }

  dispose(): void {
    this.disposed = true;
    cancelAnimationFrame(this.#frame);
  }
}
