import { startIsogal, tempFolder } from './cli.js';

/**
 * Starts the built browser host on a free port, with its own ISOGAL_HOME.
 * `call(name, body)` is a call of the API, and throws its `ApiError` with the `status`.
 */
export async function startHost({ project, home = tempFolder(), env, ...options } = {}) {
  const args = ['open', ...(project ? [project] : []), '--browser', '--no-launch'];
  const { child, output, ended } = startIsogal(args, {
    cwd: home,
    ...options,
    env: { ISOGAL_HOME: home, ...env },
  });
  const url = await new Promise((resolve, reject) => {
    child.stdout.on('data', () => output.stdout.endsWith('\n') && resolve(output.stdout.trim()));
    void ended.then(({ stderr }) => reject(new Error(stderr)));
  });
  const cookie = (await fetch(url, { redirect: 'manual' })).headers.get('set-cookie').split(';')[0];
  const request = (path, init) => fetch(new URL(path, url), { headers: { cookie }, ...init });
  const answer = async (path, init) => {
    // Loaded late, so that a plain script, which cannot load TypeScript, can start a host.
    const { unpack } = await import('../../src-common/data/packing');
    const response = await request(path, init);
    if (response.ok) return unpack(new Uint8Array(await response.arrayBuffer()));
    throw Object.assign(new Error(), await response.json(), { status: response.status });
  };
  const call = (name, body = {}, signal = undefined) =>
    answer(`/api/${name}`, { method: 'POST', body: JSON.stringify(body), signal });
  const close = (signal = 'SIGTERM') => {
    child.kill(signal);
    return ended;
  };
  return { url, home, cookie, pid: child.pid, request, answer, call, close };
}
