/** What is expected of the unknowns before the data are seen, and how the data may change that. */
import { type LaidLayer, uncross } from '../../../src-common/data/laid-model';
import type { LayerBlock } from '../../forward/layers/operator';
import { minus, plus } from '../../numerics/vectors';
import { type Hyperparameters, componentWeight } from '../core/marginal-likelihood';
import type { Band, Process, Strike } from './bands';
import { topContrast } from './columns';
import { type Field, freeMean, layerFields } from './fields';
import { Plane } from './plane';
import type { LayersProblem } from './problem';
import type { Reading } from './reading';
import { findStrike } from './strike';
import { trendShapes } from './trend';

/** The shortest band, in cells, and the ratio of one band's length to the last. */
const SHORTEST = 1.5;
const BAND_RATIO = 2.5;

/** Bands that follow the strike are this many times longer along it. */
const STRETCH = 4;

/** A band's variance grows as its length to this power: twice the Hurst exponent. */
const ROUGHNESS = { top: 1.2, hidden: 1.2, density: 1, regional: 2 };

/** A density varies sideways by this share of its uncertainty, in this many of the longest bands. */
const LATERAL = { share: 0.4, bands: 3 };

/** A tapered part has this many of the shortest bands; beside a known area, one more. */
const TAPERED_BANDS = 3;

/** Relief is compensated only in bands longer than this share of the lower top's depth. */
const COMPENSATED = 0.7;

export class LayersPrior {
  readonly plane: Plane;
  readonly strike: Strike;
  /** Whether tops have bands that follow the strike. Those have no closed form for gradients. */
  readonly elongated: boolean;
  /** The blocks come first, and of those the tops. */
  readonly fields: Field[];
  readonly blocks: LayerBlock[];
  readonly tops: { layer: number; field: number }[];
  readonly trend: { field: number; shape: Float64Array }[];
  /** With the variances that they have before the data are seen. */
  readonly processes: Process[];

  /** `predicted` is each survey's field of the starting model. */
  constructor(
    private readonly problem: LayersProblem,
    predicted: Float64Array[],
  ) {
    const plane = (this.plane = new Plane(problem.start));
    this.fields = layerFields(problem, plane, predicted);
    this.blocks = this.fields.filter((field) => 'layer' in field);
    this.tops = this.blocks.flatMap(({ of, layer }, field) =>
      of === 'top' ? { layer, field } : [],
    );
    this.elongated = plane.ny > 1 && !problem.surveys.some(({ gradients }) => gradients);
    const level = this.meanLayers();
    const fixed = problem.surveys.map(({ stations, simulation }) =>
      plane.grid(stations, simulation.forward(level)),
    );
    // The unknown relief shows in what the first survey has beyond the field of the fixed tops.
    const [{ stations, values }] = problem.surveys;
    if (plane.ny > 1)
      this.strike = this.elongated
        ? findStrike(plane, minus(plane.grid(stations, values), fixed[0]))
        : 0;
    this.trend = this.fields.flatMap((each, field) =>
      trendShapes(
        { ...problem, start: { ...problem.start, layers: level } },
        plane,
        each,
        fixed,
      ).map((shape) => ({ field, shape })),
    );
    this.processes = [
      ...this.fields.flatMap((field, index) => this.ownProcesses(field, index)),
      ...this.compensation(),
    ];
  }

  /** The processes with the variances that some hyperparameters give. */
  scaled(hyperparameters: Hyperparameters): Process[] {
    return this.processes.map((process) => ({
      ...process,
      bands: process.bands.map((band) => ({
        ...band,
        variance: band.variance * componentWeight(band.loadings, hyperparameters),
      })),
    }));
  }

  /** The size of the field that a reading is in the unit of: its top, or its survey's regional field. */
  fieldSize({ gains }: Reading): number {
    return this.fields[gains.findIndex((gain) => Math.abs(gain) === 1)].size;
  }

  /** The fields with each top's hidden relief added to it. */
  withHidden(departures: Float64Array[]): Float64Array[] {
    const whole = [...departures];
    this.fields.forEach((field, k) => {
      if (field.of === 'hidden') whole[field.top] = plus(whole[field.top], departures[k]);
    });
    return whole;
  }

