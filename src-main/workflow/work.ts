import type { Compute, Watcher } from '../jobs/compute';
import type { FileTasks } from '../jobs/file-process';
import type { ProcessPool } from '../jobs/pool';
import type { Batch } from '../project/history';
import type { Project } from '../project/project';

/** One job on a project, with the processes that do it. */
export interface Work {
  project: Project;
  compute: Compute;
  files: ProcessPool<FileTasks>;
  watcher: Watcher;
  batch?: Batch;
}

export function fileTask<K extends keyof FileTasks>(
  { files, watcher: { signal } }: Work,
  task: K,
  input: Parameters<FileTasks[K]>[0],
): Promise<Awaited<ReturnType<FileTasks[K]>>> {
  return files.use((worker) => worker.call(task, input, { signal }));
}

/** The work of one step among several, whose progress is told as a share of them all. */
export function stepOf(work: Work, title: string, done: number, count: number): Work {
  const { watcher } = work;
  const heading = `Step ${done + 1} of ${count}: ${title}`;
  watcher.update({ progress: { fraction: done / count, message: heading } });
  const update: Watcher['update'] = ({ progress, ...news }) => {
    if (!progress) return watcher.update(news);
    const fraction = (done + (progress.fraction ?? 0)) / count;
    watcher.update({
      progress: { ...progress, fraction, message: `${heading}. ${progress.message}` },
    });
  };
  return { ...work, watcher: { signal: watcher.signal, update } };
}
