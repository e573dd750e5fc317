import { readFile } from 'node:fs/promises';
import { join, sep } from 'node:path';
import { getMimeType } from 'hono/utils/mime';
import { builtPath } from '../installation';

/** MapLibre needs its worker and `blob:` images; Svelte sets inline styles. */
const CONTENT_POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' data: blob:",
  "font-src 'self' data:",
  "connect-src 'self' data: blob:",
  "worker-src 'self' blob:",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ');

export const SECURITY_HEADERS = {
  'Content-Security-Policy': CONTENT_POLICY,
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Resource-Policy': 'same-origin',
  'X-Content-Type-Options': 'nosniff',
  'Referrer-Policy': 'same-origin',
  // A dataset's id means something else in the next project.
  'Cache-Control': 'no-store',
};

/** A file of the built window or the atlas, by the path of its URL; undefined for anything else. */
export async function assetResponse(urlPath: string): Promise<Response | undefined> {
  const root = builtPath(urlPath.startsWith('/atlas/') ? 'atlas' : 'renderer');
  const path = join(root, urlPath === '/' ? 'index.html' : urlPath.replace(/^\/atlas/, ''));
  if (!path.startsWith(root + sep)) return undefined;
  const bytes = await readFile(path).catch(() => undefined);
  const type = getMimeType(path) ?? 'application/octet-stream';
  return bytes && new Response(bytes, { headers: { 'Content-Type': type } });
}
