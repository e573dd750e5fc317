import type { DensityLaw } from '../../../src-common/data/density';
import { type Frame, cellSize } from '../../../src-common/data/lattice';
import { extentOf } from '../../numerics/extent';
import type { LinearOperator } from '../../numerics/linear-operator';
import { withScratch } from '../../numerics/simd/arena';
import type { LinearComponent } from '../derivative';
import { type PerCell, contrastOf, profileOf, valueAt } from '../interface/contrast';
import type { DepthBasis } from '../interface/depth-basis';
import { type Geometry, type Sites, siteAt } from '../interface/geometry';
import { type Stations, geometryOn, sitesOn } from '../interface/model';
import { Moments, Sheets } from '../interface/moments';
import { Padding } from '../interface/padding';
import type { Response } from '../interface/response';
import { keepResponse } from '../interface/response-cache';
import { type FastOptions, ResponseLease } from '../interface/response-lease';
import { touchingPairs } from '../interface/touching';
import { Beyond } from './beyond';

/** In each cell, the mass of a density `law` from `depths` down to `reference`; negative if that is up. */
export interface Body {
  depths: Float64Array;
  reference: PerCell;
  law: DensityLaw<PerCell>;
}

export function uniformBody(depths: Float64Array, reference: PerCell, contrast: PerCell): Body {
  return { depths, reference, law: { type: 'constant', contrast } };
}

/** In each cell, a thin sheet at `depths` of so many kg/m². */
export interface Sheet {
  depths: Float64Array;
  perArea: Float64Array;
}

export type Mass = Body | Sheet;

export interface MassOptions extends FastOptions {
  component?: LinearComponent;
  /** The masses end at the frame's edge, instead of going on outwards. */
  bounded?: boolean;
}

/** The border that is modelled cell by cell clears the stations by this share of the frame's length. */
const BORDER = 0.25;

export function isEmpty(mass: Mass): boolean {
  if ('perArea' in mass) return false;
  const { depths, reference, law } = mass;
  if (law.type === 'constant' && law.contrast === 0) return true;
  return depths.every((depth, cell) => depth === valueAt(reference, cell));
}

/** How far the border must clear the stations, and how far they reach beyond the frame, in metres. */
function borderFor(frame: Frame, stations: Stations): { clearance: number; overshoot: number } {
  const { u, v } = sitesOn(frame, stations);
  const { width, height } = cellSize(frame);
  const beyond = (places: Float64Array, count: number): number => {
    const { min, max } = extentOf(places);
    return Math.max(0, -min, max - count + 1);
  };
  const { nx, ny } = frame.lattice;
  const overshoot = Math.max(width * beyond(u, nx), height * beyond(v, ny));
  const length = Math.max(width * nx, height * ny) + overshoot;
  return { clearance: BORDER * length, overshoot };
}

function condense(out: Float64Array, masses: Mass[], basis: DepthBasis): void {
  for (const mass of masses) {
    if ('law' in mass) {
      const moments = new Moments(basis, contrastOf(mass.law));
      moments.between(out, mass.depths, mass.reference, { add: true });
      continue;
    }
    withScratch((scratch) => {
      const sheets = scratch.unsetF64(out.length);
      new Sheets(basis, mass.depths).moments(sheets, mass.perArea);
      for (let i = 0; i < out.length; i++) out[i] += sheets[i];
    });
  }
}

/** What the field of masses is made from, whatever multiple of them each cell holds. */
interface Condensed {
  /** Of each of the frame's cells in turn. */
  moments: Float64Array;
  /** The field for each touching pair of a station and a cell. */
  touching: Float64Array;
}

interface SetUp {
  response: Response;
  beyond: Beyond | undefined;
  pairs: ReturnType<typeof touchingPairs>;
}

const setUps = new WeakMap<Response, SetUp>();

/**
 * The field of any number of masses on one frame, for about the cost of one: their moments add up,
 * and one response takes the sum to the stations.
 */
export class MassOperator {
  private readonly cells: number;
  private readonly padding: Padding;
  private readonly clearance: number | undefined;
  private readonly geometry: Geometry;
  private readonly sites: Sites;
  private readonly lease: ResponseLease;

  constructor(frame: Frame, stations: Stations, options: MassOptions = {}) {
    const border = options.bounded ? undefined : borderFor(frame, stations);
    this.cells = frame.lattice.nx * frame.lattice.ny;
    this.clearance = border?.clearance;
    this.padding = new Padding(frame, border ? border.clearance + border.overshoot : 0);
    this.geometry = geometryOn(this.padding.frame, options.component ?? 'g_z');
    this.sites = sitesOn(this.padding.frame, stations);
    this.lease = new ResponseLease(this.geometry, this.sites, options);
  }

  /** At each station, in SI. */
  field(masses: Mass[]): Float64Array {
    return this.fields([masses])[0];
  }

