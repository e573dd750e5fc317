import type { Legend } from '../legend';
import { layerLook, layerScale, layerUnit } from '../look';
import type { SectionContent } from './content';
import { STOPPED_KEY, keyName } from '../well-marks';
import type { Scenery } from './figure';
import { SEISMIC_SCALE } from './seismic';

/** The model that is `edited` is filled in, or else the top one if no mesh is under it. */
export function composeScenery(content: SectionContent, edited?: number): Scenery {
  const { meshes, models, horizons, grounds, circles, wells } = content;
  const id = edited ?? (meshes.length > 0 ? undefined : models.at(0)?.layer.id);
  const filled = models.find(({ layer }) => layer.id === id);
  const ghosts = models
    .filter((each) => each !== filled && each.model.bodies.length > 0)
    .map(({ layer, model }) => ({
      layer,
      model,
      colour: layerLook({ layer, dataset: model }).colour,
    }));
  const stopped = wells.find(({ tops }) => tops.some(({ minimum }) => minimum));
  const line = (title: string, key = ''): Legend => ({ title, unit: '', key });
  return {
    pictures: content.pictures.flatMap(({ layer: { style, opacity }, bytes }) =>
      style.extent ? [{ bytes, opacity, extent: style.extent }] : [],
    ),
    meshes: [
      ...meshes.map(({ shown, mesh }) => ({
        mesh,
        opacity: shown.layer.opacity,
        scale: layerScale(shown),
      })),
      ...content.seismic.map(({ layer, mesh }) => ({
        mesh,
        opacity: layer.opacity,
        scale: SEISMIC_SCALE,
      })),
    ],
    bodies: filled && { model: filled.model, opacity: filled.layer.opacity },
    ghosts: ghosts.map(({ layer, model, colour }) => ({ model, colour, opacity: layer.opacity })),
    horizons,
    grounds,
    circles,
    wells,
    key: [
      ...meshes.map(({ shown }) => ({
        title: shown.layer.name,
        unit: layerUnit(shown).symbol,
        key: layerScale(shown) ?? layerLook(shown).colour,
      })),
      ...horizons.map(({ label, colour }) => line(label, colour)),
      ...content.marked.map((shown) => line(keyName(shown), layerLook(shown).colour)),
      ...(stopped ? [{ ...line(STOPPED_KEY, stopped.colour), symbol: 'stopped' as const }] : []),
      ...ghosts.map(({ layer, colour }) => ({ ...line(layer.name, colour), dashed: true })),
    ],
  };
}
