import { existsSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { isogal } from '../support/cli.js';
import { startHost } from '../support/host.js';
import { buildTrialProgram } from '../support/trial.js';

let bin, host, port;
beforeAll(async () => {
  bin = await buildTrialProgram();
  host = await startHost({ bin });
  port = new URL(host.url).port;
});
afterAll(() => host.close());

/** Unlike `fetch`, this sends the path and the Host header as they are written. */
function statusOf(path, headers, method = 'GET') {
  return new Promise((resolve, reject) => {
    request({ host: '127.0.0.1', port, path, headers, method }, (response) => {
      resolve(response.resume().statusCode);
    })
      .on('error', reject)
      .end(method === 'POST' ? '{}' : undefined);
  });
}

it('trades its token for a strict cookie, and serves the window under a content policy', async () => {
  const { headers } = await fetch(host.url, { redirect: 'manual' });
  expect(headers.get('location')).toBe('/');
  expect(headers.get('set-cookie')).toMatch(/HttpOnly; SameSite=Strict/);
  const page = await host.request('/');
  expect(await page.text()).toContain('Trial');
  expect(page.headers.get('content-security-policy')).toContain("script-src 'self';");
});

it('refuses a missing or wrong token', async () => {
  for (const path of ['/', '/?token=', '/?token=wrong', '/api/events', '/api/datasets/1']) {
    expect(await statusOf(path, {})).toBe(401);
  }
  expect(await statusOf('/api/state', { cookie: `isogal-${port}=wrong` }, 'POST')).toBe(401);
});

it('takes its token only whole, and in the address only for the first page', async () => {
  const token = new URL(host.url).searchParams.get('token');
  expect(await statusOf(`/?token=${token}`, {})).toBe(303);
  expect(await statusOf(`/api/state?token=${token}`, {}, 'POST')).toBe(401);
  const nearly = [token.slice(0, -1), `${token}a`, `${token.slice(0, -1)}!`, ''];
  for (const cookie of [...nearly.map((each) => `isogal-${port}=${each}`), `isogal-1=${token}`]) {
    expect(await statusOf('/', { cookie })).toBe(401);
  }
});

it('makes a new token for each launch, and refuses that of another', async () => {
  const other = await startHost({ bin });
  const { search } = new URL(other.url);
  await other.close();
  expect(await statusOf(`/${search}`, {})).toBe(401);
});

it('does nothing of what a refused request asks', async () => {
  const target = join(host.home, 'written.txt');
  const save = (headers) => statusOf(`/api/save?path=${encodeURI(target)}`, headers, 'POST');
  const { cookie } = host;
  for (const headers of [{}, { cookie, origin: 'null' }, { cookie, host: 'example.test' }]) {
    expect([401, 403]).toContain(await save(headers));
  }
  expect(existsSync(target)).toBe(false);
  expect([await save({ cookie }), existsSync(target)]).toEqual([200, true]);
});

it('refuses a foreign Host or Origin, even with the token', async () => {
  const call = (headers) => statusOf('/api/state', { cookie: host.cookie, ...headers }, 'POST');
  expect(await call({ origin: `http://127.0.0.1:${port}` })).toBe(200);
  for (const name of ['example.test', '127.0.0.1.example.test', 'localhost.example.test']) {
    expect(await call({ host: `${name}:${port}` })).toBe(403);
    expect(await statusOf(`/${new URL(host.url).search}`, { host: `${name}:${port}` })).toBe(403);
  }
  expect(await call({ host: '127.0.0.1:1' })).toBe(403);
  expect(await statusOf('/api/state', { origin: 'http://example.test' }, 'OPTIONS')).toBe(403);
  for (const origin of ['http://example.test', 'http://127.0.0.1:1', 'null']) {
    expect(await call({ origin })).toBe(403);
  }
});

it('serves nothing outside the window’s own files', async () => {
  const { cookie } = host;
  expect(await statusOf('/index.html', { cookie })).toBe(200);
  const beside = join(bin, '../../dist/renderer-notes.txt');
  writeFileSync(beside, 'Its name starts like that of the window’s folder.');
  const climbs = ['/../', '/%2e%2e/', '/..%2f', '/..%5c', '/..\\', '/%252e%252e/', '/a/../../'];
  const paths = climbs.flatMap((up) => [`${up}cli.js`, `${up}renderer-notes.txt`]);
  for (const path of [...paths, beside, `/${beside}`, '/%00', '/index.html%00', '/%', '/api/x']) {
    expect([400, 404], path).toContain(await statusOf(path, { cookie }));
  }
});

it('says so when its port is taken', async () => {
  const { code, stderr } = await isogal(['--port', port, '--no-launch'], { bin });
  expect([code, stderr]).toEqual([1, expect.stringMatching(/in use.*--port/)]);
});
