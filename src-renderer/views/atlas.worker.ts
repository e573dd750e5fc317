/** Reads and cuts the atlas away from the window's thread; its finest file has half a million points. */
import fine from 'world-atlas/countries-10m.json?url';
import coarse from 'world-atlas/countries-110m.json?url';
import medium from 'world-atlas/countries-50m.json?url';
import {
  type Atlas,
  type CountriesFile,
  outlinesIn,
  readAtlas,
} from '../../src-common/graphics/atlas';
import { messageOf } from '../../src-common/data/errors';
import type { AtlasAnswer, AtlasRequest } from './atlas';

const FILES = { coarse, medium, fine };
const atlases: Partial<Record<keyof typeof FILES, Promise<Atlas>>> = {};

async function answer({ id, detail, region }: AtlasRequest): Promise<AtlasAnswer> {
  try {
    const atlas = await (atlases[detail] ??= fetch(FILES[detail])
      .then((response) => response.json() as Promise<CountriesFile>)
      .then(readAtlas));
    return { id, outlines: outlinesIn(atlas, region) };
  } catch (error) {
    atlases[detail] = undefined;
    return { id, error: messageOf(error) };
  }
}

self.onmessage = async ({ data }: MessageEvent<AtlasRequest>) => {
  self.postMessage(await answer(data));
};
