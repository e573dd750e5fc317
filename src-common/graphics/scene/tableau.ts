import { type Object3D, type Vector3 } from 'three';
import { type Grid, sampleGrid } from '../../data/grid';
import { formatNumber } from '../../data/units';
import { layerLegend } from '../layer-legend';
import { heightRange } from '../layered';
import type { Legend } from '../legend';
import { type ShownVolume, volumeLegend, volumeLook } from '../volume';
import { Axes } from './axes';
import { type SceneContent, type Shown, exaggerationsFor, verticalAxis } from './content';
import { type AtlasLoader, coastIn, coastLines } from './lines';
import { markerPoints, placeMarkers } from './markers';
import { Space } from './space';
import { markerSpheres } from './spheres';
import { stackLegends, stackObjects } from './stack';
import { paintSkin, surfaceMesh, veil } from './surface';
import { volumeObjects, volumeTriangles } from './volume';

const COAST_COLOURS = { light: '#11151b', dark: '#f1f4f8' };

/** Everything in the 3D view at one moment. */
export interface Tableau {
  space: Space;
  axes: Axes;
  outline: Vector3[];
  objects: Object3D[];
  legends: Legend[];
  notices: string[];
  relief: boolean;
  bodies: boolean;
  exaggerations: { usual: number; most: number };
}

export interface Choices {
  theme: keyof typeof COAST_COLOURS;
  drape: Shown<Grid> | undefined;
  /** Surfaces are translucent, so that the bodies under them show. */
  seeThrough: boolean;
  /** Picks the exaggeration, given the one that suits the data. */
  exaggeration: (usual: number) => number;
}

export function captionOf({ relief, space }: Tableau): string {
  return relief
    ? 'Values shown as relief'
    : `Vertical exaggeration ${formatNumber(space.exaggeration, 3)}×`;
}

/** Builds tableaux, keeping from one to the next the slow parts whose inputs are the same. */
export class TableauBuilder {
  #kept = new Map<string, { inputs: unknown[]; result: unknown }>();
  #used = new Set<string>();

  constructor(private readonly loadOutlines: AtlasLoader) {}

  async #reuse<Result>(
    name: string,
    inputs: unknown[],
    make: () => Promise<Result>,
  ): Promise<Result> {
    const kept = this.#kept.get(name);
    this.#used.add(name);
    if (kept?.inputs.every((input, i) => input === inputs[i])) return kept.result as Result;
    const result = await make();
    this.#kept.set(name, { inputs, result });
    return result;
  }

  async #volume(shown: ShownVolume, space: Space): Promise<Object3D[]> {
    const { volume, threshold, cuts } = volumeLook(shown.dataset, shown.layer.style);
    const inputs = [shown.dataset, volume, JSON.stringify(volume === 'slices' ? cuts : threshold)];
    const triangles = await this.#reuse(`volume ${shown.layer.id}`, inputs, async () =>
      volumeTriangles(shown),
    );
    return volumeObjects(shown, triangles, space);
  }

  async build(
    content: SceneContent,
    { theme, drape, seeThrough, exaggeration }: Choices,
  ): Promise<Tableau> {
    const { crs, region, surfaces, parts, tables, volumes, relief, stack } = content;
    const frame = JSON.stringify([crs, region]);
    const stations = [];
    for (const shown of tables) {
      const inputs = [
        frame,
        relief && surfaces[0].dataset,
        shown.dataset,
        JSON.stringify(shown.layer),
      ];
      stations.push(
        await this.#reuse(`table ${shown.layer.id}`, inputs, () => placeMarkers(shown, content)),
      );
    }
    const vertical = verticalAxis(content, [
      ...stations.flatMap(({ heights }) => heights),
      ...volumes.flatMap(({ dataset: { z } }) => [z[0], z[z.length - 1]]),
      ...(stack ? heightRange(stack.laid) : []),
    ]);
    const exaggerations = exaggerationsFor(content, vertical);
    const space = new Space(
      crs,
      region,
      Math.min(exaggeration(exaggerations.usual), exaggerations.most),
    );
    const axes = new Axes(space, vertical);

    const objects: Object3D[] = [
      axes.lines(),
      ...stations.map((each) =>
        each.radii ? markerSpheres(each, each.radii, space) : markerPoints(each, space),
      ),
    ];
    for (const shown of volumes) objects.push(...(await this.#volume(shown, space)));
    if (stack) objects.push(...(await stackObjects(stack, space)));
    const skinned = stack ? [] : surfaces;
    const skins = skinned.map((shown, i) => (i === 0 && drape) || shown);
    for (const [i, shown] of skinned.entries()) {
      const inputs = [
        shown.dataset,
        skins[i].dataset,
        JSON.stringify([skins[i].layer.style, parts[i]]),
      ];
      const skin = await this.#reuse(`skin ${shown.layer.id}`, inputs, () =>
        paintSkin(shown.dataset, parts[i], skins[i]),
      );
      const surface = await surfaceMesh(shown, parts[i], skin, content, space);
      if (seeThrough) veil(surface);
      objects.push(surface);
    }
    if (relief || (vertical.low <= 0 && vertical.high >= 0)) {
      const coast = await this.#reuse('coast', [frame], () => coastIn(content, this.loadOutlines));
      const onRelief = (x: number, y: number): number =>
        content.heightOf(surfaces[0].dataset, sampleGrid(surfaces[0].dataset, x, y));
      const onSurface = relief || space.wraps;
      objects.push(
        coastLines(
          coast,
          space,
          COAST_COLOURS[onSurface ? 'light' : theme],
          relief ? onRelief : () => 0,
        ),
      );
    }
    for (const name of this.#kept.keys()) if (!this.#used.delete(name)) this.#kept.delete(name);

    const present = stations.filter(({ places }) => places.length).map(({ shown }) => shown);
    return {
      space,
      axes,
      outline: axes.outline(),
      objects,
      legends: [
        ...(stack ? stackLegends(stack) : []),
        ...volumes.map(volumeLegend),
        ...[...skins, ...present].map(layerLegend),
      ],
      notices: [...content.notices, ...stations.flatMap(({ notices }) => notices)],
      relief,
      bodies: content.bodies,
      exaggerations,
    };
  }
}
