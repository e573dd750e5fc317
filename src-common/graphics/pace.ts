/** Keeps drawing work from holding up the window. */

/** Milliseconds of work after which input and painting get a turn. */
const SLICE = 20;

/** Rows between two looks at the clock. */
const BATCH = 4096;

let sliceStart = 0;

/** Gives the window a turn, if it has not had one lately. */
export async function breathe(): Promise<void> {
  if (performance.now() - sliceStart < SLICE) return;
  // A timer would be slowed to one a second in a hidden window.
  await new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => resolve(port1.close());
    port2.postMessage(0);
  });
  sliceStart = performance.now();
}

export async function forEachPaced(count: number, visit: (index: number) => void): Promise<void> {
  for (let start = 0; start < count; start += BATCH) {
    const end = Math.min(start + BATCH, count);
    for (let i = start; i < end; i++) visit(i);
    await breathe();
  }
}

export async function paced<Result>(steps: Generator<void, Result>): Promise<Result> {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
    await breathe();
  }
}

/** Runs a task one at a time. However many requests come meanwhile, it then runs once more. */
export class Refresher {
  #running: Promise<void> | undefined;
  #wanted = false;

  constructor(private readonly task: () => Promise<void>) {}

  get busy(): boolean {
    return this.#running !== undefined;
  }

  /** Resolves when the task has caught up. */
  request(): Promise<void> {
    this.#wanted = true;
    return (this.#running ??= Promise.resolve().then(() => this.#catchUp()));
  }

  async #catchUp(): Promise<void> {
    try {
      while (this.#wanted) {
        this.#wanted = false;
        await this.task();
      }
    } finally {
      this.#running = undefined;
    }
  }
}
