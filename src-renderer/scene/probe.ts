import { type Ray, Sphere, Vector3 } from 'three';
import { formatPosition } from '../../src-common/graphics/coordinates';
import { longitudeNear } from '../../src-common/data/crs';
import { type Grid, sampleGrid } from '../../src-common/data/grid';
import { transformBetween } from '../../src-common/data/projection';
import { formatMeasure } from '../../src-common/data/units';
import { valueFormat } from '../views/legend';
import type { Cursor } from '../views/view';
import type { SceneContent, Shown } from '../../src-common/graphics/scene/content';
import type { Space } from '../../src-common/graphics/scene/space';
import type { StyledData } from '../../src-common/graphics/look';
import type { Choices, Tableau } from '../../src-common/graphics/scene/tableau';
import { type Clearance, type VolumeReader, volumeReader } from './volume-probe';

const STEPS = 800;
const HALVINGS = 24;

/** A grid that can be read at places in the scene's coordinate system. */
interface SurfaceReader {
  shown: Shown<Grid>;
  valueAt(x: number, y: number): number;
}

async function surfaceReader(shown: Shown<Grid>, { crs }: SceneContent): Promise<SurfaceReader> {
  const toGrid = await transformBetween(crs, shown.dataset.crs);
  return { shown, valueAt: (x, y) => sampleGrid(shown.dataset, ...toGrid(x, y)) };
}

function printed(shown: StyledData, value: number): Cursor['values'] {
  return Number.isNaN(value) ? [] : [{ layer: shown.layer.name, value: valueFormat(shown)(value) }];
}

interface Targets {
  surfaces: SurfaceReader[];
  drape: SurfaceReader | undefined;
  volumes: VolumeReader[];
  /** A mesh is read through the surfaces over it. */
  seeThrough: boolean;
}

/** Finds what is under the pointer from the data themselves, whatever their triangles leave out. */
export class Probe {
  constructor(
    private readonly content: SceneContent,
    private readonly space: Space,
    private readonly bounds: Sphere,
    private readonly targets: Targets,
  ) {}

  #heightOf(surface: SurfaceReader, x: number, y: number): number {
    return this.content.heightOf(surface.shown.dataset, surface.valueAt(x, y));
  }

  #clearanceOf(surface: SurfaceReader): Clearance {
    const { west, east, south, north } = this.space.region;
    const { cropped } = this.content;
    return ([x, y, height]) =>
      cropped && (x < west || x > east || y < south || y > north)
        ? NaN
        : height - this.#heightOf(surface, x, y);
  }

  /** How far along the ray it has just crossed something; Infinity if it never does. */
  #crossing(ray: Ray, clearanceAt: Clearance): number {
    const point = new Vector3();
    const clearance = (distance: number): number =>
      clearanceAt(this.space.fromScene(ray.at(distance, point)));
    const { center, radius } = this.bounds;
    const start = Math.max(ray.origin.distanceTo(center) - radius, 0);
    const step = (2 * radius) / STEPS;
    for (let i = 0, before = NaN; i <= STEPS; i++) {
      let [near, far] = [start + (i - 1) * step, start + i * step];
      const here = clearance(far);
      if (here * before <= 0) {
        for (let k = 0; k < HALVINGS; k++) {
          const middle = (near + far) / 2;
          [near, far] = clearance(middle) * before > 0 ? [middle, far] : [near, middle];
        }
        return far;
      }
      before = here;
    }
    return Infinity;
  }

  #position(x: number, y: number): string {
    const { crs, region } = this.space;
    return formatPosition(crs, x, y, (region.east - region.west) / 1000);
  }

  /** The first cell of a body or a slice on the ray, if it is nearer than `limit`. */
  #cellAlong(ray: Ray, limit: number): Cursor | undefined {
    const { volumes } = this.targets;
    const distance = Math.min(
      ...volumes.flatMap(({ clearances }) => clearances.map((each) => this.#crossing(ray, each))),
    );
    if (!(distance < limit)) return undefined;
    const place = this.space.fromScene(ray.at(distance, new Vector3()));
    const [x, y, height] = place;
    return {
      position: `${this.#position(x, y)}  height ${formatMeasure(height, 'height', 3).replace(/^-/, '−')}`,
      values: volumes.flatMap(({ shown, valueAt }) => printed(shown, valueAt(place))),
      place: { crs: this.space.crs, x, y },
    };
  }

  cursorAlong(ray: Ray): Cursor | undefined {
    const { surfaces, drape, seeThrough } = this.targets;
    const distances = surfaces.map((surface) => this.#crossing(ray, this.#clearanceOf(surface)));
    const distance = Math.min(...distances);
    const cell = this.#cellAlong(ray, seeThrough ? Infinity : distance);
    if (cell) return cell;
    if (distance === Infinity) return undefined;
    const hit = surfaces[distances.indexOf(distance)];
    const { crs } = this.space;
    const [east, y] = this.space.fromScene(ray.at(distance, new Vector3()));
    const x = crs.kind === 'geographic' ? longitudeNear(east, 0) : east;
    const readers = [hit, ...(drape ? [drape] : []), ...surfaces];
    const distinct = new Map(readers.map((reader) => [reader.shown.layer.id, reader]));
    const values = [...distinct.values()].flatMap(({ shown, valueAt }) =>
      printed(shown, valueAt(x, y)),
    );
    return { position: this.#position(x, y), values, place: { crs, x, y } };
  }
}

export async function probeOf(
  content: SceneContent,
  { space, outline }: Tableau,
  { drape, seeThrough }: Choices,
): Promise<Probe> {
  return new Probe(content, space, new Sphere().setFromPoints(outline), {
    surfaces: await Promise.all(content.surfaces.map((shown) => surfaceReader(shown, content))),
    drape: drape && (await surfaceReader(drape, content)),
    volumes: await Promise.all(content.volumes.map((shown) => volumeReader(shown, content.crs))),
    seeThrough,
  });
}
