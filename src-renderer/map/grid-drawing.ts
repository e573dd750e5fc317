import type { ColourScale } from '../../src-common/graphics/colour-scale';
import {
  contourInterval,
  contourLabel,
  isInnerLevel,
  traceContours,
} from '../../src-common/graphics/contours';
import { drawnRegion } from '../../src-common/graphics/patch';
import { hillShade, paintValues } from '../../src-common/graphics/relief';
import { type Grid, sampleGrid } from '../../src-common/data/grid';
import type { Region } from '../../src-common/data/lattice';
import { type Look, layerScale, layerLook } from '../../src-common/graphics/look';
import { valueFormat } from '../views/legend';
import { breathe, paced } from '../../src-common/graphics/pace';
import { resamplePatch } from '../../src-common/graphics/resample';
import type { Box, Point } from '../../src-common/graphics/pen';
import type { ShownLayer } from '../views/view';
import { ContourLines } from './contour-lines';
import { type Drawing, type Surroundings, looksDiffer } from './drawing';
import type { Program } from './gl';
import { type Placement, boxAround } from './plane';
import { Sheet, sheetProgram } from './sheet';
import { Warp } from './warp';

/** Samples in the sheet of the whole grid, and at most in the finer one of the part in sight. */
const WHOLE_SAMPLES = 160_000;
const DETAIL_SAMPLES = 1_200_000;

/** Where every cell is resolved, one sample for this many square pixels looks smooth. */
const PIXELS_PER_SMOOTH_SAMPLE = 5;

/** The finer sheet reaches this share of the view beyond each side, for the start of a pan. */
const MARGIN = 0.15;

interface GridPart {
  region: Region;
  samples: number;
}

interface Painted {
  patch: Grid;
  sheet: Sheet;
}

const areaOf = ({ west, east, south, north }: Region): number => (east - west) * (north - south);

/** The whole cells of a grid under a box of the world. */
function cellsUnder(grid: Grid, { fromWorld }: Placement, box: Box): Region | undefined {
  const shares = Array.from({ length: 9 }, (_, i) => i / 8);
  const under = boxAround(
    shares.flatMap((u) =>
      shares.flatMap((v) =>
        fromWorld(box.left + u * (box.right - box.left), box.top + v * (box.bottom - box.top)),
      ),
    ),
  );
  if (!under) return undefined;
  const { x0, y0, dx, dy } = grid.lattice;
  const whole = drawnRegion(grid);
  const region = {
    west: Math.max(x0 + (Math.round((under.left - x0) / dx) - 1.5) * dx, whole.west),
    east: Math.min(x0 + (Math.round((under.right - x0) / dx) + 1.5) * dx, whole.east),
    south: Math.max(y0 + (Math.round((under.top - y0) / dy) - 1.5) * dy, whole.south),
    north: Math.min(y0 + (Math.round((under.bottom - y0) / dy) + 1.5) * dy, whole.north),
  };
  return region.west < region.east && region.south < region.north ? region : undefined;
}

/**
 * A grid as a small sheet of the whole, and a finer one of the part in sight when the screen can
 * show more. So a grid of any size costs the same to pan, and none outgrows a texture.
 */
export class GridDrawing implements Drawing {
  readonly styleLayers: string[];
  readonly contours: ContourLines;
  box: Box | undefined;
  #shown: ShownLayer | undefined;
  #format: (value: number) => string = String;
  #whole: Painted | undefined;
  #detail: Painted | undefined;
  #detailKey = '';
  #program: Program | undefined;

  constructor(
    private readonly around: Surroundings,
    readonly placement: Placement,
    id: string,
  ) {
    around.map.addLayer({
      id,
      type: 'custom',
      render: (gl) => this.#render((this.#program ??= sheetProgram(gl))),
    });
    this.contours = new ContourLines(around.map, `${id}-contours`);
    this.styleLayers = [id, this.contours.id];
  }

