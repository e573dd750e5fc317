import { existsSync } from 'node:fs';
import { InputError } from '../../src-common/data/errors';
import { VERSION } from '../installation';
import { Compute } from '../jobs/compute';
import type { FileTasks } from '../jobs/file-process';
import { JobList } from '../jobs/job-list';
import { Lane } from '../jobs/lane';
import { ProcessPool } from '../jobs/pool';
import type { Launch } from '../jobs/task-process';
import { PROJECT_EXTENSION, isProjectPath, sameFile } from '../paths';
import type { OpenMode } from '../project/file';
import { RecentProjects } from '../project/home';
import { Project } from '../project/project';
import type { AppEvent, AppState } from './types';
import { Uploads } from './uploads';

/** Everything behind one window: its project, its jobs and its processes. */
export class Session {
  readonly compute: Compute;
  readonly files: ProcessPool<FileTasks>;
  readonly jobs = new JobList((job) => this.#emit({ type: 'job', job }));
  /** Runs, updates and recipes take their turns here. */
  readonly runs = new Lane();
  readonly uploads = new Uploads();
  readonly listeners = new Set<(event: AppEvent) => void>();
  readonly #host: AppState['host'];
  readonly #recent = new RecentProjects();
  #project?: Project;

  constructor(host: AppState['host'], launch: Launch) {
    this.#host = host;
    this.compute = new Compute(launch);
    this.files = new ProcessPool(launch, 'file-process.js');
  }

  get project(): Project {
    if (this.#project) return this.#project;
    throw new InputError('No project is open; open one or make a new one first.');
  }

  state(): AppState {
    return {
      host: this.#host,
      version: VERSION,
      project: this.#project?.state(),
      recent: this.#recent.list(),
      jobs: this.jobs.list(),
    };
  }

  isOpen(path: string): boolean {
    return this.#project !== undefined && sameFile(path, this.#project.path);
  }

  /** If the project is refused, the one that was open stays open. */
  open(path: string, mode: OpenMode = 'open'): void {
    if (this.isOpen(path)) return;
    const project = new Project(path, mode);
    this.#recent.add(project.path);
    project.onChange = () => this.#emitState();
    this.#replaceProject(project);
  }

  create(given: string): void {
    const path = isProjectPath(given) ? given : given + PROJECT_EXTENSION;
    if (existsSync(path)) {
      throw new InputError(`"${path}" already exists; open it, or choose another name.`);
    }
    this.open(path, 'create');
  }

  closeProject(): void {
    this.#replaceProject(undefined);
  }

  /** The project is closed and the processes are ended before this returns its promise. */
  async end(): Promise<void> {
    this.closeProject();
    this.compute.stop();
    this.files.stop();
    this.uploads.remove();
    await this.#recent.written();
  }

  #replaceProject(project: Project | undefined): void {
    this.jobs.clear();
    this.#project?.close();
    this.#project = project;
    this.#emitState();
  }

  #emitState(): void {
    if (this.listeners.size > 0) this.#emit({ type: 'state', state: this.state() });
  }

  #emit(event: AppEvent): void {
    for (const listener of this.listeners) listener(event);
  }
}
