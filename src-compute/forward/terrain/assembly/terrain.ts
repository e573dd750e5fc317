// The walk down a tree of terrain (forward/terrain/tree.ts) for each station.
import { f64Address, f64At, i32At, setF64 } from '../../../numerics/simd/assembly/lib/arrays';
import {
  add,
  addProduct,
  mul,
  splat,
  sub,
  sumOfLanes,
} from '../../../numerics/simd/assembly/lib/lanes';
import {
  NODE,
  cell,
  fadeAt,
  faded,
  isBeyond,
  isFading,
  isTooWideToFade,
  taper,
} from './lib/terrain-cells';
import {
  across,
  along,
  column,
  distanceOf,
  eastward,
  enterSpace,
  moveTo,
  northward,
  ownShrink,
  point,
  shrink,
  sphere,
  unit,
} from './lib/terrain-space';

/** A block stands for its cells from this many times its width, or its relief, away. */
const BLOCK_REACH: f64 = 2.5;
/** The area of a block that overhangs a pole is not smooth in latitude, so it must be further. */
const POLAR_BLOCK_REACH: f64 = 10;

/** A station's misfit with the grid is spread over this many cells around it. */
const TIE_CELLS: f64 = 3;

/** Above the rounding of the posts' single precision. */
const SAME_DENSITY: f64 = 1e-6;

const POST_BYTES: usize = 20;

@unmanaged
class Terrain {
  x0: f64;
  y0: f64;
  dx: f64;
  dy: f64;
  rock: f64;
  water: f64;
  radius: f64;
  earthRadius: f64;
}

/** `floor`, `ceiling` and `posts` are addresses. */
@unmanaged
class Level {
  span: i32;
  nx: i32;
  ny: i32;
  floor: usize;
  ceiling: usize;
  posts: usize;
}

@unmanaged
class Station {
  x: f64;
  y: f64;
  height: f64;
  ground: f64;
  slabDensity: f64;
  /** The ground less the grid's height there; NaN if the station is not tied to the grid. */
  misfit: f64;
}

let terrain = changetype<Terrain>(0);
let station = changetype<Station>(0);
let heights: usize = 0;
let gridStride = 0;
let gridColumns = 0;
let gridRows = 0;

// @inline
function singles(first: usize, second: usize): v128 {
  return f64x2.promote_low_f32x4(v128.load32_lane(second, v128.load32_zero(first), 1));
}

/** The posts at two addresses, with their masses `half` × `NODE` apart about floor + half. */
// @inline
function twoPosts(a: usize, b: usize, separation: v128, floor: f64, half: f64, fades: bool): v128 {
  const weight = singles(a + 4, b + 4),
    middle = floor + half;
  let pull = mul(weight, column(separation, station.ground, floor));
  const excess = sub(weight, mul(splat(station.slabDensity), singles(a, b)));
  const differs = f64x2.gt(f64x2.abs(excess), mul(splat(SAME_DENSITY), f64x2.abs(weight)));
  if (v128.any_true(differs))
    pull = addProduct(pull, v128.and(differs, excess), column(separation, 0, station.ground));
  pull = addProduct(pull, singles(a + 8, b + 8), point(separation, middle - half * NODE));
  pull = addProduct(pull, singles(a + 12, b + 12), point(separation, middle));
  pull = addProduct(pull, singles(a + 16, b + 16), point(separation, middle + half * NODE));
  return faded(pull, separation, fades);
}

function ninePosts(
  posts: usize,
  x: f64,
  y: f64,
  width: f64,
  length: f64,
  floor: f64,
  half: f64,
  fades: bool,
): f64 {
  const east = (NODE / 2) * width,
    north = (NODE / 2) * length;
  const sides = mul(splat(ownShrink), f64x2(across(x - east), across(x + east)));
  const middle = splat(ownShrink * across(x));
  const outerAlong = f64x2(along(y - north), along(y + north)),
    innerAlong = splat(along(y));
  const outer = f64x2(shrink(y - north), shrink(y + north)),
    inner = splat(shrink(y));
  let sum = splat(0);
  // Each post is paired with the one opposite, and the centre with itself.
  for (let post: usize = 0; post < 5; post++) {
    const acrosses =
      post === 1 || post === 4
        ? middle
        : post === 2
          ? v128.shuffle<f64>(sides, sides, 1, 0)
          : sides;
    const narrowing = post < 3 ? outer : inner;
    const separation = addProduct(post < 3 ? outerAlong : innerAlong, narrowing, acrosses);
    const pull = mul(
      narrowing,
      twoPosts(
        posts + post * POST_BYTES,
        posts + (8 - post) * POST_BYTES,
        separation,
        floor,
        half,
        fades,
      ),
    );
    sum = add(sum, post < 4 ? pull : mul(splat(0.5), pull));
  }
  return sumOfLanes(sum) * terrain.dx * terrain.dy * unit * unit;
}

