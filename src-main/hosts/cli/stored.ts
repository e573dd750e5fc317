import { Compute } from '../../jobs/compute';
import { forkProcess } from '../../jobs/fork';
import { ProcessPool } from '../../jobs/pool';
import { Project } from '../../project/project';
import type { Work } from '../../workflow/work';
import { showProgress } from './terminal';

const SIGNALS = ['SIGINT', 'SIGTERM'];

/**
 * Does work that is stored in a project. It runs in the compute process, which leaves this one
 * free to hear Ctrl-C and mark the run cancelled.
 */
export async function withProject<T>(path: string, work: (work: Work) => Promise<T>): Promise<T> {
  const project = new Project(path, 'create');
  const compute = new Compute(forkProcess);
  const files: Work['files'] = new ProcessPool(forkProcess, 'file-process.js');
  const controller = new AbortController();
  const cancel = (): void => controller.abort();
  for (const signal of SIGNALS) process.on(signal, cancel);
  try {
    const watcher: Work['watcher'] = {
      signal: controller.signal,
      update: ({ progress }) => progress && showProgress(progress),
    };
    return await work({ project, compute, files, watcher });
  } finally {
    compute.stop();
    files.stop();
    project.close();
    for (const signal of SIGNALS) process.off(signal, cancel);
  }
}