  /** The starting model with each wholly free top at its mean. */
  private meanLayers(): LaidLayer[] {
    const { problem } = this;
    const layers = problem.start.layers.map((layer) => ({ ...layer, top: layer.top.slice() }));
    for (const { layer, field } of this.tops) {
      const { top, free } = layers[layer];
      if (!free?.includes(0)) top.set(this.fields[field].mean);
    }
    uncross(layers);
    return layers;
  }

  /** Bands from the cells' size to the map's. Hyperparameters raise them all, tilt them, and move each. */
  private ladder({ of, size }: Field, name: string): Band[] {
    const { cell, extent } = this.plane;
    const lengths = [SHORTEST * cell];
    while (lengths.length < 2 || BAND_RATIO * lengths[lengths.length - 1] < extent)
      lengths.push(BAND_RATIO * lengths[lengths.length - 1]);
    const total = lengths.reduce((sum, length) => sum + length ** ROUGHNESS[of], 0);
    return lengths.map((length, k) => ({
      length,
      stretch: 1,
      variance: (size ** 2 * length ** ROUGHNESS[of]) / total,
      loadings: {
        [`${name} size`]: 1.5,
        [`${name} tilt`]: 0.7 * (lengths.length - 1.5 - k),
        [`${name} ${k}`]: 1,
      },
    }));
  }

  /** Each band but the shortest as a round half and a stretched one, between which the data choose. */
  private alongStrike(bands: Band[], name: string): Band[] {
    return bands.flatMap((band) => {
      if (!this.elongated || band.length <= SHORTEST * this.plane.cell) return band;
      return [-1, 1].map((lean) => ({
        length: band.length,
        stretch: lean > 0 ? STRETCH : 1,
        variance: band.variance / 2,
        loadings: {
          ...band.loadings,
          [`${name} strike`]: lean,
          [`${name} strike ${band.length}`]: 0.7 * lean,
        },
      }));
    });
  }

  private ownProcesses(field: Field, index: number): Process[] {
    const name = `${index}`;
    const own = { factors: [[index, 1]] as Process['factors'], regional: field.of === 'regional' };
    if (field.of === 'density') {
      const bands = this.ladder({ ...field, size: LATERAL.share * field.size }, name);
      const loadings = { [name]: 1 };
      return [
        { ...own, bands: bands.slice(-LATERAL.bands).map((band) => ({ ...band, loadings })) },
      ];
    }
    const bands = this.ladder(field, name);
    if (field.of === 'regional' && this.problem.surveys[field.survey].regional)
      return [{ ...own, bands: bands.map((band) => ({ ...band, loadings: {} })) }];
    const plain = { ...own, bands: field.of === 'top' ? this.alongStrike(bands, name) : bands };
    if (!field.taper) return [plain];
    const known = field.of === 'top' && this.problem.model.layers[field.layer].top.known;
    const count = TAPERED_BANDS + (known ? 1 : 0);
    return [
      plain,
      { ...own, tapered: true, bands: this.ladder(field, `${name} tapered`).slice(0, count) },
    ];
  }

  /** Relief of one free top that the deepest compensates. The data choose how much of that there is. */
  private compensation(): Process[] {
    if (this.tops.length < 2) return [];
    const { layers } = this.problem.start;
    const [upper, lower] = this.tops.slice(-2);
    const [load, root] = [upper, lower].map(({ layer }) =>
      freeMean(topContrast(layers, layer), layers[layer]),
    );
    if (!(root > Math.abs(load) / 5)) return [];
    const depth = freeMean(minus(layers[0].top, layers[lower.layer].top), layers[lower.layer]);
    const relief = this.fields[upper.field];
    const bands = this.ladder({ ...relief, size: relief.size / 2 }, 'compensated').filter(
      ({ length }) => length >= COMPENSATED * depth,
    );
    const factors: Process['factors'] = [
      [upper.field, 1],
      [lower.field, -load / root],
    ];
    return [{ factors, bands: this.alongStrike(bands, 'compensated') }];
  }
}
