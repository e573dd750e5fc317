import { isDeepStrictEqual } from 'node:util';
import { toApiError } from '../../src-common/data/errors';
import type { Job } from './types';
import type { Layer } from '../project/types';
import type { Watcher } from './compute';
import type { Lane } from './lane';

export interface Outcome {
  layers: Layer[];
  notes?: string[];
}

type Work = (watcher: Watcher) => Promise<Outcome>;

/** The jobs of the open project. A job's id is never used again, even in another project. */
export class JobList {
  readonly #jobs = new Map<number, { job: Job; controller: AbortController; asked?: object }>();
  readonly #onChange: (job: Job) => void;
  #lastId = 0;

  constructor(onChange: (job: Job) => void) {
    this.#onChange = onChange;
  }

  list(): Job[] {
    return [...this.#jobs.values()].map(({ job }) => job);
  }

  /** If a job that has not ended was `asked` the same, as by a double click, that one is given. */
  start(kind: Job['kind'], title: string, lane: Lane, work: Work, asked?: object): Job {
    for (const { job, controller, asked: other } of this.#jobs.values()) {
      const isActive = ['waiting', 'running'].includes(job.status) && !controller.signal.aborted;
      if (isActive && asked && isDeepStrictEqual(asked, other)) return job;
    }
    const job: Job = { id: ++this.#lastId, kind, title, status: 'waiting' };
    const controller = new AbortController();
    const { signal } = controller;
    const update = (news: Partial<Job>): void => this.#update(job.id, news);
    this.#jobs.set(job.id, { job, controller, asked });
    this.#onChange(job);
    lane
      .add(signal, async () => {
        update({ status: 'running' });
        const { layers, notes } = await work({ signal, update });
        update({ status: 'done', layers: layers.map(({ id }) => id), notes });
      })
      .catch((error: unknown) => {
        update(
          signal.aborted ? { status: 'cancelled' } : { status: 'failed', error: toApiError(error) },
        );
      });
    return job;
  }

  /** Does nothing to a job that has ended, since Cancel can cross with its end. */
  cancel(id: number): void {
    const entry = this.#jobs.get(id);
    entry?.controller.abort();
    if (entry?.job.status === 'waiting') this.#update(id, { status: 'cancelled' });
  }

  /** Stops and forgets every job. */
  clear(): void {
    for (const { controller } of this.#jobs.values()) controller.abort();
    this.#jobs.clear();
  }

  #update(id: number, news: Partial<Job>): void {
    const job = this.#jobs.get(id)?.job;
    if (job && job.status !== 'cancelled') this.#onChange(Object.assign(job, news));
  }
}
