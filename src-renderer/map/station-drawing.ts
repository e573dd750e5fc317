import { westernmost } from '../../src-common/data/crs';
import type { Positions } from '../../src-common/data/projection';
import { type Table, requirePositions } from '../../src-common/data/table';
import { colouredValues, layerLook } from '../../src-common/graphics/look';
import { valueFormat } from '../views/legend';
import { breathe, forEachPaced } from '../../src-common/graphics/pace';
import type { Box, Point } from '../../src-common/graphics/pen';
import { STATION_SYMBOL, stationColours } from '../../src-common/graphics/station-colours';
import type { ShownLayer } from '../views/view';
import { type Drawing, type Surroundings, looksDiffer } from './drawing';
import { Buffers, Program } from './gl';
import { type Placement, type Viewport, boxAround, copyNear } from './plane';
import { type Sieve, sieved } from './sieve';

// `symbol` holds the diameter and one CSS pixel, both in device pixels, and the opacity.
const VERTEX = `
layout(location = 0) in vec2 place;
layout(location = 1) in vec4 colour;
uniform vec4 symbol;
uniform vec4 override;
flat out vec4 fill;
void main() {
  fill = override.a > 0.0 ? override : colour;
  gl_Position = onScreen(place);
  gl_PointSize = symbol.x + 1.0;
}`;

const FRAGMENT = `${STATION_SYMBOL}
uniform vec4 symbol;
flat in vec4 fill;
out vec4 colour;
void main() { colour = stationSymbol(fill, symbol.x, symbol.y) * symbol.z; }`;

/** Cyan is in none of the uniform palettes. */
const HIGHLIGHT = [0, 0.9, 1, 1];
const HIGHLIGHT_GROWTH = 7;
const OWN_COLOURS = [0, 0, 0, 0];

/** Of a larger survey, only the stations that would show are drawn, and an even share round them. */
const MOST_WHOLE = 50_000;

/** Those that would show are found this share of the view beyond each side, for the start of a pan. */
const MARGIN = 0.25;

/** One is kept in a square of at least this many pixels. A disc twice as wide leaves no gaps. */
const FINEST_SIEVE = 2;

/** WebGL steps through a buffer by at most 255 bytes. */
const LONGEST_STEP = 31;

type BufferName = 'all' | 'sieved' | 'chosen';

/** How near the pointer must be to a station's edge, in pixels. */
const REACH = 3;

/** Where rows without a position are sent, so that no graphics card has to handle NaN. */
const NOWHERE = 1e6;

/** World x, y pairs, kept together across the date line. */
async function worldPairs({ x, y }: Positions, { crs, toWorld }: Placement): Promise<Float64Array> {
  const pairs = new Float64Array(2 * x.length);
  const longitudes = new Float64Array(x.length);
  await forEachPaced(x.length, (i) => {
    const [east, south] = Number.isNaN(x[i] + y[i]) ? [NaN, NaN] : toWorld(x[i], y[i]);
    pairs[2 * i] = east;
    pairs[2 * i + 1] = south;
    longitudes[i] = 360 * east;
  });
  const box = boxAround(pairs);
  if (crs.kind === 'local' || !box || box.right - box.left < 0.5) return pairs;
  const west = westernmost(longitudes) / 360 - 1e-9;
  await forEachPaced(x.length, (i) => void (pairs[2 * i] -= Math.floor(pairs[2 * i] - west)));
  return pairs;
}

function sameValues(a: Float64Array, b: Float64Array): boolean {
  if (a === b || a.length !== b.length) return a === b;
  for (let i = 0; i < a.length; i++) if (!Object.is(a[i], b[i])) return false;
  return true;
}

/** A table's rows as discs, drawn straight from buffers so that a million stay quick. */
export class StationDrawing implements Drawing {
  readonly styleLayers: string[];
  box: Box | undefined;
  readonly #buffers = new Buffers<`${BufferName} ${'places' | 'colours'}`>();
  #program: Program | undefined;
  #shown: ShownLayer | undefined;
  #format: (value: number) => string = String;
  #positions: Positions | undefined;
  #pairs: Float64Array = new Float64Array();
  #places = new Float32Array();
  #colours = new Uint32Array();
  #size = 0;
  #chosen: readonly number[] | undefined;
  #sieve: Sieve | undefined;

  constructor(
    private readonly around: Surroundings,
    readonly placement: Placement,
    id: string,
  ) {
    this.styleLayers = [id];
    around.map.addLayer({
      id,
      type: 'custom',
      render: (gl) => this.#render((this.#program ??= new Program(gl, VERTEX, FRAGMENT))),
    });
  }

