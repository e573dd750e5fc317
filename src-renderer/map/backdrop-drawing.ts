import { type Backdrop, type PixelBox, pixelSize } from '../../src-common/data/backdrop';
import { fromPixels, toPixels } from '../../src-common/data/georeference';
import { type Mosaic, levelFor, mosaicOver, partInView } from '../../src-common/graphics/mosaic';
import type { Box } from '../../src-common/graphics/pen';
import { MosaicPainter } from '../views/mosaic';
import type { ShownLayer } from '../views/view';
import type { Drawing, Surroundings } from './drawing';
import type { Program } from './gl';
import type { Placement } from './plane';
import { Sheet, sheetProgram } from './sheet';
import { Warp } from './warp';

/** The longest side of the sheet of the whole picture, and of the finer one of the part in sight. */
const [WHOLE_SIDE, DETAIL_SIDE] = [2048, 4096];

/** The finer sheet reaches this share of the view beyond each side, for the start of a pan. */
const MARGIN = 0.25;

/** A level is used until its pixels are this many of the screen's across. */
const MOST_ENLARGED = Math.SQRT2;

interface Painted {
  mosaic: Mosaic;
  sheet: Sheet;
}

function holds(outer: PixelBox, inner: PixelBox): boolean {
  const across = outer.left <= inner.left && outer.right >= inner.right;
  return across && outer.top <= inner.top && outer.bottom >= inner.bottom;
}

/** Like a grid, a coarse sheet of the whole and a finer one of the part in sight, both from tiles. */
export class BackdropDrawing implements Drawing {
  readonly styleLayers: string[];
  readonly #painter = new MosaicPainter();
  #shown: ShownLayer | undefined;
  #whole: Painted | undefined;
  #detail: Painted | undefined;
  #program: Program | undefined;

  constructor(
    private readonly around: Surroundings,
    readonly placement: Placement,
    id: string,
  ) {
    around.map.addLayer({
      id,
      type: 'custom',
      render: (gl) => this.#render((this.#program ??= sheetProgram(gl, 'soft'))),
    });
    this.styleLayers = [id];
  }

  get box(): Box | undefined {
    return this.#whole?.sheet.warp.box;
  }

  #render(program: Program): void {
    const viewport = this.around.viewport();
    program.use();
    program.set('opacity', Array<number>(4).fill(this.#shown?.layer.opacity ?? 1));
    this.#whole?.sheet.draw(program, viewport, this.#detail?.sheet);
    this.#detail?.sheet.draw(program, viewport);
  }

  async #paint(backdrop: Backdrop, part: PixelBox, level: number): Promise<Painted> {
    const mosaic = mosaicOver(backdrop, part, level);
    const { left: west, right: east, top: south, bottom: north } = mosaic.box;
    const toMap = fromPixels(backdrop.toMap);
    const toWorld: Placement['toWorld'] = (x, y) => this.placement.toWorld(...toMap(x, y));
    const warp = new Warp({ ...this.placement, toWorld }, { west, east, south, north });
    return { mosaic, sheet: new Sheet(warp, await this.#painter.paint(mosaic, backdrop.tileSize)) };
  }

  /** The pixels in sight, with a margin, and how many of them lie along one of the screen's. */
  #inSight(
    backdrop: Backdrop,
    whole: Box,
    margin: number,
  ): { part: PixelBox; step: number } | undefined {
    const viewport = this.around.viewport();
    const seen = viewport.visiblePart(whole, margin);
    if (!seen) return undefined;
    const [toPixel, [wide, tall]] = [toPixels(backdrop.toMap), pixelSize(seen)];
    const part = partInView(backdrop, (u, v) =>
      toPixel(...this.placement.fromWorld(seen.left + u * wide, seen.top + v * tall)),
    );
    if (!part) return undefined;
    const [width, height] = pixelSize(part);
    const step = Math.sqrt((width * height) / (wide * tall)) / viewport.scale / devicePixelRatio;
    return { part, step };
  }

  async #finer(
    backdrop: Backdrop,
    { mosaic, sheet }: Painted,
    kept?: Painted,
  ): Promise<Painted | undefined> {
    const { box } = sheet.warp;
    const [near, wider] = [0, MARGIN].map((margin) => box && this.#inSight(backdrop, box, margin));
    if (!near || !wider) return undefined;
    const level = levelFor(backdrop, wider.part, near.step * MOST_ENLARGED, DETAIL_SIDE);
    if (level >= mosaic.level) return undefined;
    if (kept?.mosaic.level === level && holds(kept.mosaic.box, near.part)) return kept;
    return this.#paint(backdrop, wider.part, level);
  }

  async update(shown: ShownLayer): Promise<void> {
    const backdrop = shown.dataset as Backdrop;
    const { extent } = backdrop;
    const same = this.#shown?.dataset === backdrop;
    const whole =
      (same && this.#whole) ||
      (await this.#paint(backdrop, extent, levelFor(backdrop, extent, 1, WHOLE_SIDE)));
    const detail = await this.#finer(backdrop, whole, same ? this.#detail : undefined);
    this.#release([whole, detail]);
    [this.#shown, this.#whole, this.#detail] = [shown, whole, detail];
  }

  valueAt(): undefined {}

  #release(kept: (Painted | undefined)[] = []): void {
    for (const painted of [this.#whole, this.#detail]) {
      if (this.#program && !kept.includes(painted)) painted?.sheet.dispose(this.#program.gl);
    }
  }

  dispose(): void {
    this.#release();
    this.#program?.dispose();
  }
}
