import { areaShares } from '../../forward/global/cells';
import { DEGREE } from '../../../src-common/data/constants';
import { type Lattice, cellCentres } from '../../../src-common/data/lattice';
import type { Earth, Provinces } from './columns';

/** The eight types of Rossi et al. (2022), in the order of their Table 1. */
const CRUST_TYPES = [
  'Oceanic',
  'Ridge',
  'Extended',
  'Platform',
  'Shield',
  'Orogen',
  'Igneous',
  'Basin',
] as const;

export type CrustType = (typeof CRUST_TYPES)[number];

/** A patch is a province of its own from this share of the sphere, about 250,000 km². */
const LEAST_AREA = 5e-4;

/** The type of each cell, told from its height, its sediments and its crystalline thickness. */
export function crustTypes({ surface, crust, moho }: Earth): CrustType[] {
  return Array.from(surface, (depth, cell) => {
    const basement = crust[0].top[cell];
    const [sediments, crystalline] = [basement - depth, moho[cell] - basement];
    if (depth > 0 && crystalline < 10_000) return basement < 3700 ? 'Ridge' : 'Oceanic';
    if (depth > 1500 && sediments < 1500) return 'Igneous';
    if (sediments > 3500) return 'Basin';
    if (crystalline < 28_000) return 'Extended';
    if (depth < -1200) return 'Orogen';
    return sediments > 400 ? 'Platform' : 'Shield';
  });
}

interface Patch {
  type: CrustType;
  cells: number[];
  area: number;
}

/** Cells of one type that share a side, across the date line too; the largest first. */
function patchesOf(types: CrustType[], lattice: Lattice): Patch[] {
  const { nx } = lattice;
  const [shares, seen] = [areaShares(lattice), new Uint8Array(types.length)];
  const patches: Patch[] = [];
  types.forEach((type, first) => {
    if (seen[first]) return;
    seen[first] = 1;
    const cells = [first];
    for (const cell of cells) {
      const row = cell - (cell % nx);
      for (const next of [
        row + ((cell + 1) % nx),
        row + ((cell + nx - 1) % nx),
        cell - nx,
        cell + nx,
      ]) {
        if (types[next] !== type || seen[next]) continue;
        seen[next] = 1;
        cells.push(next);
      }
    }
    patches.push({ type, cells, area: cells.reduce((sum, cell) => sum + shares[cell], 0) });
  });
  return patches.sort((a, b) => b.area - a.area);
}

/** Each large patch of one type is a province, and a small one joins the nearest of its type. */
export function provincesByType(types: CrustType[], lattice: Lattice): Provinces {
  const { x, y } = cellCentres(lattice);
  const [sin, cos] = [Math.sin, Math.cos].map((of) => y.map((latitude) => of(latitude * DEGREE)));
  const [east, front] = [Math.sin, Math.cos].map((of) =>
    x.map((at, i) => cos[i] * of(at * DEGREE)),
  );
  const nearest = (from: number, among: number[]): number => {
    let [best, closest] = [from, -Infinity];
    for (const to of among) {
      const cosine = sin[from] * sin[to] + east[from] * east[to] + front[from] * front[to];
      if (cosine <= closest) continue;
      closest = cosine;
      best = to;
    }
    return best;
  };
  const patches = patchesOf(types, lattice);
  const provinces: Provinces = { of: new Int32Array(types.length), names: [] };
  for (const type of CRUST_TYPES) {
    const own = patches.filter((patch) => patch.type === type);
    const large = own.filter(({ area }, i) => i === 0 || area >= LEAST_AREA);
    const settled = large.flatMap(({ cells }) => cells);
    own.forEach(({ cells }, i) => {
      const province =
        i < large.length
          ? provinces.names.push(`${type} ${i + 1}`) - 1
          : provinces.of[nearest(cells[0], settled)];
      for (const cell of cells) provinces.of[cell] = province;
    });
  }
  return provinces;
}

/** Provinces from each cell's name, in natural order. */
export function provincesByName(cells: string[]): Provinces {
  const names = [...new Set(cells)].sort(new Intl.Collator('en', { numeric: true }).compare);
  const index = new Map(names.map((name, i) => [name, i]));
  return { names, of: Int32Array.from(cells, (name) => index.get(name) ?? 0) };
}
