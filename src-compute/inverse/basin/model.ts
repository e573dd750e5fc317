/**
 * The fill as a function of unknowns that are each standard normal a priori.
 *
 * What is expected to be smooth is the mass that each column lacks, which gravity sees almost
 * linearly. The thickness follows from that mass and the density, so the prior favours no density.
 * Where the fill is a little denser than elsewhere, a column is that much thicker for the same field.
 */
import { DEGREE } from '../../../src-common/data/constants';
import { quantilesOf } from '../../../src-common/data/statistics';
import { type BurialLaw, type Fill, massDeficit } from '../../forward/basin/columns';
import { addTo, minus, rms, times } from '../../numerics/vectors';
import { Unknowns } from '../core/unknowns';
import { CosineField } from './cosine-field';
import { landformShapes } from './landform';
import { type FillCells, type Margins, faultSteps, findFillCells, measureMargins } from './margins';
import type { BasinProblem } from './problem';

type Vector = Float64Array;

/** Single unknowns that reshape the whole fill. */
export const SHAPES = ['taperWidth', 'taperPower', 'dip', 'factor', 'compaction'] as const;

export type Shape = (typeof SHAPES)[number];
export type BlockName = 'floor' | 'level' | 'steps' | 'lateral' | Shape;

/** The standard deviations of logarithms. */
const SPREAD = {
  taperWidth: 1,
  taperPower: 0.3,
  dip: 0.4,
  compaction: 0.8,
  factor: 1,
  lateral: 0.06,
};

/** Normal faults dip about so steeply (Anderson, 1951). */
const USUAL_DIP = 60 * DEGREE;

/**
 * Fill loses its pores over about 2.5 km (Sclater and Christie, 1980). Thin fill, whose top is loose
 * and dry, changes faster: within some multiple of its typical thickness.
 */
const COMPACTION = { depth: 2500, thicknesses: 6 };

/** The share of its surface contrast that fill keeps when fully compacted. */
export const COMPACTED_SHARE = 0.2;

/**
 * By how much each sign of hills lowers the latent field. A profile may lie wholly on fill, with
 * hills of that, so there the data must show it.
 */
const BARE_HILLS = { map: { usual: 1.4, spread: 0.15 }, profile: { usual: 0.2, spread: 0.6 } };

/**
 * The mass is softplus(sharpness × (usual + latent)) to a power. Within a mapped basin it varies in
 * proportion to its own size; without a map it is linear, and comes to nothing where rock is bare.
 */
const LINKS = {
  mapped: { usual: 2, sharpness: 2, power: 2 },
  unmapped: { usual: 1, sharpness: 4, power: 1 },
};

/** The floor's prior before the data adjust it. Its length is a share of the fill's size. */
const FLOOR = { standardDeviation: 0.6, length: 1 / 6, smoothness: 1.5 };

const LATERAL_TERMS = 40;

/** In standard deviations, for finite differences. */
export const SHAPE_STEP = 1e-4;

/** A model's fill as gravity sees it, with one law of density throughout. */
export interface FillState extends Fill {
  /** The change of `thickness` with the latent field, of which the mass is a rising function. */
  byLatent: Vector;
  /** The true thickness over `thickness`, by the sideways changes of density. */
  stretch: Vector;
}

function softplus(x: number): number {
  return x > 30 ? x : Math.log1p(Math.exp(x));
}

/** Solves `massDeficit` for the thickness. Newton's steps rise to it, since the fill compacts. */
function thicknessHolding(mass: number, law: BurialLaw, column: number): number {
  let thickness = mass / law(column, 0);
  for (let step = 0; step < 30; step++) {
    const change = (mass - massDeficit(law, column, thickness)) / law(column, thickness);
    thickness = Math.max(thickness + change, thickness / 4);
    if (Math.abs(change) <= 1e-5 * thickness) break;
  }
  return thickness;
}

export class BasinModel {
  readonly fill: FillCells;
  readonly unknowns: Unknowns<BlockName>;
  readonly floor: CosineField;
  readonly lateral: CosineField;
  /** Fixed shapes in the latent field, each with one unknown: steps at faults, and landforms. */
  readonly steps: Vector[];
  /** The length of the floor's prior, before the data adjust it. */
  readonly length: number;
  private readonly usualLatent: Vector;
  readonly margins: Margins;
  private readonly taperWidth: number;

  /** `typical` is a rough thickness, which only sets the scale of the priors. */
  constructor(
    private readonly problem: BasinProblem,
    readonly typical: number,
    floorTerms: number,
  ) {
    const { lattice, outcrop } = problem;
    const { cells } = (this.fill = findFillCells(problem));
    const size =
      lattice.ny === 1
        ? cells.length * lattice.dx
        : Math.sqrt(cells.length * lattice.dx * lattice.dy);
    this.length = FLOOR.length * size;
    this.floor = new CosineField(lattice, cells, floorTerms, { ...FLOOR, length: this.length });
    this.lateral = new CosineField(lattice, cells, LATERAL_TERMS, {
      standardDeviation: SPREAD.lateral,
      length: this.length,
      smoothness: 1.5,
    });
    this.steps = faultSteps(problem, this.fill, Math.max(typical / 2, lattice.dx));
    const hills = BARE_HILLS[lattice.ny === 1 ? 'profile' : 'map'];
    this.usualLatent = new Float64Array(cells.length);
    for (const landform of outcrop || !problem.terrain ? [] : landformShapes(problem)) {
      addTo(this.usualLatent, landform, -hills.usual);
      this.steps.push(times(landform, hills.spread));
    }
    this.margins = measureMargins(problem, this.fill);
    this.taperWidth = Math.min(
      quantilesOf(
        this.margins.onlap.map((d) => Math.min(d, size)),
        [0.9],
      )[0] / 2,
      size,
    );
    const one = { size: 1 };
    this.unknowns = new Unknowns({
      floor: { size: this.floor.size },
      steps: { size: this.steps.length },
      lateral: { size: this.lateral.size },
      level: one,
      factor: one,
      taperWidth: one,
      taperPower: one,
      dip: one,
      compaction: one,
    });
  }

