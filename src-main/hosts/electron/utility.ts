import { utilityProcess } from 'electron';
import type { Launch } from '../../jobs/task-process';

/** How Electron starts a working process. Messages are copied; buffers cannot be transferred. */
export const forkUtility: Launch = (script, listener) => {
  const child = utilityProcess.fork(script, [String(process.pid)], {
    serviceName: 'Isogal worker',
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  child.on('message', listener.message);
  // V8 says in `location` that the heap is full, and standard error may not have arrived yet.
  child.on('error', (type, location) => listener.exit(`${type}: ${location}`));
  child.on('exit', (code) => listener.exit(`exit code ${code}`));
  return {
    send: (request) => child.postMessage(request),
    kill() {
      // There is nothing to kill until it has spawned.
      if (!child.kill()) child.once('spawn', () => child.kill());
    },
    stderr: child.stderr,
  };
};