/**
 * A cell's height once the grid is bent to pass through the station's ground. Cells within half
 * a cell are also levelled towards it, so that no step between cells stands beside the meter.
 */
function tiedHeight(x: f64, y: f64, height: f64): f64 {
  const u = abs(eastward(x)) / terrain.dx,
    v = abs(northward(y)) / terrain.dy;
  if (u > TIE_CELLS || v > TIE_CELLS) return height;
  const bent = height + station.misfit * taper(Math.sqrt(u * u + v * v) / TIE_CELLS);
  const levelled = taper(2 * u - 1) * taper(2 * v - 1);
  return levelled === 1 ? station.ground : bent + (station.ground - bent) * levelled;
}

function cellsOfBlock(firstColumn: i32, firstRow: i32, span: i32): f64 {
  const dx = terrain.dx,
    dy = terrain.dy,
    ground = station.ground;
  let sum: f64 = 0;
  for (let row = firstRow; row < min(firstRow + span, gridRows); row++) {
    for (let i = firstColumn; i < min(firstColumn + span, gridColumns); i++) {
      let top = f64At(heights, row * gridStride + i);
      if (isNaN(top)) continue;
      const x = terrain.x0 + (i as f64) * dx,
        y = terrain.y0 + (row as f64) * dy;
      if (!isNaN(station.misfit)) top = tiedHeight(x, y, top);
      const density = top < 0 ? terrain.rock - terrain.water : terrain.rock;
      sum += density * cell(x, y, dx, dy, ground, top);
      if (density !== station.slabDensity)
        sum += (density - station.slabDensity) * cell(x, y, dx, dy, 0, ground);
    }
  }
  return sum;
}

/** The table of levels runs from the one block that holds the whole grid to the smallest. */
function block(level: Level, finer: i32, bx: i32, by: i32): f64 {
  if (bx >= level.nx || by >= level.ny) return 0;
  const index = by * level.nx + bx,
    span = level.span;
  const floor = f64At(level.floor, index),
    relief = f64At(level.ceiling, index) - floor;
  if (floor === Infinity) return 0;
  const dx = terrain.dx,
    dy = terrain.dy;
  const width = (min(span, gridColumns - bx * span) as f64) * dx;
  const length = (min(span, gridRows - by * span) as f64) * dy;
  const x = terrain.x0 + (((bx * span) as f64) - 0.5) * dx + width / 2;
  const y = terrain.y0 + (((by * span) as f64) - 0.5) * dy + length / 2;
  const narrowing = shrink(y);
  const distance = distanceOf(along(y) + ownShrink * narrowing * across(x));
  const size = (span as f64) * unit * (dx * narrowing > dy ? dx * narrowing : dy);
  if (isBeyond(distance, size)) return 0;
  const fades = isFading(distance, size);
  const reach = sphere && abs(y) + length / 2 > 90 ? POLAR_BLOCK_REACH : BLOCK_REACH;
  if (distance > reach * size && distance > reach * relief && !(fades && isTooWideToFade(size)))
    return ninePosts(
      level.posts + (index as usize) * 9 * POST_BYTES,
      x,
      y,
      width,
      length,
      floor,
      relief / 2,
      fades,
    );
  if (finer === 0) return cellsOfBlock(bx * span, by * span, span);
  const next = changetype<Level>(changetype<usize>(level) + offsetof<Level>());
  let sum: f64 = 0;
  for (let child = 0; child < 4; child++)
    sum += block(next, finer - 1, 2 * bx + (child & 1), 2 * by + (child >> 1));
  return sum;
}

/** The attraction, without G, at each of the `stations` that `order` names. */
export function sumTerrain(
  from: i32,
  to: i32,
  order: usize,
  stations: usize,
  sums: usize,
  settings: usize,
  levels: usize,
  levelCount: i32,
  values: usize,
  stride: i32,
  columns: i32,
  rows: i32,
): void {
  terrain = changetype<Terrain>(settings);
  heights = values;
  gridStride = stride;
  gridColumns = columns;
  gridRows = rows;
  enterSpace(terrain.earthRadius);
  fadeAt(terrain.radius);
  for (let i = from; i < to; i++) {
    const index = i32At(order, i);
    station = changetype<Station>(
      f64Address(stations, index * ((offsetof<Station>() >> 3) as i32)),
    );
    moveTo(station.x, station.y, station.height);
    setF64(sums, index, block(changetype<Level>(levels), levelCount - 1, 0, 0));
  }
}
