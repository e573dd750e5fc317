import type { Dataset } from '../../src-common/data/dataset';
import type { LayeredModel } from '../../src-common/data/layered-model';
import { pack, unpack } from '../../src-common/data/packing';
import type { ApiError, AppEvent, Calls, DesktopBridge, Layer } from '../../src-main/api/types';
import { breathe } from '../../src-common/graphics/pace';

/** Electron's preload; the browser host has none. */
export const desktop = (window as { isogal?: DesktopBridge }).isogal;

/** In characters. A browser lets 64 KiB of requests in all outlive their page. */
const MAX_KEPT_ALIVE = 20_000;

/** The backend's refusal of a request. */
export class Refusal extends Error {
  readonly detail: ApiError;

  constructor(detail: ApiError) {
    super(detail.message);
    this.detail = detail;
  }
}

async function request(path: string, init?: RequestInit): Promise<Response> {
  const response = await fetch(`/api/${path}`, init).catch(() => {
    throw new Error('Isogal did not answer; it may have been closed.');
  });
  if (response.ok) return response;
  const unexplained = { message: `Isogal refused the request (status ${response.status}).` };
  throw new Refusal((await response.json().catch(() => unexplained)) as ApiError);
}

/** Gathers a body piece by piece, since `arrayBuffer` would copy a large grid in one long task. */
async function bytesOf(response: Response): Promise<Uint8Array> {
  const length = Number(response.headers.get('Content-Length'));
  if (!length || !response.body) return new Uint8Array(await response.arrayBuffer());
  const [bytes, reader] = [new Uint8Array(length), response.body.getReader()];
  for (let at = 0; ;) {
    const { done, value } = await reader.read();
    if (done) return bytes.subarray(0, at);
    bytes.set(value, at);
    at += value.length;
    await breathe();
  }
}

async function unpacked<T>(path: string, init?: RequestInit): Promise<T> {
  return unpack(await bytesOf(await request(path, init)), { shared: true }) as T;
}

export function call<Name extends keyof Calls>(
  name: Name,
  body: Calls[Name][0],
): Promise<Calls[Name][1]> {
  const text = JSON.stringify(body);
  return unpacked(name, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: text,
    // The view, and text that is being typed, are stored once more as the page closes.
    keepalive: name.startsWith('project/') && text.length < MAX_KEPT_ALIVE,
  });
}

export function fetchDataset(id: number): Promise<Dataset> {
  return unpacked(`datasets/${id}`);
}

/** Gives the backend a copy of a file, and returns the copy's path. */
export async function upload(file: File, batch: string): Promise<string> {
  const query = new URLSearchParams({ name: file.name, batch });
  return (await unpacked<{ path: string }>(`upload?${query}`, { method: 'POST', body: file })).path;
}

/** Puts a changed model in a layer's place, and returns its dataset's id. */
export function storeModel(
  { id, dataset }: Layer,
  action: string,
  model: LayeredModel,
): Promise<number> {
  const query = new URLSearchParams({ layer: String(id), dataset: String(dataset), action });
  return unpacked(`model?${query}`, { method: 'POST', body: pack(model) });
}

export async function saveBytes(path: string, bytes: Blob, overwrite: boolean): Promise<void> {
  const query = new URLSearchParams({ path, ...(overwrite && { overwrite: '1' }) });
  await request(`save?${query}`, { method: 'POST', body: bytes });
}

/** Passes on the backend's events until the stream ends. */
export async function listen(receive: (event: AppEvent) => void): Promise<void> {
  const reader = (await request('events')).body?.pipeThrough(new TextDecoderStream()).getReader();
  let rest = '';
  for (let chunk = await reader?.read(); chunk?.value; chunk = await reader?.read()) {
    const lines = (rest + chunk.value).split('\n');
    rest = lines.pop() ?? '';
    for (const line of lines) if (line.trim()) receive(JSON.parse(line) as AppEvent);
  }
}
