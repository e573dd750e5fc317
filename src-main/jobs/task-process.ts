import { InputError } from '../../src-common/data/errors';
import type { TaskEvent, TaskReply, TaskRequest, Tasks } from '../../src-compute/process/messages';

/** A started process, as its host offers it. */
export interface Child {
  send(request: TaskRequest): void;
  /** Ends it at once, however busy. */
  kill(): void;
  stderr: NodeJS.ReadableStream | null;
}

export interface ChildListener {
  message(reply: TaskReply): void;
  /** `how` is a signal's name, an exit code or the reason it could not start. */
  exit(how: string): void;
}

export type Launch = (script: string, listener: ChildListener) => Child;

export interface CallOptions {
  /** Aborting ends the process. */
  signal?: AbortSignal;
  onEvent?(event: TaskEvent): void;
}

const STDERR_KEPT = 8192;

function crashReason(how: string, stderr: string): string {
  if (/out of memory|heap limit|allocation failed|bad_alloc/i.test(how + stderr)) {
    return 'The work ran out of memory; use a smaller region or a coarser grid.';
  }
  if (how === 'SIGKILL') {
    return 'The working process was killed, perhaps by the system for lack of memory; try again.';
  }
  const said = /^\w*Error\b.*/m.exec(stderr)?.[0];
  return `The working process stopped unexpectedly (${said ?? how}); try again.`;
}

/** Owns one child process from its start to the reason it ended. It does one task at a time. */
export class TaskProcess<T extends Tasks> {
  alive = true;
  readonly #child: Child;
  #stderr = '';
  #call?: CallOptions & { resolve(result: unknown): void; reject(error: unknown): void };

  constructor(launch: Launch, script: string) {
    this.#child = launch(script, {
      message: (reply) => this.#receive(reply),
      exit: (how) => this.#end(new Error(crashReason(how, this.#stderr))),
    });
    this.#child.stderr?.on('data', (chunk) => {
      this.#stderr = (this.#stderr + String(chunk)).slice(-STDERR_KEPT);
    });
  }

  async call<K extends keyof T & string>(
    task: K,
    input: Parameters<T[K]>[0],
    options: CallOptions = {},
  ): Promise<Awaited<ReturnType<T[K]>>> {
    const { signal } = options;
    signal?.throwIfAborted();
    const abort = (): void => this.stop(signal?.reason);
    signal?.addEventListener('abort', abort);
    try {
      const result = await new Promise((resolve, reject) => {
        this.#call = { ...options, resolve, reject };
        this.#stderr = '';
        this.#child.send({ task, input });
      });
      signal?.throwIfAborted();
      return result as Awaited<ReturnType<T[K]>>;
    } finally {
      this.#call = undefined;
      signal?.removeEventListener('abort', abort);
    }
  }

  /** Ends the process, and fails its task with `reason`. */
  stop(reason: unknown = new Error('The work was stopped.')): void {
    if (this.alive) this.#child.kill();
    this.#end(reason);
  }

  #end(reason: unknown): void {
    this.alive = false;
    this.#call?.reject(reason);
    this.#call = undefined;
  }

  #receive(reply: TaskReply): void {
    if (reply.type === 'result') return this.#call?.resolve(reply.result);
    if (reply.type === 'error') {
      const { userError, message, parameter } = reply;
      if (userError) return this.#call?.reject(new InputError(message, parameter));
      // After a fault of the program's own, whatever the process has cached is suspect.
      return this.stop(new Error(message));
    }
    try {
      this.#call?.onEvent?.(reply);
    } catch (error) {
      this.stop(error);
    }
  }
}
