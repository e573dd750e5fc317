import type { Outlines } from '../../src-common/graphics/atlas';
import type { Region } from '../../src-common/data/lattice';

export type AtlasDetail = 'coarse' | 'medium' | 'fine';

export interface AtlasRequest {
  id: number;
  detail: AtlasDetail;
  region: Region;
}

export interface AtlasAnswer {
  id: number;
  outlines?: Outlines;
  error?: string;
}

const waiting = new Map<number, (answer: Omit<AtlasAnswer, 'id'>) => void>();
let worker: Worker | undefined;
let lastId = 0;

function startWorker(): Worker {
  const started = new Worker(new URL('./atlas.worker.ts', import.meta.url), { type: 'module' });
  started.onmessage = ({ data }: MessageEvent<AtlasAnswer>) => waiting.get(data.id)?.(data);
  started.onerror = () => {
    worker = undefined;
    for (const settle of waiting.values()) settle({ error: 'their reader did not start' });
  };
  return started;
}

/** The coarsest file whose corners do not show at this scale. */
export function atlasDetail(pixelsPerDegree: number): AtlasDetail {
  return pixelsPerDegree < 5 ? 'coarse' : pixelsPerDegree < 50 ? 'medium' : 'fine';
}

export function loadOutlines(detail: AtlasDetail, region: Region): Promise<Outlines> {
  const id = ++lastId;
  return new Promise((resolve, reject) => {
    waiting.set(id, ({ outlines, error }) => {
      waiting.delete(id);
      if (outlines) resolve(outlines);
      else reject(new Error(`The coastlines could not be loaded: ${error}.`));
    });
    (worker ??= startWorker()).postMessage({ id, detail, region } satisfies AtlasRequest);
  });
}