  #render(program: Program): void {
    const { box } = this;
    if (!box || !this.#shown) return;
    const { gl } = program;
    const viewport = this.around.viewport();
    const pixel = gl.drawingBufferWidth / viewport.width;
    const feed = (part: BufferName, step = 1): void => {
      program.feed(0, this.#buffers.get(gl, `${part} places`), 'pairs', step);
      program.feed(1, this.#buffers.get(gl, `${part} colours`), 'colours', step);
    };
    const draw = (count: number, size: number, opacity: number, override = OWN_COLOURS): void => {
      program.set('symbol', [size * pixel, pixel, opacity, 0]);
      program.set('override', override);
      for (const copy of viewport.copiesOf(box, 0.05)) {
        program.place(viewport, [box.left, box.top], copy);
        gl.drawArrays(gl.POINTS, 0, count);
      }
    };
    const [rows, sieve, { opacity }] = [this.#colours.length, this.#sieve, this.#shown.layer];
    program.use();
    if (!this.#sieveServes(viewport)) {
      const step = Math.min(Math.ceil(rows / MOST_WHOLE), LONGEST_STEP);
      feed('all', step);
      draw(Math.floor(rows / step), this.#size, opacity);
    }
    if (sieve) {
      feed('sieved');
      draw(sieve.rows.length, Math.max(this.#size, sieve.crowded ? 2 * FINEST_SIEVE : 0), opacity);
    }
    if (!this.#chosen?.length) return;
    feed('chosen');
    draw(this.#chosen.length, this.#size + HIGHLIGHT_GROWTH, 1, HIGHLIGHT);
    draw(this.#chosen.length, this.#size, 1);
  }

  #sieveServes(viewport: Viewport): boolean {
    if (this.#sieve?.scale !== viewport.scale) return false;
    const [view, { box }] = [viewport.box(0), this.#sieve];
    const across = view.left >= box.left && view.right <= box.right;
    return across && view.top >= box.top && view.bottom <= box.bottom;
  }

  async #sift(repainted: boolean): Promise<void> {
    const viewport = this.around.viewport();
    if (this.#colours.length <= MOST_WHOLE) this.#sieve = undefined;
    else if (repainted || !this.#sieveServes(viewport)) {
      const side = Math.max(this.#size / 2, FINEST_SIEVE);
      const sieve = await sieved(this.#pairs, viewport.box(MARGIN), viewport.scale, side);
      this.#gather('sieved', sieve.rows);
      this.#sieve = sieve;
    }
  }

  async update(shown: ShownLayer): Promise<void> {
    const changed = looksDiffer(this.#shown, shown);
    if (changed) {
      const table = shown.dataset as Table;
      const [positions, old] = [requirePositions(table), this.#positions];
      const moved = !old || !sameValues(old.x, positions.x) || !sameValues(old.y, positions.y);
      const pairs = moved ? await worldPairs(positions, this.placement) : this.#pairs;
      await breathe();
      const colours = stationColours(shown, table);
      await breathe();
      if (moved) this.#moveTo(pairs);
      this.#buffers.set('all colours', colours);
      [this.#positions, this.#colours] = [positions, new Uint32Array(colours.buffer)];
      [this.#size, this.#format] = [layerLook(shown).pointSize, valueFormat(shown)];
      this.#chosen = undefined;
    }
    await this.#sift(changed);
    this.#shown = shown;
  }

  #moveTo(pairs: Float64Array): void {
    [this.#pairs, this.box] = [pairs, boxAround(pairs)];
    const origin = [this.box?.left ?? 0, this.box?.top ?? 0];
    this.#places = new Float32Array(pairs.length);
    for (let i = 0; i < pairs.length; i++) {
      this.#places[i] = Number.isNaN(pairs[i]) ? NOWHERE : pairs[i] - origin[i & 1];
    }
    this.#buffers.set('all places', this.#places);
  }

  #gather(part: BufferName, rows: ArrayLike<number>): void {
    const places = new Float32Array(2 * rows.length);
    const colours = new Uint32Array(rows.length);
    for (let k = 0; k < rows.length; k++) {
      places[2 * k] = this.#places[2 * rows[k]] ?? NOWHERE;
      places[2 * k + 1] = this.#places[2 * rows[k] + 1] ?? NOWHERE;
      colours[k] = this.#colours[rows[k]];
    }
    this.#buffers.set(`${part} places`, places);
    this.#buffers.set(`${part} colours`, colours);
  }

  highlight(rows: readonly number[] = []): void {
    if (rows === this.#chosen) return;
    this.#gather('chosen', rows);
    this.#chosen = rows;
  }

  /** In world units; NaN for a row with no position. */
  placeOf(row: number): Point {
    return [this.#pairs[2 * row], this.#pairs[2 * row + 1]];
  }

  /** The row whose disc is nearest to a place, if one is within reach. */
  rowAt([x, y]: Point): number | undefined {
    const pairs = this.#pairs;
    const reach = (this.#size / 2 + REACH) / this.around.viewport().scale;
    let [best, least] = [-1, reach];
    for (let i = 0; i < pairs.length; i += 2) {
      if (!(Math.abs(pairs[i + 1] - y) <= reach)) continue;
      const distance = Math.hypot(copyNear(pairs[i], x) - x, pairs[i + 1] - y);
      if (distance <= least) [best, least] = [i / 2, distance];
    }
    return best < 0 ? undefined : best;
  }

  rowsIn({ left, right, top, bottom }: Box): number[] {
    const pairs = this.#pairs;
    const rows: number[] = [];
    for (let i = 0; i < pairs.length; i += 2) {
      const x = pairs[i] - Math.floor(pairs[i] - left);
      if (x <= right && pairs[i + 1] >= top && pairs[i + 1] <= bottom) rows.push(i / 2);
    }
    return rows;
  }

  valueAt(world: Point): string | undefined {
    const row = this.rowAt(world);
    if (row === undefined || !this.#shown) return undefined;
    const column = colouredValues(this.#shown);
    const off = (this.#shown.dataset as Table).excluded?.[row] ? ', switched off' : '';
    const which = `row ${row + 1}${off}`;
    return column ? `${this.#format(column.values[row])} (${which})` : which;
  }

  dispose(): void {
    if (!this.#program) return;
    this.#buffers.dispose(this.#program.gl);
    this.#program.dispose();
  }
}