  /** The field of each group by itself, on one set-up. */
  fields(groups: Mass[][]): Float64Array[] {
    const present = groups.map((masses) => masses.filter((mass) => !isEmpty(mass)));
    const ones = new Float64Array(this.cells).fill(1);
    return present.map((masses) => {
      if (masses.length === 0) return new Float64Array(this.sites.u.length);
      const setUp = this.preparedFor(present.flat());
      return this.apply(setUp, [this.condensed(setUp, masses)], ones);
    });
  }

  /** From a multiple of each block's masses in each cell, the blocks end to end, to the field. */
  scaled(blocks: Mass[][]): LinearOperator {
    const prepare = (): [SetUp, Condensed[]] => {
      const setUp = this.preparedFor(blocks.flat());
      return [setUp, blocks.map((masses) => this.condensed(setUp, masses))];
    };
    let known = prepare();
    const current = (): typeof known =>
      keepResponse(known[0].response) ? known : (known = prepare());
    return {
      apply: (multiples) => this.apply(...current(), multiples),
      transpose: (field) => this.transpose(...current(), field),
    };
  }

  private preparedFor(masses: Mass[]): SetUp {
    const { geometry, sites, clearance } = this;
    const response = this.lease.covering(
      masses.flatMap((mass) => ('law' in mass ? [mass.depths, mass.reference] : [mass.depths])),
    );
    const { plan } = response;
    const setUp = setUps.get(response) ?? {
      response,
      beyond: undefined,
      pairs: touchingPairs(geometry, sites, plan),
    };
    setUps.set(response, setUp);
    if (clearance === undefined) return { ...setUp, beyond: undefined };
    const source = { basis: plan.basis, component: geometry.component };
    setUp.beyond ??= new Beyond(this.padding.frame, sites, source, clearance);
    return setUp;
  }

  private condensed({ response, pairs }: SetUp, masses: Mass[]): Condensed {
    const { basis } = response.plan;
    const moments = withScratch((scratch) => {
      const out = scratch.f64(this.cells * basis.count);
      condense(out, masses, basis);
      return out.slice();
    });
    const touching = new Float64Array(pairs.cells.length);
    for (const mass of masses) this.addTouching(touching, pairs, mass);
    return { moments, touching };
  }

  private addTouching(sums: Float64Array, { stations, cells }: SetUp['pairs'], mass: Mass): void {
    const { geometry } = this;
    const { nx } = geometry.lattice;
    const contrast = 'law' in mass ? contrastOf(mass.law) : undefined;
    cells.forEach((modelled, pair) => {
      const cell = this.padding.sourceOf(modelled);
      const at = siteAt(this.sites, stations[pair]);
      const [column, row, depth] = [modelled % nx, Math.floor(modelled / nx), mass.depths[cell]];
      if ('perArea' in mass) {
        sums[pair] += mass.perArea[cell] * geometry.sheet(at, column, row, depth);
        return;
      }
      const reference = valueAt(mass.reference, cell);
      if (!contrast || depth === reference) return;
      const [top, bottom] = [Math.min(depth, reference), Math.max(depth, reference)];
      const field = geometry.block(at, column, row, top, bottom, profileOf(contrast, cell));
      sums[pair] += depth < reference ? field : -field;
    });
  }

  private apply(setUp: SetUp, blocks: Condensed[], multiples: Float64Array): Float64Array {
    const { response, beyond, pairs } = setUp;
    const { cells, padding } = this;
    const { count } = response.plan.basis;
    const outer = new Float64Array(this.sites.u.length);
    const field = response.apply((out) => {
      out.fill(0);
      blocks.forEach(({ moments }, block) => {
        for (let at = 0, modelled = 0; at < out.length; modelled++) {
          const cell = padding.sourceOf(modelled);
          const multiple = multiples[block * cells + cell];
          for (let k = cell * count, end = k + count; k < end; k++)
            out[at++] += multiple * moments[k];
        }
      });
      beyond?.addField(outer, out);
    });
    blocks.forEach(({ touching }, block) =>
      pairs.cells.forEach((modelled, pair) => {
        const multiple = multiples[block * cells + padding.sourceOf(modelled)];
        field[pairs.stations[pair]] += touching[pair] * multiple;
      }),
    );
    return field.map((value, station) => value + outer[station]);
  }

  private transpose(setUp: SetUp, blocks: Condensed[], field: Float64Array): Float64Array {
    const { response, beyond, pairs } = setUp;
    const { cells, padding } = this;
    const { count } = response.plan.basis;
    return response.transpose(field, (given) => {
      beyond?.addMoments(given, field);
      const out = new Float64Array(blocks.length * cells);
      blocks.forEach(({ moments, touching }, block) => {
        for (let at = 0, modelled = 0; at < given.length; modelled++) {
          const cell = padding.sourceOf(modelled);
          let sum = 0;
          for (let k = cell * count, end = k + count; k < end; k++) sum += given[at++] * moments[k];
          out[block * cells + cell] += sum;
        }
        pairs.cells.forEach((modelled, pair) => {
          const cell = block * cells + padding.sourceOf(modelled);
          out[cell] += touching[pair] * field[pairs.stations[pair]];
        });
      });
      return out;
    });
  }
}
