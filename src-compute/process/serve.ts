import { Worker } from 'node:worker_threads';
import { InputError, messageOf } from '../../src-common/data/errors';
import type { TaskReply, TaskRequest, Tasks } from './messages';

/** What Electron gives a utility process in place of Node's channel. */
interface ParentPort {
  on(event: 'message', listener: (event: { data: TaskRequest }) => void): void;
  postMessage(reply: TaskReply): void;
}

const { parentPort } = process as { parentPort?: ParentPort };

/**
 * A busy main thread never hears its channel close, so another thread watches the parent.
 * An orphan gets a new parent id on Unix; on Windows the old id stops answering.
 */
const WATCHDOG = `
  const { workerData: parent } = require('node:worker_threads');
  const first = process.ppid;
  const answers = () => { try { return process.kill(parent, 0); } catch { return false; } };
  setInterval(() => {
    if (process.ppid !== first || !answers()) process.kill(process.pid, 'SIGKILL');
  }, 250);
`;

function send(reply: TaskReply): Promise<void> {
  if (parentPort) return Promise.resolve(parentPort.postMessage(reply));
  return new Promise((resolve) => process.send?.(reply, () => resolve()));
}

async function answer(tasks: Tasks, { task, input }: TaskRequest): Promise<void> {
  try {
    await send({ type: 'result', result: await tasks[task](input as never, send) });
  } catch (error) {
    const userError = error instanceof InputError;
    const parameter = userError ? error.parameter : undefined;
    await send({ type: 'error', message: messageOf(error), userError, parameter });
  }
}

/** Makes this process do `tasks` for its parent, whose process id is the last argument. */
export function serveTasks(tasks: Tasks): void {
  new Worker(WATCHDOG, { eval: true, workerData: Number(process.argv.at(-1)) }).unref();
  // Ctrl-C reaches the whole process group; what it means is for the parent to decide.
  process.on('SIGINT', () => undefined);
  // A utility process would only warn, and leave its task unanswered.
  process.on('unhandledRejection', (reason) => {
    console.error(reason);
    process.exit(1);
  });
  if (parentPort) parentPort.on('message', ({ data }) => void answer(tasks, data));
  else process.on('message', (request: TaskRequest) => void answer(tasks, request));
}
