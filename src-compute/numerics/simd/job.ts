export type Exports = Record<string, (...values: number[]) => number>;

/** The loop that the threads are working on. Each field is a view of shared memory. */
export interface Job {
  /** Chunks that no thread has taken. Idle workers sleep on it. */
  unclaimed: Int32Array;
  /** Chunks that are not done. The calling thread sleeps on it. */
  unfinished: Int32Array;
  /** The kernel's number, items, items in a chunk, workspace, its size for a thread, memory size. */
  loop: Float64Array;
  values: Float64Array;
  /** 1 once a chunk has failed, and then `reason` is the text of its error, padded with zeros. */
  failed: Int32Array;
  reason: Uint8Array;
}

const MOST_ARGUMENTS = 32;

export function newJob(): Job {
  const shared = (bytes: number): SharedArrayBuffer => new SharedArrayBuffer(bytes);
  return {
    unclaimed: new Int32Array(shared(4)),
    unfinished: new Int32Array(shared(4)),
    loop: new Float64Array(shared(6 * 8)),
    values: new Float64Array(shared(MOST_ARGUMENTS * 8)),
    failed: new Int32Array(shared(4)),
    reason: new Uint8Array(shared(200)),
  };
}

/**
 * Makes the function by which a thread does chunks until none is left. A thread reads the job
 * only while it holds a chunk, when the job cannot end, so one that wakes late does no harm.
 * Workers get this function as text: it may use nothing from outside itself.
 */
export function chunkTaker(
  job: Job,
  exports: Exports,
  memory: WebAssembly.Memory,
  thread: number,
): (afterEach?: () => void) => void {
  const kernels = Object.values(exports);
  let knownSize = 0;
  const run = (fromEnd: number): void => {
    const { loop } = job;
    const kernel = kernels[loop[0]];
    const from = (Math.ceil(loop[1] / loop[2]) - fromEnd) * loop[2];
    // Growing by nothing makes this thread see what another has grown.
    if (loop[5] !== knownSize) memory.grow(0);
    knownSize = loop[5];
    exports.setWorkspace(loop[3] + thread * loop[4], loop[4]);
    const values = [from, Math.min(from + loop[2], loop[1])];
    for (let i = 2; i < kernel.length; i++) values.push(job.values[i - 2]);
    kernel(...values);
  };
  return (afterEach) => {
    for (let left; (left = Atomics.load(job.unclaimed, 0)) > 0;) {
      if (Atomics.compareExchange(job.unclaimed, 0, left, left - 1) !== left) continue;
      try {
        if (!Atomics.load(job.failed, 0)) run(left);
      } catch (error) {
        const text = new TextEncoder().encode(`thread ${thread}: ${String(error)}`);
        if (!Atomics.exchange(job.failed, 0, 1))
          job.reason.fill(0).set(text.subarray(0, job.reason.length));
      } finally {
        if (Atomics.sub(job.unfinished, 0, 1) === 1) Atomics.notify(job.unfinished, 0);
      }
      afterEach?.();
    }
  };
}

/**
 * Returns once `flag` is no longer `value`. Loops often follow each other within microseconds,
 * sooner than a sleeping thread wakes, so it watches for a moment first. Also sent as text.
 */
export function awaitChange(flag: Int32Array, value: number): void {
  const SPINS = 4000;
  for (let spin = 0; spin < SPINS; spin++) if (Atomics.load(flag, 0) !== value) return;
  Atomics.wait(flag, 0, value);
}