  #render(program: Program): void {
    const viewport = this.around.viewport();
    program.use();
    program.set('opacity', Array<number>(4).fill(this.#shown?.layer.opacity ?? 1));
    const [whole, detail] = [this.#whole?.sheet, this.#detail?.sheet];
    if (!whole) return;
    const replaced = detail && areaOf(detail.warp.region) >= areaOf(whole.warp.region);
    if (!replaced) whole.draw(program, viewport, detail);
    detail?.draw(program, viewport);
  }

  /** The part of the grid that deserves a finer sheet, and its number of samples. */
  #wantedDetail(grid: Grid, { patch, sheet: whole }: Painted): GridPart | undefined {
    const viewport = this.around.viewport();
    const part = whole.warp.box && viewport.visiblePart(whole.warp.box, MARGIN);
    const region = part && cellsUnder(grid, this.placement, part);
    if (!region) return undefined;
    const pixels = (part.right - part.left) * (part.bottom - part.top) * viewport.scale ** 2;
    const cells = areaOf(region) / (grid.lattice.dx * grid.lattice.dy);
    const resolved = Math.min(Math.ceil(cells + 1), pixels * devicePixelRatio ** 2);
    const samples = Math.min(Math.max(resolved, pixels / PIXELS_PER_SMOOTH_SAMPLE), DETAIL_SAMPLES);
    const present = areaOf(region) / (patch.lattice.dx * patch.lattice.dy);
    return samples > 1.3 * present ? { region, samples: Math.round(samples) } : undefined;
  }

  async #paint(
    grid: Grid,
    { region, samples }: GridPart,
    scale: ColourScale | undefined,
    look: Look,
  ): Promise<Painted> {
    const patch = await resamplePatch(grid, samples, region);
    const shade = look.hillShade ? hillShade(patch) : undefined;
    await breathe();
    const { values, lattice } = patch;
    const pixels = scale
      ? paintValues(values, scale, shade)
      : new Uint8ClampedArray(4 * values.length);
    await breathe();
    const image = { width: lattice.nx, height: lattice.ny, pixels };
    return { patch, sheet: new Sheet(new Warp(this.placement, region), image) };
  }

  #bury(shown: ShownLayer): void {
    if (looksDiffer(this.#shown, shown)) {
      this.box = new Warp(this.placement, drawnRegion(shown.dataset as Grid)).box;
      this.#format = valueFormat(shown);
    }
    for (const old of [this.#whole, this.#detail]) this.#release(old);
    [this.#shown, this.#whole, this.#detail] = [shown, undefined, undefined];
    this.contours.set([], String);
  }

  async update(shown: ShownLayer, buried: boolean): Promise<void> {
    if (buried) return this.#bury(shown);
    const grid = shown.dataset as Grid;
    const changed = !this.#whole || looksDiffer(this.#shown, shown);
    const [scale, look] = [layerScale(shown), layerLook(shown)];
    await breathe();
    const whole =
      (!changed && this.#whole) ||
      (await this.#paint(grid, { region: drawnRegion(grid), samples: WHOLE_SAMPLES }, scale, look));
    const wanted = this.#wantedDetail(grid, whole);
    const key = JSON.stringify(wanted ?? null);
    if (changed || key !== this.#detailKey) {
      const detail = wanted && (await this.#paint(grid, wanted, scale, look));
      await this.#contour(detail ?? whole, look.contours ? scale : undefined, look);
      for (const old of [this.#whole, this.#detail]) if (old !== whole) this.#release(old);
      [this.#whole, this.#detail, this.#detailKey] = [whole, detail, key];
      this.box = whole.sheet.warp.box;
      this.#format = valueFormat(shown);
    }
    this.#shown = shown;
    this.around.map.setPaintProperty(this.contours.id, 'line-opacity', shown.layer.opacity);
  }

  async #contour(
    { patch, sheet }: Painted,
    scale: ColourScale | undefined,
    look: Look,
  ): Promise<void> {
    if (!scale) return this.contours.set([], String);
    const interval = contourInterval(scale, look.contourInterval);
    await breathe();
    const lines = (await paced(traceContours(patch, interval))).filter(({ level }) =>
      isInnerLevel(scale, level),
    );
    const placed = lines.map((line) => ({ ...line, points: sheet.warp.carry(line.points) }));
    await breathe();
    this.contours.set(placed, (level) => contourLabel(level, interval, scale));
  }

  #sample(world: Point): number {
    const { box } = this;
    // Far from its zone, a projection can fold a place back into the grid.
    if (!this.#shown || !box || world[0] - Math.floor(world[0] - box.left) > box.right) return NaN;
    return sampleGrid(this.#shown.dataset as Grid, ...this.placement.fromWorld(...world));
  }

  /** Whether it has values all round a place, out to `reach` world units. */
  surrounds([x, y]: Point, reach: number): boolean {
    return [-reach, reach].every(
      (by) => !Number.isNaN(this.#sample([x + by, y]) + this.#sample([x, y + by])),
    );
  }

  /** Whether it hides what lies under it at a place. */
  covers(world: Point): boolean {
    return (this.#shown?.layer.opacity ?? 0) > 0.7 && !Number.isNaN(this.#sample(world));
  }

  valueAt(world: Point): string | undefined {
    const value = this.#sample(world);
    return Number.isNaN(value) ? undefined : this.#format(value);
  }

  #release(painted: Painted | undefined): void {
    if (this.#program) painted?.sheet.dispose(this.#program.gl);
  }

  dispose(): void {
    this.#release(this.#whole);
    this.#release(this.#detail);
    this.#program?.dispose();
  }
}
