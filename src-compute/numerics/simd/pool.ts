import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import binary from '#simd';
import { InputError, messageOf } from '../../../src-common/data/errors';
import { aligned, heap } from './heap';
import { type Exports, awaitChange, chunkTaker, newJob } from './job';

/** How a loop over `count` items is shared out. */
export interface Loop {
  count: number;
  /** Chunks are multiples of this many items, and a loop no longer stays on the calling thread. */
  grain?: number;
  /** Bytes that each thread needs to itself, which the kernel finds at `workspace()`. Not zeroed. */
  workspace?: number;
}

/** Enough that threads finish together though items differ in cost, or a thread starts late. */
const CHUNKS_PER_THREAD = 16;

/** Starting a worker slows the caller, so that a shorter job is done sooner alone. */
const START_AFTER_MS = 250;

const MOST_THREADS = 256;

/** Text, so that no bundle or archive needs a path to it. */
const WORKER = `
  const { module, memory, job, thread } = require('node:worker_threads').workerData;
  const { exports } = new WebAssembly.Instance(module, { env: { memory } });
  const takeChunks = (${chunkTaker})(job, exports, memory, thread);
  const awaitChange = ${awaitChange};
  for (;;) {
    takeChunks();
    awaitChange(job.unclaimed, 0);
  }
`;

function threadsWanted(): number {
  const text = process.env.ISOGAL_THREADS?.trim();
  if (!text) return Math.min(availableParallelism(), MOST_THREADS);
  if (/^[1-9]\d*$/.test(text) && Number(text) <= MOST_THREADS) return Number(text);
  throw new InputError(
    `ISOGAL_THREADS is "${text}"; set it to a whole number from 1 to ${MOST_THREADS}, or unset ` +
      'it to use every core.',
  );
}

/** The kernels, and the threads that run them. The calling thread is number 0. */
class Pool {
  readonly threads = threadsWanted();
  private readonly module = new WebAssembly.Module(Buffer.from(binary.base64, 'base64'));
  readonly exports = new WebAssembly.Instance(this.module, { env: { memory: heap().memory } })
    .exports as Exports;
  private readonly names = Object.keys(this.exports);
  private readonly job = newJob();
  private readonly takeChunks = chunkTaker(this.job, this.exports, heap().memory, 0);
  private started = 1;
  private millisecondsAlone = 0;

  run(name: string, { count, grain = 1, workspace = 0 }: Loop, values: number[]): void {
    if (count <= 0) return;
    const threads = count > grain ? this.threads : 1;
    const size = aligned(workspace);
    const block = heap().take(threads * size, false);
    try {
      if (count > grain) this.share(name, { count, grain, workspace: size }, block.start, values);
      else {
        this.exports.setWorkspace(block.start, size);
        this.exports[name](0, count, ...values);
      }
    } finally {
      heap().free(block);
    }
  }

  private share(name: string, loop: Required<Loop>, start: number, values: number[]): void {
    const { job } = this;
    const { count, grain, workspace } = loop;
    const chunk = grain * Math.ceil(count / (grain * this.threads * CHUNKS_PER_THREAD));
    const chunks = Math.ceil(count / chunk);
    const { byteLength } = heap().buffer;
    job.loop.set([this.names.indexOf(name), count, chunk, start, workspace, byteLength]);
    job.values.set(values);
    Atomics.store(job.failed, 0, 0);
    Atomics.store(job.unfinished, 0, chunks);
    Atomics.store(job.unclaimed, 0, chunks);
    Atomics.notify(job.unclaimed, 0, chunks - 1);
    this.takeChunks(this.started < this.threads ? this.starter() : undefined);
    for (let left; (left = Atomics.load(job.unfinished, 0)) > 0;) awaitChange(job.unfinished, left);
    if (!Atomics.load(job.failed, 0)) return;
    const reason = new TextDecoder().decode(job.reason.filter((byte) => byte > 0));
    throw new Error(`The kernel ${name} failed in ${reason}.`);
  }

  /** To call after each chunk of a loop that begins now. */
  private starter(): () => void {
    const origin = performance.now() - this.millisecondsAlone;
    return () => {
      this.millisecondsAlone = performance.now() - origin;
      if (this.millisecondsAlone > START_AFTER_MS) this.startWorkers();
    };
  }

  private startWorkers(): void {
    for (; this.started < this.threads; this.started++) {
      const { module, job, started: thread } = this;
      const workerData = { module, memory: heap().memory, job, thread };
      try {
        new Worker(WORKER, { eval: true, execArgv: [], workerData }).on('error', warn).unref();
      } catch (error) {
        warn(error);
      }
    }
  }
}

/** A worker that cannot start has taken no chunk, so the others do its share. */
function warn(error: unknown): void {
  process.emitWarning(`A thread could not start: ${messageOf(error)}`);
}

let instance: Pool | undefined;

export function pool(): Pool {
  return (instance ??= new Pool());
}
