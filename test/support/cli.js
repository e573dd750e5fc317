import { spawn } from 'node:child_process';
import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const BIN = fileURLToPath(new URL('../../bin/isogal.js', import.meta.url));

const folders = [];
const children = new Set();

function cleanUp() {
  for (const child of children) child.kill('SIGKILL');
  for (const folder of folders) {
    try {
      rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
    } catch (error) {
      // Windows removes no project that a test has left open.
      if (process.platform !== 'win32') throw error;
    }
  }
}

// Plain scripts, such as those that take screenshots, use this file too.
if (process.env.VITEST) (await import('vitest')).afterAll(cleanUp);
else process.on('exit', cleanUp);

/** An empty folder that is removed when the test file ends. */
export function tempFolder() {
  folders.push(realpathSync(mkdtempSync(join(tmpdir(), 'isogal-test-'))));
  return folders.at(-1);
}

/**
 * Starts the built program. `output` grows as it runs; `ended` resolves to `{ code, signal,
 * stdout, stderr, json }`, where `json` is standard output parsed. `node` is the command that runs
 * it. Other options are `spawn`'s.
 */
export function startIsogal(args, { node = [process.execPath], bin = BIN, env, ...options } = {}) {
  const child = spawn(node[0], [...node.slice(1), bin, ...args], {
    ...options,
    env: { ...process.env, ISOGAL_HOME: tempFolder(), ...env },
  });
  children.add(child);
  const output = { stdout: '', stderr: '' };
  for (const name of Object.keys(output)) {
    child[name].setEncoding('utf8').on('data', (text) => (output[name] += text));
  }
  const ended = new Promise((resolve) => {
    child.on('close', (code, signal) => {
      children.delete(child);
      const json = output.stdout.startsWith('{') ? JSON.parse(output.stdout) : undefined;
      resolve({ code, signal, ...output, json });
    });
  });
  return { child, output, ended };
}

/** Runs the built program to its end. */
export function isogal(args, options) {
  return startIsogal(args, options).ended;
}
