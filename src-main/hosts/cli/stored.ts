import { Compute, type Watcher } from '../../jobs/compute';
import { forkProcess } from '../../jobs/fork';
import { Project } from '../../project/project';
import { showProgress } from './terminal';

const SIGNALS = ['SIGINT', 'SIGTERM'];

/**
 * Does work that is stored in a project. It runs in the compute process, which leaves this one
 * free to hear Ctrl-C and mark the run cancelled.
 */
export async function withProject<T>(
  path: string,
  work: (project: Project, compute: Compute, watcher: Watcher) => Promise<T>,
): Promise<T> {
  const project = new Project(path, 'create');
  const compute = new Compute(forkProcess);
  const controller = new AbortController();
  const cancel = (): void => controller.abort();
  for (const signal of SIGNALS) process.on(signal, cancel);
  try {
    return await work(project, compute, {
      signal: controller.signal,
      update: ({ progress }) => progress && showProgress(progress),
    });
  } finally {
    compute.stop();
    project.close();
    for (const signal of SIGNALS) process.off(signal, cancel);
  }
}