  /** The latent field and the logarithm of the stretch that some unknowns give. Both are linear. */
  fields(models: Vector[]): { latent: Vector; lateral: Vector }[] {
    const part = (name: BlockName): Vector[] =>
      models.map((model) => this.unknowns.part(model, name));
    const [steps, levels, laterals] = [
      part('steps'),
      part('level'),
      this.lateral.synthesise(part('lateral')),
    ];
    return this.floor.synthesise(part('floor')).map((latent, i) => {
      this.steps.forEach((step, k) => addTo(latent, step, steps[i][k]));
      const [level] = levels[i];
      for (let j = 0; j < latent.length; j++) latent[j] += level;
      return { latent, lateral: laterals[i] };
    });
  }

  /** The factor by which an unknown multiplies its usual value. */
  private scaling(model: Vector, name: Shape): number {
    return Math.exp(SPREAD[name] * this.unknowns.part(model, name)[0]);
  }

  /** The depth over which the contrast falls by a factor e towards its compacted value. */
  compactionDepth(model: Vector): number {
    return (
      this.scaling(model, 'compaction') /
      (1 / COMPACTION.depth + 1 / (COMPACTION.thicknesses * this.typical))
    );
  }

  private lawFor(model: Vector): BurialLaw {
    const { law, contrast } = this.problem;
    const [factor, { cells }] = [this.scaling(model, 'factor'), this.fill];
    if (law) return (column, burial) => factor * law(cells[column], burial);
    const rate = 1 / this.compactionDepth(model);
    const shape = (burial: number): number =>
      COMPACTED_SHARE + (1 - COMPACTED_SHARE) * Math.exp(-rate * burial);
    const surface = (factor * contrast) / shape(this.typical / 2);
    return (_, burial) => surface * shape(burial);
  }

  /** `shift` is added to the latent field, to find the ends of a band. */
  state(model: Vector, shift?: Vector): FillState {
    const [{ latent, lateral }] = this.fields([model]);
    if (shift) addTo(latent, shift);
    addTo(latent, this.usualLatent);
    const law = this.lawFor(model);
    const { usual, sharpness, power } = LINKS[this.problem.outcrop ? 'mapped' : 'unmapped'];
    const width = this.taperWidth * this.scaling(model, 'taperWidth');
    const [taperPower, slope] = [
      this.scaling(model, 'taperPower'),
      Math.tan(USUAL_DIP) * this.scaling(model, 'dip'),
    ];
    const tapers = this.margins.onlap.map(
      (distance) => (-Math.expm1(-distance / width)) ** taperPower,
    );
    // The taper changes the shape and not the size, or it would grow to spare the floor's prior.
    const scale = (this.typical * this.problem.contrast) / rms(tapers);
    const [thickness, byLatent] = [
      new Float64Array(latent.length),
      new Float64Array(latent.length),
    ];
    for (let j = 0; j < latent.length; j++) {
      const argument = Math.max(sharpness * (usual + latent[j]), -30);
      const height = softplus(argument);
      const mass = scale * tapers[j] * (height / (sharpness * usual)) ** power;
      const free = thicknessHolding(mass, law, j);
      // A bounding fault's plane cuts the floor off smoothly, and is steeper where the floor is deep.
      const steep =
        this.margins.faulted[j] === Infinity
          ? 0
          : (Math.sqrt(free * 2 * this.typical) / (slope * this.margins.faulted[j])) ** 4;
      const kept = steep ? (1 + steep) ** (-1 / 4) : 1;
      thickness[j] = kept * free;
      const byMass = (kept * (1 - steep / (2 + 2 * steep)) * mass) / law(j, free);
      byLatent[j] = (byMass * power * sharpness) / (height * (1 + Math.exp(-argument)));
    }
    return { thickness, law, byLatent, stretch: lateral.map(Math.exp) };
  }

  /** The model with one of its shapes moved by `step`. */
  nudged(model: Vector, name: Shape, step: number): Vector {
    const moved = model.slice();
    this.unknowns.part(moved, name)[0] += step;
    return moved;
  }

  /** The change of thickness with each shape, by finite differences. */
  shapeSlopes(model: Vector, { thickness }: Fill): Record<Shape, Vector> {
    const slopes = SHAPES.map((name) => [
      name,
      times(
        minus(this.state(this.nudged(model, name, SHAPE_STEP)).thickness, thickness),
        1 / SHAPE_STEP,
      ),
    ]);
    return Object.fromEntries(slopes) as Record<Shape, Vector>;
  }
}

export function trueThickness({ thickness, stretch }: FillState): Vector {
  return times(thickness, stretch);
}
